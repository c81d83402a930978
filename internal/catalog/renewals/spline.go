package renewals

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type splineIn struct {
	Until  `yaml:",inline"`
	Panels int `yaml:"panels" check:"required,min=3,max=400" help:"each should be short against the life"`
}

type splineOut struct {
	Result approximationOut `yaml:",inline"`
	Second float64          `yaml:"second_failure_chance" help:"F∗F: the chance that two failures have come"`
}

// spline is the method of Cléroux and McConalogue (1976): it fits a cubic spline to
// the CDF of each failure's time, and integrates that against the density by the
// five-point Lobatto rule to get the next.
func spline(in splineIn) (out splineOut, err error) {
	d, n, h := in.Life.Distribution, in.Panels, in.Time/float64(in.Panels)
	slope := life.Density(d, 0)
	if !numeric.Finite(slope) {
		return out, errors.New("the density of the life must be finite at age 0")
	}
	weights, mass := splineWeights(d, n, h)
	if !(math.Abs(mass-life.CDF(d, in.Time)) < 1e-3) {
		return out, errors.New("the panels are too long for this life")
	}
	cdf := renewal.Grid{Step: h, N: n}.Sample(func(t float64) float64 { return life.CDF(d, t) })
	total := cdf[n]
	for k := 2; k == 2 || math.Abs(cdf[n]) > 1e-11; k++ {
		bends, err := splineBends(cdf, h*slope)
		if err != nil || k > 2000 {
			return out, errors.New("the convolutions do not die away: use more panels or a shorter time")
		}
		next := make([]float64, n+1)
		for i := range next {
			for j := range i {
				w := weights[i-j-1]
				next[i] += w[0]*cdf[j] + w[1]*cdf[j+1] + w[2]*bends[j] + w[3]*bends[j+1]
			}
		}
		if cdf, slope, total = next, 0, total+next[n]; k == 2 {
			out.Second = cdf[n]
		}
	}
	out.Result, err = in.beside(total)
	return out, err
}

// splineWeights returns, for a panel at each distance, the weights of the spline's
// values and bends at its two ends; and the mass that the rule gives the density.
func splineWeights(d life.Distribution, n int, h float64) (weights [][4]float64, mass float64) {
	inner := math.Sqrt(3.0/7) / 2
	nodes, shares := [5]float64{0, 0.5 - inner, 0.5, 0.5 + inner, 1}, [5]float64{9, 49, 64, 49, 9}
	weights = make([][4]float64, n)
	for i := range weights {
		for k, u := range nodes {
			v := 1 - u
			w := h * shares[k] / 180 * life.Density(d, (float64(i)+v)*h)
			for part, basis := range [4]float64{v, u, (v*v*v - v) / 6, (u*u*u - u) / 6} {
				weights[i][part] += w * basis
			}
			mass += w
		}
	}
	return weights, mass
}

// splineBends returns the second derivatives, with the panel as the unit of time, of
// the spline that has a given first slope and no knot before its last node.
func splineBends(y []float64, slope float64) ([]float64, error) {
	n := len(y) - 1
	lower, middle, upper, bends := make([]float64, n-1), make([]float64, n), make([]float64, n-1), make([]float64, n+1)
	middle[0], bends[0] = 2, 6*(y[1]-y[0]-slope)
	for j := 1; j < n; j++ {
		lower[j-1], middle[j], upper[j-1], bends[j] = 1, 4, 1, 6*(y[j-1]-2*y[j]+y[j+1])
	}
	lower[n-2], middle[n-1] = 0, 6
	solution := mat.NewVecDense(n, bends[:n])
	err := mat.NewTridiag(n, lower, middle, upper).SolveVecTo(solution, false, solution)
	bends[n] = 2*bends[n-1] - bends[n-2]
	return bends, err
}
