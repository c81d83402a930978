package empirical

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/estimate"
)

// Turnbull returns the maximum-likelihood survival curve for lives of any kind
// (Turnbull, 1976; with late entry, Frydman, 1994). The data say only that it falls within
// certain intervals; each point is at the end of one. Where every failure's age is known
// it is the Kaplan-Meier curve.
//
// The band is from the observed information. On a curve of over 300 steps it is
// Greenwood's from the expected counts, which is too narrow if many lives are intervals.
func Turnbull(lives []estimate.Life, confidence float64) Curve {
	lives = slices.DeleteFunc(slices.Clone(lives), func(l estimate.Life) bool { return l.Validate() != nil || l.Count == 0 })
	g := newGrouping(lives)
	g.solve()
	var steps []int
	for j, h := range g.hazard {
		if h > 1e-9 && g.failed[j] > 1e-3*g.lightest {
			if steps = append(steps, j); h > 1-1e-9 {
				break
			}
		}
	}
	z, variances := normalScore(confidence), g.variances(steps)
	curve := make(Curve, len(steps))
	survival, next := 1.0, 0
	for i, j := range steps {
		for ; next <= j; next++ {
			survival *= 1 - g.hazard[next]
		}
		if g.hazard[j] > 1-1e-9 {
			survival = 0
		}
		curve[i] = survivalPoint(g.ends[j], survival, variances[i], z)
	}
	return curve
}

// grouping is lives set on the intervals within which the curve can fall.
type grouping struct {
	// ends closes each interval, and passed counts the units known to have run through it.
	ends, passed []float64
	// blocks are the failures, each somewhere in a run of intervals.
	blocks   []block
	lightest float64
	// hazard is the chance of failing in each interval on reaching it, and failed the
	// number expected to have done so.
	hazard, failed []float64
}

type block struct {
	first, past int
	count       float64
}

// innermost returns the end of each interval that runs from an age after which a unit
// may have failed to the very next by which one had failed, or entered.
func innermost(lives []estimate.Life) (ends []float64) {
	var opens, closes []float64
	for _, l := range lives {
		if opens = append(opens, opening(l)); !l.Running() {
			closes = append(closes, l.Upper)
		}
		if l.Entry > 0 {
			closes = append(closes, min(l.Entry, opening(l)))
		}
	}
	slices.Sort(opens)
	slices.Sort(closes)
	for _, end := range closes {
		if n := sort.SearchFloat64s(opens, end); n > 0 {
			ends, opens = append(ends, end), opens[n:]
		}
	}
	return ends
}

// opening returns the last age that a life is known to have passed.
func opening(l estimate.Life) float64 {
	if l.Exact() {
		return math.Nextafter(l.Lower, 0)
	}
	return l.Lower
}

func newGrouping(lives []estimate.Life) *grouping {
	g := &grouping{ends: innermost(lives), lightest: math.Inf(1)}
	m := len(g.ends)
	upTo := func(age float64) int { return sort.Search(m, func(j int) bool { return g.ends[j] > age }) }
	g.passed, g.hazard, g.failed = make([]float64, m+1), make([]float64, m), make([]float64, m)
	var blocks []block
	for _, l := range lives {
		first := upTo(opening(l))
		g.passed[min(upTo(l.Entry), first)] += l.Count
		g.passed[first] -= l.Count
		if !l.Running() {
			blocks, g.lightest = append(blocks, block{first, upTo(l.Upper), l.Count}), min(g.lightest, l.Count)
		}
	}
	for j := range m {
		g.passed[j+1] += g.passed[j]
		g.hazard[j] = 1 / float64(m-j+1)
	}
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Or(cmp.Compare(a.first, b.first), cmp.Compare(a.past, b.past)) })
	for _, b := range blocks {
		if n := len(g.blocks) - 1; n >= 0 && g.blocks[n].first == b.first && g.blocks[n].past == b.past {
			g.blocks[n].count += b.count
		} else {
			g.blocks = append(g.blocks, b)
		}
	}
	return g
}

// solve runs the EM algorithm on the hazards, within a budget of work.
func (g *grouping) solve() {
	m := len(g.ends)
	room := make([]float64, 4*(m+1))
	cumulative, enter, leave, known := room[:m+1], room[m+1:2*m+2], room[2*m+2:3*m+3], room[3*m+3:]
	for range max(300, 1_000_000/(m+len(g.blocks)+1)) {
		clear(room)
		for j, h := range g.hazard {
			cumulative[j+1] = cumulative[j] - math.Log1p(-min(h, 1-1e-12))
		}
		// A block's failures are spread as those of a larger group that enters it, less
		// the part of that group which would come out at its end.
		for _, b := range g.blocks {
			group := b.count / -math.Expm1(cumulative[b.first]-cumulative[b.past])
			enter[b.first] += group
			leave[b.past] += group - b.count
			known[b.first] += b.count
		}
		var running, pending, change float64
		for j, h := range g.hazard {
			running, pending = max(running+enter[j]-leave[j], 0), pending+known[j]
			g.failed[j] = min(running*h, max(pending, 0))
			g.hazard[j] = 0
			if g.failed[j] > 0 {
				g.hazard[j] = min(g.failed[j]/(pending+g.passed[j]), 1)
			}
			running, pending, change = running*(1-h), pending-g.failed[j], max(change, math.Abs(g.hazard[j]-h))
		}
		if change < 1e-10 {
			return
		}
	}
}

// mostSteps is the largest information matrix that is inverted.
const mostSteps = 300

// variances returns that of the cumulative hazard at each step.
func (g *grouping) variances(steps []int) []float64 {
	variances, cumulative := make([]float64, len(steps)), make([]float64, len(steps)+1)
	n, sum := 0, 0.0
	for i, j := range steps {
		h := g.hazard[j]
		sum += h * h / (g.failed[j] * (1 - h))
		variances[i], cumulative[i+1] = sum, cumulative[i]-math.Log1p(-h)
		if h <= 1-1e-9 {
			n++
		}
	}
	if n == 0 || n > mostSteps {
		return variances
	}
	// Each block ties the cumulative hazards at its two ends.
	information := mat.NewSymDense(n, nil)
	add := func(i, j int, x float64) {
		if i > 0 && j > 0 {
			information.SetSym(i-1, j-1, information.At(i-1, j-1)+x)
		}
	}
	for _, b := range g.blocks {
		if from, to := sort.SearchInts(steps, b.first), sort.SearchInts(steps, b.past); from < to && to <= n {
			half := math.Sinh((cumulative[to] - cumulative[from]) / 2)
			tie := b.count / (4 * half * half)
			add(from, from, tie)
			add(to, to, tie)
			add(from, to, -tie)
		}
	}
	var factor mat.Cholesky
	var covariance mat.SymDense
	solved := factor.Factorize(information) && factor.InverseTo(&covariance) == nil
	for i := range n {
		if variances[i] = math.NaN(); solved {
			variances[i] = covariance.At(i, i)
		}
	}
	return variances
}
