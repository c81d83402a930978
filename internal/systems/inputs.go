package systems

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// drawCount is the number of parameter draws behind an interval.
const drawCount = 32

// effort is how finely a system is worked out.
type effort struct {
	// ratio is that of each time of the grid to the one before, at most.
	ratio float64
	// probes is the number of units that stand for a cohort.
	probes int
}

// fine is the effort behind a published figure.
func fine() effort { return effort{ratio: 1.15, probes: 128} }

// rough is that behind intervals and importance, which compare many rough workings
// with a rough one at the estimate. Large chains get fewer steps.
func (m *model) rough() effort {
	if m.largest > fewStates {
		return effort{ratio: 2.5, probes: 8}
	}
	return effort{ratio: 1.4, probes: 16}
}

// grid is the times at which a system is worked out. They start at 0, and run well
// past the horizons for the sake of the mean time to failure.
type grid struct {
	effort
	times []float64
	// horizons index the times, as does settled, past which no rate changes.
	horizons []int
	settled  int
}

func (g *grid) near() int { return g.horizons[len(g.horizons)-1] }

func (g *grid) step(k int) float64 { return g.times[k+1] - g.times[k] }

// untilHorizons returns the grid cut off at the last horizon.
func (g *grid) untilHorizons() *grid {
	return &grid{g.effort, g.times[:g.near()+1], g.horizons, g.near()}
}

func (st *structure) newGrid(horizons []float64, e effort) *grid {
	shortest, longest := horizons[0], 2*horizons[len(horizons)-1]
	for _, c := range st.cohorts {
		if c.gap > 0 {
			shortest, longest = min(shortest, c.gap), max(longest, livesAhead*c.gap)
		}
	}
	g := &grid{effort: e, times: []float64{0, shortest / (1 + 2/(e.ratio-1))}}
	reach := func(to float64) int {
		from := g.times[len(g.times)-1]
		steps := math.Ceil(math.Log(to/from) / math.Log(e.ratio))
		for k := 1.0; k < steps; k++ {
			g.times = append(g.times, from*math.Pow(to/from, k/steps))
		}
		g.times = append(g.times, to)
		return len(g.times) - 1
	}
	for _, h := range horizons {
		g.horizons = append(g.horizons, reach(h))
	}
	g.settled = reach(longest)
	if _, unrepaired := st.redundant(); unrepaired != nil {
		reach(100 * longest) // their hazard goes on rising as their members fail
	}
	return g
}

// profile is how the units of one leaf behave.
type profile struct {
	curve
	// down is the mean time out of action after a failure.
	down float64
	// striking are the takeover rates that give the true chance of an outage, and
	// lasting those that give the true downtime.
	striking, lasting takeover
	// spread is the variance over the squared mean of the time between failures.
	spread float64
	// pace, unless nil, multiplies the failure rate in each step.
	pace []float64
}

// takeover holds the failure rates, while a repair lasts, of a rotating unit that has
// just taken over: as new, and at the present age of the first spare.
type takeover struct{ fresh, aged float64 }

func (t takeover) scaled(factor float64) takeover { return takeover{t.fresh * factor, t.aged * factor} }

// scaled returns the profile of units that fail some times as often.
func (p profile) scaled(factor float64) profile {
	p.hazard, p.failures = slices.Clone(p.hazard), slices.Clone(p.failures)
	p.striking, p.lasting = p.striking.scaled(factor), p.lasting.scaled(factor)
	for k := range p.hazard {
		p.hazard[k] *= factor
		p.failures[k] *= factor
	}
	return p
}

// inputs are the profile of every leaf, on one grid.
type inputs struct {
	*grid
	profiles []profile
}

// centre is the draw that is no draw: the estimate itself.
const centre = -1

