package mle

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Profile replaces a usable fit's intervals with likelihood-ratio ones: the
// values at which the likelihood, maximised over the other parameters, is not
// significantly below its peak. Where the likelihood is too jagged for that search
// to settle, the parameters that are left keep the intervals that they had.
func Profile(f *Fit) {
	if !f.Usable() || f.problem == nil {
		return
	}
	for j, i := range f.free {
		p := &f.Parameters[i]
		if p.Method == MethodLikelihoodRatio {
			continue
		}
		low, high := f.profileEnd(j, -1), f.profileEnd(j, +1)
		if math.IsNaN(low) || math.IsNaN(high) {
			return
		}
		p.Low, p.High, p.Method = low, high, MethodLikelihoodRatio
	}
}

// profileEnd walks the j-th coordinate in one direction until the root of the
// deviance, which is nearly linear in it, reaches the normal quantile. It is NaN if
// patience runs out.
func (f *Fit) profileEnd(j int, sign float64) float64 {
	whole := newSurface(f.problem, f.values, f.free, nil)
	i, origin := f.free[j], f.top.at[j]
	domain := f.problem.Params[i].Domain
	low, end := domain.ends()
	if sign < 0 {
		end = low
	}
	reach := float64(farAway)
	if domain.closed() {
		reach = min(math.Abs(whole.coordinate(j, end)-origin), 1e4)
	}
	if f.values[i] == end {
		return end
	}
	valueAt := func(d float64) float64 {
		x, _, _ := whole.value(j, origin+sign*d)
		return x
	}
	rootDeviance := f.profiler(j, sign, valueAt)

	z := numeric.NormalQuantile((1 + f.confidence) / 2)
	d := 0.3
	if _, slope, _ := whole.value(j, origin); !f.Parameters[i].OnBound {
		d = min(z*f.Parameters[i].StdError/slope, 3)
	}
	var inside, last, lastRoot float64
	outside := math.Inf(1)
	for range 40 {
		d = min(d, reach)
		root := rootDeviance(d)
		switch {
		case math.IsNaN(root):
			return root
		case root >= z:
			outside = d
		case d == reach:
			return end
		default:
			inside = d
		}
		next := d + (z-root)*(d-last)/(root-lastRoot)
		if next >= inside && next <= min(outside, 3*d) {
			if math.Abs(root-z) < 2e-3 {
				return valueAt(min(next, reach))
			}
		} else {
			next = min((inside+outside)/2, 3*d)
		}
		last, lastRoot, d = d, root, next
	}
	return valueAt(min(d, reach))
}

// profiler returns the root of the profile deviance at a distance along the j-th
// coordinate. Each search starts on the line through the last one's result.
func (f *Fit) profiler(j int, sign float64, valueAt func(float64) float64) func(float64) float64 {
	i, k := f.free[j], len(f.free)
	rest := newSurface(f.problem, f.values, slices.Delete(slices.Clone(f.free), j, j+1), nil)
	curvature := without(f.top.information, k, func(m int) bool { return m == j })
	origin := rest.inside(f.values)
	rest.patience = f.problem.Patience
	pull, drift := slices.Delete(slices.Clone(f.top.information[j*k:(j+1)*k]), j, j+1), make([]float64, k-1)
	if !solve(curvature, pull, drift) {
		clear(drift)
	}
	for m := range drift {
		drift[m] *= -sign
	}
	return func(d float64) float64 {
		rest.values[i] = valueAt(d)
		start := make([]float64, k-1)
		for m := range start {
			start[m] = origin[m] + d*drift[m]
		}
		top := rest.ascend(start, curvature)
		if top.outcome == stalled {
			if again := rest.ascend(origin, curvature); again.height > top.height {
				top = again
			}
		}
		if rest.exhausted() {
			return math.NaN()
		}
		for m := range drift {
			if !rest.folded(m) || math.Abs(math.Sin(2*top.at[m])) > 0.05 { // never start on a fold
				drift[m] = (top.at[m] - origin[m]) / d
			}
		}
		return math.Sqrt(2 * max(f.LogLikelihood-top.height, 0))
	}
}
