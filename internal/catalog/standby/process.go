package standby

import (
	"math"
	"slices"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/maths/twounit"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// curve is a function of the time since a stage began.
type curve = func(t float64) float64

// event happens when a time of some law runs out, if a condition then holds whose
// chance is given.
type event struct {
	law    life.Distribution
	chance curve
}

// exit ends a stage. It is clean if the pair has not been down during the stage.
type exit struct {
	to    int
	clean bool
	event
}

// stage runs from one regeneration of a pair to the next.
type stage struct {
	exits []exit
	// outages begin at most once in a stage.
	outages []event
	// down is the chance that the stage is still on with the pair down, and busy that
	// it is with just one unit in the shop. Nil means never.
	down, busy curve
}

// process is a Markov renewal process that starts in stage 0.
type process []stage

func always(float64) float64 { return 1 }

func cdf(d life.Distribution) curve { return func(t float64) float64 { return life.CDF(d, t) } }

func survival(d life.Distribution) curve {
	return func(t float64) float64 { return life.Survival(d, t) }
}

// before is cdf without the chance of t itself, so that a tie is counted once.
func before(d life.Distribution) curve {
	return func(t float64) float64 { return life.CDF(d, math.Nextafter(t, -1)) }
}

func product(f, g curve) curve { return func(t float64) float64 { return f(t) * g(t) } }

// history is what has happened to a pair by some time.
type history struct {
	unreliability, outages, down, busy float64
	// turns is the expected number of entries to stage 1.
	turns float64
}

// at solves the process, whose laws are given, up to a time.
func (p process) at(t float64, laws ...life.Distribution) (history, error) {
	if t == 0 {
		return history{}, nil
	}
	tables := newTables(t, twounit.ScalesOf(laws...))
	tabled := make([]tabledStage, len(p))
	for i, s := range p {
		tabled[i] = tables.stage(s)
	}
	limit := renewal.Limit{Horizon: t, Most: 8192, Laws: laws, Negligible: 1e-30}
	for _, d := range laws {
		limit.Marks = append(limit.Marks, d.Quantile(0)/t)
	}
	if limit.Blurs() {
		return history{}, renewal.ErrUnsettled
	}
	x, err := limit.Of(func(steps int) []float64 {
		h := solve(tabled, renewal.Grid{Step: t / float64(steps), N: steps})
		return []float64{h.unreliability, h.outages, h.down, h.busy, h.turns}
	})
	if err != nil {
		return history{}, err
	}
	return history{numeric.Clamp(x[0], 0, 1), max(x[1], 0), numeric.Clamp(x[2], 0, 1), x[3], x[4]}, nil
}

// tabledStage holds the chance of each exit and outage by a time, and the integrals
// of down and busy.
type tabledStage struct {
	exits           []exit
	exited, outages []curve
	down, busy      curve
}

// solve finds the expected entries to each stage by each node, on all paths and on
// clean ones, and convolves them with what a stage brings.
func solve(stages []tabledStage, g renewal.Grid) (h history) {
	var all, clean []renewal.Term
	forcing := make([][]float64, len(stages))
	for from, s := range stages {
		forcing[from] = make([]float64, g.N+1)
		for k, e := range s.exits {
			term := renewal.Term{Row: e.to, Column: from, Kernel: g.Measure(s.exited[k])}
			if all = append(all, term); e.clean {
				clean = append(clean, term)
			}
		}
	}
	forcing[0] = g.Sample(always)
	entries, cleanEntries := renewal.SolveSystem(all, forcing), renewal.SolveSystem(clean, forcing)
	for i, s := range stages {
		for _, outage := range s.outages {
			m := g.Measure(outage)
			h.unreliability += m.Convolve(cleanEntries[i])[g.N]
			h.outages += m.Convolve(entries[i])[g.N]
		}
		h.down += lasting(g, entries[i], s.down)
		h.busy += lasting(g, entries[i], s.busy)
	}
	h.turns = entries[1][g.N]
	return h
}

// lasting returns ∫ f(t − x) dN(x) at the last node, from the integral of f.
func lasting(g renewal.Grid, entries []float64, integral curve) (sum float64) {
	if integral == nil {
		return 0
	}
	spent := g.Sample(integral)
	for k := range g.N {
		sum += (entries[g.N-k] - entries[g.N-k-1]) * (spent[k+1] - spent[k]) / g.Step
	}
	return sum
}

// tables makes running integrals quick: they are worked out well at some nodes, and
// carried on from the last one by a short rule.
type tables struct {
	nodes  []float64
	scales twounit.Scales
}

func newTables(horizon float64, scales twounit.Scales) tables {
	const even = 128
	nodes := append([]float64{0}, scales...)
	for k := range even {
		nodes = append(nodes, horizon*float64(k+1)/even)
	}
	if first := min(scales[0], horizon) / 2; first > 0 {
		nodes = append(nodes, numeric.Geometric(first, horizon, 300)...)
	}
	slices.Sort(nodes)
	return tables{slices.DeleteFunc(slices.Compact(nodes), func(t float64) bool { return t > horizon }), scales}
}

func (t tables) stage(s stage) tabledStage {
	out := tabledStage{exits: s.exits, down: t.integral(s.down), busy: t.integral(s.busy)}
	for _, e := range s.exits {
		out.exited = append(out.exited, t.happened(e.event))
	}
	for _, e := range s.outages {
		out.outages = append(out.outages, t.happened(e))
	}
	return out
}

func (t tables) integral(f curve) curve {
	if f == nil {
		return nil
	}
	return t.running(f, func(a, b float64) float64 { return t.scales.Integral(f, max(a, 0), b) })
}

// happened returns the chance of an event by a time.
func (t tables) happened(e event) curve {
	return t.running(func(x float64) float64 { return life.Density(e.law, x) * e.chance(x) },
		func(a, b float64) float64 { return t.scales.Expect(e.law, e.chance, a, b) })
}

func (t tables) running(slope curve, between func(a, b float64) float64) curve {
	sums, rule := make([]float64, len(t.nodes)), numeric.Gauss(5)
	sum, from := 0.0, -1.0
	for i, to := range t.nodes {
		sum += between(from, to)
		sums[i], from = sum, to
	}
	return func(x float64) float64 {
		i := sort.Search(len(t.nodes), func(i int) bool { return t.nodes[i] > x }) - 1
		if i+1 == len(sums) || sums[i+1] == sums[i] || x == t.nodes[i] {
			return sums[i]
		}
		return min(sums[i]+rule.Integrate(slope, t.nodes[i], x), sums[i+1])
	}
}
