package gradefit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
)

// blurred is the likelihood of grades that may be misreported: a hidden Markov
// model (Jackson and others, 2003), summed forward and differentiated backward.
type blurred struct {
	generator
	paths []path
	// Each distinct gap has a transition matrix, and a slope in it.
	gaps            []float64
	matrices, pulls []float64
	// reports holds the likelihood of each ending in each state, and byError its
	// slope in the chance of misgrading.
	reports, byError []float64
	beliefs, scales  []float64
	ahead, behind    []float64
}

// path is a history, with its gaps by index.
type path struct {
	first         int
	certain       bool
	gaps, endings []int
}

func newBlurred(s Structure, histories []History) *blurred {
	b := &blurred{generator: newGenerator(s)}
	for _, st := range s.steps(histories) {
		b.gaps = append(b.gaps, st.gap)
	}
	slices.Sort(b.gaps)
	b.gaps = slices.Compact(b.gaps)
	longest := 0
	for i, h := range histories {
		p := path{first: s.state(h.Grade), certain: h.New}
		for _, st := range s.steps(histories[i : i+1]) {
			gap, _ := slices.BinarySearch(b.gaps, st.gap)
			p.gaps, p.endings = append(p.gaps, gap), append(p.endings, st.to)
		}
		b.paths, longest = append(b.paths, p), max(longest, len(p.gaps))
	}
	n := b.states
	b.matrices, b.pulls = make([]float64, len(b.gaps)*n*n), make([]float64, len(b.gaps)*n*n)
	b.reports, b.byError = make([]float64, (n+1)*n), make([]float64, (n+1)*n)
	b.beliefs, b.scales = make([]float64, (2*longest+1)*n), make([]float64, longest)
	b.ahead, b.behind = make([]float64, n), make([]float64, n)
	always := grademath.Chain{Failure: b.failure[:n-1], Misgrading: 1}
	for seen := range n - 1 {
		for actual := range n - 1 {
			b.byError[seen*n+actual] = always.Reports(actual+1, seen+1)
		}
		b.byError[seen*n+seen]--
	}
	return b
}

// evaluate returns the log-likelihood, and fills in a gradient that is not nil.
func (b *blurred) evaluate(values, gradient, _ []float64) float64 {
	n, last := b.states, len(values)-1
	b.set(values)
	for to := range n + 1 {
		b.ending(b.reports[to*n:(to+1)*n], to)
	}
	floats.AddScaled(b.reports, values[last], b.byError)
	for i, gap := range b.gaps {
		b.flow.Entries(b.matrices[i*n*n:(i+1)*n*n], 0, gap)
	}
	clear(b.pulls)
	sum := 0.0
	for i := range b.paths {
		if sum += b.forward(&b.paths[i]); gradient != nil {
			gradient[last] += b.backward(&b.paths[i])
		}
	}
	if gradient != nil {
		for i, gap := range b.gaps {
			b.flow.Pull(b.pulls[i*n*n:(i+1)*n*n], gap)
		}
		b.gradient(gradient)
	}
	return sum
}

// belief returns the chance of each state after a path's k-th step and, next to
// it, before the following step's ending is known.
func (b *blurred) belief(k int) (after, next []float64) {
	n := b.states
	row := b.beliefs[2*k*n:]
	return row[:n], row[n:min(2*n, len(row))]
}

func (b *blurred) forward(p *path) float64 {
	n, sum := b.states, 0.0
	first, _ := b.belief(0)
	if copy(first, b.reports[p.first*n:]); p.certain {
		b.ending(first, p.first)
	}
	for k, gap := range p.gaps {
		now, next := b.belief(k)
		after, _ := b.belief(k + 1)
		clear(next)
		markov.AddProduct(next, now, b.matrices[gap*n*n:])
		floats.MulTo(after, next, b.reports[p.endings[k]*n:][:n])
		b.scales[k] = floats.Sum(after)
		floats.Scale(1/b.scales[k], after)
		sum += math.Log(b.scales[k])
	}
	return sum
}

// backward records a path's slopes in the matrices and failure rates, and returns
// its slope in the chance of misgrading.
func (b *blurred) backward(p *path) (byError float64) {
	n := b.states
	b.ending(b.behind, n)
	for k, gap := range slices.Backward(p.gaps) {
		now, next := b.belief(k)
		to := p.endings[k]
		for j, rest := range b.behind {
			slope := rest / b.scales[k]
			b.ahead[j] = slope * b.reports[to*n+j]
			byError += slope * next[j] * b.byError[to*n+j]
			if to == n-1 {
				b.bySelf[j] += slope * next[j]
			}
		}
		for i, chance := range now {
			row := (gap*n + i) * n
			floats.AddScaled(b.pulls[row:row+n], chance, b.ahead)
			b.behind[i] = floats.Dot(b.matrices[row:row+n], b.ahead)
		}
	}
	if !p.certain {
		byError += floats.Dot(b.behind, b.byError[p.first*n:][:n])
	}
	return byError
}
