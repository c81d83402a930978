package lifefit

import (
	"math"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

const (
	nodes    = 4 // points that stand for a bin
	mostBins = 2048
)

// heap gathers points, and stands a few in for many. The points of each bin are
// replaced by the Gauss rule of their own distribution (Golub and Welsch, 1969):
// at most four points, of positive weight, with the same first eight moments. A
// sum of terms that are smooth over a bin keeps about ten digits, and its cost
// no longer grows with the data.
type heap struct {
	low, step, perStep float64
	moments            [][2 * nodes]float64 // of each bin, mapped on to [−1, 1]
	loose              []point              // outside every bin
}

// newHeap bins as much of the top of a range as it can; none, for a step of 0.
func newHeap(low, high, step float64) heap {
	if !(step > 0 && high >= low) || math.IsInf(low, 0) {
		return heap{}
	}
	bins := min(math.Floor((high-low)/step)+2, mostBins+1)
	return heap{low: high + step/2 - bins*step, step: step, perStep: 1 / step, moments: make([][2 * nodes]float64, int(bins))}
}

func (h *heap) add(p point) {
	u := (p.at - h.low) * h.perStep
	if !(u >= 0 && u < float64(len(h.moments))) {
		if n := len(h.loose) - 1; n >= 0 && h.loose[n].at == p.at && h.loose[n].row == p.row {
			h.loose[n].weight += p.weight
		} else {
			h.loose = append(h.loose, p)
		}
		return
	}
	bin := int(u)
	m, x := &h.moments[bin], 2*(u-float64(bin))-1
	square := x * x
	even, odd := p.weight, p.weight*x
	for i := 0; i < 2*nodes; i += 2 {
		m[i] += even
		m[i+1] += odd
		even, odd = even*square, odd*square
	}
}

func (h *heap) points() []point {
	points := h.loose
	var rule gaussRule
	for bin := range h.moments {
		if m := &h.moments[bin]; m[0] > 0 {
			for i := range rule.solve(m) {
				at := h.low + h.step*(float64(bin)+(rule.places[i]+1)/2)
				points = append(points, point{at: at, weight: m[0] * rule.vectors[i] * rule.vectors[i]})
			}
		}
	}
	return points
}

// gaussRule is room for the Jacobi matrix of a distribution and its eigenvectors,
// whose first row holds the square roots of the weights.
type gaussRule struct {
	places, beside [nodes]float64
	vectors        [nodes * nodes]float64
	work           [2 * nodes]float64
}

// solve finds the rule with given moments by Chebyshev's algorithm, and returns
// its number of points: fewer than four where the distribution has fewer.
func (r *gaussRule) solve(moments *[2 * nodes]float64) int {
	var before, last [2 * nodes]float64
	for i, m := range moments {
		last[i] = m / moments[0]
	}
	r.places[0] = last[1]
	n, ratio := 1, 0.0
	for ; n < nodes; n++ {
		var next [2 * nodes]float64
		for l := n; l < 2*nodes-n; l++ {
			next[l] = last[l+1] - r.places[n-1]*last[l] - ratio*before[l]
		}
		if next[n] < 1e-10 { // what is left is rounding error
			break
		}
		ratio = next[n] / last[n-1]
		r.places[n], r.beside[n-1] = next[n+1]/next[n]-last[n]/last[n-1], math.Sqrt(ratio)
		before, last = last, next
	}
	r.vectors[0] = 1
	gonum.Implementation{}.Dsteqr(lapack.EVTridiag, n, r.places[:n], r.beside[:], r.vectors[:], nodes, r.work[:])
	return n
}
