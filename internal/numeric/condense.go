package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Condense returns at most n points, with positive weights, that have the same
// first 2n − 1 moments as some weighted points: their Gauss rule (Golub and
// Welsch, 1969). A smooth function sums to almost the same over either set.
func Condense(points, weights []float64, n int) (nodes, masses []float64) {
	if len(points) <= n {
		return points, weights
	}
	lo, hi, total := slices.Min(points), slices.Max(points), floats.Sum(weights)
	if lo == hi {
		return points[:1], []float64{total}
	}
	// Lanczos's recurrence gives the orthonormal polynomials at each point.
	last, now := make([]float64, len(points)), make([]float64, len(points))
	for i, w := range weights {
		now[i] = math.Sqrt(w / total)
	}
	jacobi, size := mat.NewSymDense(n+1, nil), 0
	for link := 0.0; size < n && (size == 0 || link > 1e-6); size++ {
		centre := 0.0
		for i, x := range points {
			last[i] = (x-lo)/(hi-lo)*now[i] - link*last[i]
			centre += last[i] * now[i]
		}
		floats.AddScaled(last, -centre, now)
		link = math.Sqrt(floats.Dot(last, last))
		floats.Scale(1/link, last)
		last, now = now, last
		jacobi.SetSym(size, size, centre)
		jacobi.SetSym(size, size+1, link)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(jacobi.SliceSym(0, size), true) {
		return points, weights
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for i, x := range eigen.Values(nil) {
		nodes = append(nodes, Clamp(lo+x*(hi-lo), lo, hi))
		masses = append(masses, total*vectors.At(0, i)*vectors.At(0, i))
	}
	return nodes, masses
}
