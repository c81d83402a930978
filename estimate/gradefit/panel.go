package gradefit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// generator turns parameters into a flow, and slopes in the flow's matrices back
// into slopes in the parameters.
type generator struct {
	states int
	cells  []int // of each move, in q
	q      []float64
	flow   markov.Flow
	// failure holds the failure rate of each state, and bySelf the slope in it
	// where it stands in a density.
	failure, bySelf []float64
}

func newGenerator(s Structure) generator {
	n := len(s.Grades) + 1
	g := generator{states: n, q: make([]float64, n*n), failure: make([]float64, n), bySelf: make([]float64, n)}
	for _, move := range s.Moves {
		g.cells = append(g.cells, s.state(move.From)*n+s.state(move.To))
	}
	return g
}

func (g *generator) set(values []float64) {
	n := g.states
	clear(g.q)
	clear(g.bySelf)
	for i, cell := range g.cells {
		g.q[cell] = values[i]
		g.q[cell/n*(n+1)] -= values[i]
	}
	for i := range g.failure {
		g.failure[i] = g.q[i*n+n-1]
	}
	g.flow.Reset(g.q, n)
}

func (g *generator) gradient(dst []float64) {
	n := g.states
	g.flow.Gradient(g.q)
	for i, cell := range g.cells {
		if dst[i] = g.q[cell] - g.q[cell/n*(n+1)]; cell%n == n-1 {
			dst[i] += g.bySelf[cell/n]
		}
	}
}

// ending sets, for each state, the likelihood of how a step ended.
func (g *generator) ending(dst []float64, to int) {
	clear(dst)
	switch failed := g.states - 1; {
	case to < failed:
		dst[to] = 1
	case to == failed:
		copy(dst, g.failure)
	default:
		floats.AddConst(1, dst[:failed])
	}
}

// panel is the likelihood of grades that are seen without error: a product over
// steps, of which like ones are taken together.
type panel struct {
	generator
	steps    []step
	weights  []float64
	row, end []float64
}

// nodes is the number of gaps that stand for all those of one kind within a
// factor of two. A step's log-likelihood is smooth in the logarithm of its gap,
// so their Gauss rule errs by about 1e-10 a step, and the work of a fit hardly
// grows with the size of the log.
const nodes = 5

func newPanel(s Structure, steps []step) *panel {
	p := &panel{generator: newGenerator(s)}
	p.row, p.end = make([]float64, p.states), make([]float64, p.states)
	kinds := p.states + 1
	gaps := make([][]float64, kinds*kinds)
	for _, st := range steps {
		gaps[st.from*kinds+st.to] = append(gaps[st.from*kinds+st.to], st.gap)
	}
	var logs, counts []float64
	for kind, alike := range gaps {
		slices.Sort(alike)
		for i := 0; i < len(alike); {
			logs, counts = logs[:0], counts[:0]
			for first := i; i < len(alike) && alike[i] <= 2*alike[first]; i++ {
				if i == first || alike[i] > alike[i-1] {
					logs, counts = append(logs, math.Log(alike[i])), append(counts, 0)
				}
				counts[len(counts)-1]++
			}
			points, weights := numeric.Condense(logs, counts, nodes)
			for _, x := range points {
				p.steps = append(p.steps, step{kind / kinds, kind % kinds, math.Exp(x)})
			}
			p.weights = append(p.weights, weights...)
		}
	}
	return p
}

// evaluate returns the log-likelihood, and fills in a gradient that is not nil.
func (p *panel) evaluate(values, gradient, _ []float64) float64 {
	p.set(values)
	sum, failed := 0.0, p.states-1
	for i, st := range p.steps {
		p.ending(p.end, st.to)
		first, row, end := st.from*p.states, p.row[:failed], p.end[:failed]
		if st.to < failed { // only one entry counts
			first, row, end = first+st.to, row[:1], end[st.to:st.to+1]
		}
		p.flow.Entries(row, first, st.gap)
		likelihood := floats.Dot(row, end)
		sum += p.weights[i] * math.Log(likelihood)
		if gradient == nil {
			continue
		}
		slope := p.weights[i] / likelihood
		floats.Scale(slope, end)
		p.flow.PullEntries(end, first, st.gap)
		if st.to == failed {
			floats.AddScaled(p.bySelf[:failed], slope, row)
		}
	}
	if gradient != nil {
		p.gradient(gradient)
	}
	return sum
}
