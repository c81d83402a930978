package mle

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// outcome says why a search stopped.
type outcome uint8

const (
	peaked  outcome = iota // no step gains anything
	ranAway                // the likelihood kept rising toward an open end
	stalled                // no step gains what the gradient promises
)

const (
	// farAway is a move, in coordinates, that no real estimate needs: a factor of
	// 1e26 in a scale.
	farAway       = 60
	maxIterations = 400
)

// summit is where a search stopped.
type summit struct {
	at, information []float64
	height          float64
	outcome         outcome
}

// ascend is Newton's method with a bounded, backtracking step. Without an
// analytic Hessian it keeps the curvature up to date by BFGS, and measures it
// afresh before it stops. Given a likelihood's curvature to start from, it stops
// sooner and trusts that one: it then finds the height, not the place, accurately.
func (s *surface) ascend(start, curvature []float64) summit {
	k := len(start)
	room := make([]float64, 5*k+2*k*k)
	top := summit{at: room[:k:k], information: room[5*k : 5*k+k*k]}
	g, next, nextG, step, nextInfo := room[k:2*k], room[2*k:3*k], room[3*k:4*k], room[4*k:5*k], room[5*k+k*k:]
	copy(top.at, start)
	top.height = s.climb(top.at, g, top.information)
	if math.IsInf(top.height, -1) {
		top.outcome = stalled
		return top
	}
	tolerance, rough, fresh := 1e-10+1e-15*math.Abs(top.height), curvature != nil && s.priors == nil, s.HasHessian
	// A posterior is curved by its priors, and its spread is measured apart.
	sketchy := s.priors != nil || s.Derivatives == nil
	refresh := func() {
		if fresh = true; sketchy {
			s.sketch(top.at, g, top.information)
		} else {
			s.curvature(top.at, top.information)
		}
	}
	if rough {
		tolerance = 1e-5
	} else if s.priors != nil && !s.HasHessian {
		tolerance = max(tolerance, 1e-7)
	}
	if !fresh && copy(top.information, curvature) == 0 {
		s.sketch(top.at, g, top.information)
		fresh = sketchy
	}
	radius := 1.0
	for range maxIterations {
		concave := newtonStep(top.information, g, step)
		gain := floats.Dot(g, step)
		if gain < tolerance && concave && (fresh || rough) {
			if !rough && floats.Norm(step, math.Inf(1)) < 1e-3 {
				floats.Add(top.at, step)
			}
			return top
		}
		height := math.Inf(-1)
		length := min(1, radius/floats.Norm(step, math.Inf(1)))
		for tries := 0; gain >= tolerance && tries < 25; tries++ {
			floats.AddScaledTo(next, top.at, length, step)
			if height = s.climb(next, nextG, nextInfo); height > top.height || length*gain < tolerance {
				break
			}
			length /= 3
		}
		if !(height > top.height) {
			if !fresh {
				refresh()
				continue
			}
			if concave || !s.leaveSaddle(&top) {
				if !(gain < 1e-5) {
					top.outcome = stalled
				}
				return top
			}
			top.height = s.climb(top.at, g, nil)
			refresh()
			continue
		}
		floats.Scale(length, step)
		radius = numeric.Clamp(2*floats.Norm(step, math.Inf(1)), 0.5, 8)
		if fresh = s.HasHessian; fresh {
			copy(top.information, nextInfo)
		} else if floats.Sub(g, nextG); !concave || !bfgs(top.information, step, g) {
			s.sketch(next, nextG, top.information)
			fresh = sketchy
		}
		copy(top.at, next)
		copy(g, nextG)
		if top.height = height; s.distance(start, top.at) > farAway {
			top.outcome = ranAway
			return top
		}
	}
	top.outcome = stalled
	return top
}

// shifts returns how far each coordinate has gone toward an open end.
func (s *surface) shifts(from, to []float64) []float64 {
	shifts := make([]float64, len(to))
	for j := range to {
		if shifts[j] = math.Abs(to[j] - from[j]); s.folded(j) {
			shifts[j] = 5 * math.Log(1+math.Abs(to[j]))
		}
	}
	return shifts
}