func (st *structure) inputs(scenario string, draw int, g *grid) (inputs, error) {
	in := inputs{g, make([]profile, len(st.leaves))}
	for _, c := range st.cohorts {
		point, repairError := c.Centre, 0.0
		if draw != centre {
			point, repairError = c.draw(draw)
		}
		leaves := slices.DeleteFunc(slices.Clone(st.leaves), func(l *leaf) bool { return l.cohort != c })
		var named []int
		probes := 0
		for _, l := range leaves {
			if l.units == nil {
				probes = g.probes
			} else {
				named = append(named, l.units[:min(len(l.units), 2)]...)
			}
		}
		s := c.scenario(scenario)
		curves, err := c.outlooks(point, s, named, probes, g)
		if err != nil {
			return inputs{}, err
		}
		spread := 1.0
		if g.effort == fine() {
			spread = c.spread(point, s)
		}
		for _, l := range leaves {
			p := profile{curve: curves[len(curves)-1], spread: spread, down: l.repair.mean * math.Exp(repairError*l.repair.relativeError)}
			if len(l.units) > 1 {
				p.curve, curves = curves[0].followedBy(curves[1], g.times), curves[2:]
			} else if l.units != nil {
				p.curve, curves = curves[0], curves[1:]
			}
			if c.hidden() {
				p.down = undetected(point, s)
			}
			if l.rotating {
				p.striking = l.takeover(c.renewing.Life(point), s, p.down, life.CDF)
				p.lasting = l.takeover(c.renewing.Life(point), s, p.down, timeFailed)
			}
			in.profiles[l.index] = p
		}
	}
	return in, nil
}

// takeover returns the constant rates that do as much harm within a repair as a life.
func (l *leaf) takeover(d life.Distribution, s family.Scenario, repair float64, by harm) takeover {
	sample := l.repair.sample()
	fresh := sample.equivalentRate(d, repair, by)
	if l.units == nil {
		return takeover{fresh, fresh}
	}
	switch age := l.cohort.units[l.units[1]].Age; {
	case math.IsNaN(age):
		return takeover{fresh, 1 / life.Mean(d)}
	case s.Policy != nil && s.Policy.Task == family.ReplaceAtAge && age >= s.Plan.Interval:
		return takeover{fresh, fresh}
	default:
		return takeover{fresh, sample.equivalentRate(life.Residual{Of: d, Age: age}, repair, by)}
	}
}

// forDowntime returns the inputs with the takeover rates that give the true downtime.
// A unit that wears out fails late in the other's repair, so its outages are short.
func (in inputs) forDowntime() inputs {
	in.profiles = slices.Clone(in.profiles)
	for i := range in.profiles {
		in.profiles[i].striking = in.profiles[i].lasting
	}
	return in
}

// The rates of a leaf, in the order in which they stand in a vector of all of them.
const (
	running = iota
	takenOver
	mending
	ratesPerLeaf
)

// rates returns every leaf's mean rates between two times of the grid.
func (in inputs) rates(leaves []*leaf, from, to int, repaired bool) []float64 {
	rates, span := make([]float64, ratesPerLeaf*len(leaves)), in.times[to]-in.times[from]
	for i, l := range leaves {
		p, r := in.profiles[l.index], rates[ratesPerLeaf*i:]
		// A unit that is never put right has only its first failure.
		if !repaired || math.IsInf(p.down, 1) {
			r[running] = (p.hazard[to] - p.hazard[from]) / span
			continue
		}
		failures := p.failures[to] - p.failures[from]
		r[running], r[mending] = failures/span, 1/p.down
		if l.cohort.hidden() { // its forecast already allows for the time spent failed
			r[running] /= max(1-r[running]*p.down, 0.01)
		}
		if l.rotating && failures > 0 {
			first := min((math.Exp(-p.hazard[from])-math.Exp(-p.hazard[to]))/failures, 1)
			r[takenOver] = first*p.striking.aged + (1-first)*p.striking.fresh
			// The failures that a new unit is spared during a repair come afterwards.
			r[running] /= min(max(1-(r[running]-p.striking.fresh)*p.down, 0.5), 2)
		}
		if p.pace != nil && to == from+1 {
			r[running] *= p.pace[from]
		}
	}
	return rates
}