func (s *surface) distance(from, to []float64) float64 {
	return floats.Norm(s.shifts(from, to), math.Inf(1))
}

// leaveSaddle tries a step along the direction that curves upward most.
func (s *surface) leaveSaddle(top *summit) bool {
	_, axes := eigen(top.information, len(top.at))
	if axes == nil {
		return false
	}
	next := make([]float64, len(top.at))
	for _, length := range [...]float64{0.3, -0.3, 0.03, -0.03} {
		if floats.AddScaledTo(next, top.at, length, axes[0]); s.height(next) > top.height+1e-7 {
			copy(top.at, next)
			return true
		}
	}
	return false
}

// newtonStep solves information·step = gradient, and reports whether the
// surface is concave. Where it is not, each curvature is taken by its size.
func newtonStep(information, gradient, step []float64) bool {
	if solve(information, gradient, step) {
		return true
	}
	curvatures, axes := eigen(information, len(step))
	if axes == nil {
		copy(step, gradient)
		return false
	}
	clear(step)
	for i, axis := range axes {
		floats.AddScaled(step, floats.Dot(axis, gradient)/max(math.Abs(curvatures[i]), 1e-8), axis)
	}
	return false
}

// solve finds x in a·x = b by Cholesky's method, if a is positive definite. It
// runs once an iteration on tiny matrices, where gonum's allocations would cost
// more than the likelihood of a small cohort.
func solve(a, b, x []float64) bool {
	k := len(b)
	var small [64]float64
	l := append(small[:0], a...)
	for i := range k {
		x[i] = b[i]
		for j := range i + 1 {
			for m := range j {
				l[i*k+j] -= l[i*k+m] * l[j*k+m]
			}
			if j < i {
				l[i*k+j] /= l[j*k+j]
				x[i] -= l[i*k+j] * x[j]
			}
		}
		if !(l[i*k+i] > 0) || math.IsInf(l[i*k+i], 1) {
			return false
		}
		l[i*k+i] = math.Sqrt(l[i*k+i])
		x[i] /= l[i*k+i]
	}
	for i := k - 1; i >= 0; i-- {
		for j := i + 1; j < k; j++ {
			x[i] -= l[j*k+i] * x[j]
		}
		x[i] /= l[i*k+i]
	}
	return true
}

// bfgs updates the information after a step over which the gradient fell by
// fall. It refuses if that would spoil its positive definiteness.
func bfgs(information, step, fall []float64) bool {
	k := len(step)
	pushed := make([]float64, k)
	for i := range pushed {
		pushed[i] = floats.Dot(information[i*k:(i+1)*k], step)
	}
	seen, expected := floats.Dot(fall, step), floats.Dot(pushed, step)
	if !(seen > 0.02*expected && expected > 0) {
		return false
	}
	for i := range k {
		for j := range k {
			information[i*k+j] += fall[i]*fall[j]/seen - pushed[i]*pushed[j]/expected
		}
	}
	return true
}

// eigen returns a symmetric matrix's eigenvalues, least first, and their unit
// vectors; or nil if the matrix is not finite.
func eigen(a []float64, k int) (values []float64, axes [][]float64) {
	var e mat.EigenSym
	if k == 0 || !numeric.Finite(floats.Sum(a)) || !e.Factorize(mat.NewSymDense(k, slices.Clone(a)), true) {
		return nil, nil
	}
	var vectors mat.Dense
	e.VectorsTo(&vectors)
	for i := range k {
		axes = append(axes, mat.Col(nil, i, &vectors))
	}
	return e.Values(nil), axes
}

// without returns a k×k matrix less the rows and columns that drop picks.
func without(a []float64, k int, drop func(int) bool) []float64 {
	kept := make([]float64, 0, len(a))
	for i, x := range a {
		if !drop(i/k) && !drop(i%k) {
			kept = append(kept, x)
		}
	}
	return kept
}
