package mle

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// flat is the curvature, in coordinates, below which a direction has no peak. It
// stands for a standard error of 100 in a logarithm.
const flat = 1e-4

// Maximize fits a problem. It never panics: every trouble is a status.
func Maximize(p Problem, o Options) (fit Fit) {
	defer func() { // gonum panics outside a function's domain
		if cause := recover(); cause != nil {
			fit = Refuse(p, Failed, fmt.Sprintf("the likelihood could not be computed (%v)", cause))
		}
	}()
	fit = Refuse(p, OK, "")
	fit.confidence, fit.values = o.Level(), make([]float64, len(p.Params))
	for i, param := range p.Params {
		x, fixed := o.Fixed[param.Name]
		if !fixed {
			x, fit.free = param.Start, append(fit.free, i)
		} else if !param.Domain.Contains(x) {
			return Refuse(p, Failed, fmt.Sprintf("%s cannot be fixed at %g", param.Name, x))
		}
		fit.values[i], fit.Parameters[i].Fixed = x, fixed
	}
	fit.problem, fit.Free = &p, len(fit.free)

	s := newSurface(&p, fit.values, fit.free, nil)
	start := s.inside(fit.values)
	fit.top = s.ascend(start, nil)
	for _, values := range p.Restarts {
		if top := s.ascend(s.inside(values), nil); top.height > fit.top.height+1e-7 {
			fit.top = top
		}
	}
	if fit.judge(s, start); fit.Usable() && !o.Wald {
		Profile(&fit)
	}
	return fit
}

// judge decides what the search found, and fills in the estimates if any.
func (f *Fit) judge(s *surface, start []float64) {
	top := &f.top
	switch far := s.distance(start, top.at); {
	case math.IsInf(top.height, -1):
		f.Status, f.Note = Failed, "the data are impossible under this model at its starting values"
		return
	case top.outcome == ranAway, top.outcome == stalled && far > 4:
		f.noMaximum(s.shifts(start, top.at), f.free, "the likelihood keeps rising toward extreme values of ")
		return
	case top.outcome == stalled:
		f.Status, f.Note = Failed, "the search for a maximum did not converge"
		return
	}
	values := s.valuesAt(top.at)
	bounds := f.settleOnBounds(s, values)
	pinned := func(j int) bool { return f.Parameters[f.free[j]].OnBound }
	inner := slices.DeleteFunc(slices.Clone(f.free), func(i int) bool { return f.Parameters[i].OnBound })
	information := without(top.information, len(f.free), pinned)
	inverse := invert(information, len(inner))
	if inverse == nil {
		_, axes := eigen(information, len(inner))
		if axes == nil {
			f.Status, f.Note = Failed, "the likelihood has no finite curvature at its peak"
			return
		}
		f.noMaximum(axes[0], inner, "the likelihood has no peak: the data do not settle ")
		return
	}
	if len(bounds) > 0 {
		f.Status, f.Note = Boundary, "on the edge of its range: "+strings.Join(bounds, ", ")
	}
	k := float64(f.Free)
	f.values, f.LogLikelihood, f.AICc = values, top.height, math.Inf(1)
	if s.N > k+1 {
		f.AICc = -2*top.height + 2*k + 2*k*(k+1)/(s.N-k-1)
	}
	f.waldIntervals(s, inner, inverse)
}

// settleOnBounds moves to its closed end each parameter that does as well there.
func (f *Fit) settleOnBounds(s *surface, values []float64) (names []string) {
	for j, i := range f.free {
		if !s.folded(j) {
			continue
		}
		x := values[i]
		if values[i] = 0; s.Params[i].Domain == Probability {
			values[i] = math.Round(x)
		}
		if height := s.LogLikelihood(values); height >= f.top.height-1e-7 {
			f.top.height, f.Parameters[i].OnBound = height, true
			names = append(names, fmt.Sprintf("%s = %g", s.Params[i].Name, values[i]))
		} else {
			values[i] = x
		}
	}
	if len(names) > 0 { // the others may no longer be settled
		s.curvature(f.coordinates(s, values), f.top.information)
	}
	for j, i := range f.free { // unfold, so that the curvature's signs suit the values
		if _, slope, _ := s.value(j, f.top.at[j]); slope < 0 && len(names) == 0 {
			k := len(f.free)
			for m := range k {
				f.top.information[j*k+m] *= -1
				f.top.information[m*k+j] *= -1
			}
		}
		f.top.at[j] = s.coordinate(j, values[i])
	}
	return names
}

func (f *Fit) coordinates(s *surface, values []float64) []float64 {
	at := make([]float64, len(f.free))
	for j, i := range f.free {
		at[j] = s.coordinate(j, values[i])
	}
	return at
}

// invert returns the inverse of a curvature, or nil if a direction is flat.
func invert(information []float64, k int) []float64 {
	inverse, unit := make([]float64, k*k), make([]float64, k)
	for i := range k {
		clear(unit)
		unit[i] = 1
		if !solve(information, unit, inverse[i*k:(i+1)*k]) || !(inverse[i*k+i] < 1/flat) {
			return nil
		}
	}
	return inverse
}

// noMaximum names the parameters that take a real part in a direction.
func (f *Fit) noMaximum(direction []float64, params []int, cause string) {
	largest := 0.0
	for _, d := range direction {
		largest = max(largest, math.Abs(d))
	}
	var names []string
	for j, i := range params {
		if math.Abs(direction[j]) >= largest/10 {
			f.Parameters[i].Unresolved = true
			names = append(names, f.Parameters[i].Name)
		}
	}
	f.Status, f.Note = NoMaximum, cause+strings.Join(names, " and ")
}

// waldIntervals gives intervals that are symmetric on the link scale.
func (f *Fit) waldIntervals(s *surface, inner []int, inverse []float64) {
	n, k := len(f.values), len(inner)
	s.move(f.top.at)
	slopes := make([]float64, n)
	for j, i := range f.free {
		slopes[i] = s.slope[j]
	}
	f.covariance = make([]float64, n*n)
	for i, x := range f.values {
		f.Parameters[i].Estimate = x
	}
	z := numeric.NormalQuantile((1 + f.confidence) / 2)
	for a, i := range inner {
		for b, j := range inner {
			f.covariance[i*n+j] = inverse[a*k+b] * slopes[i] * slopes[j]
		}
		p, domain := &f.Parameters[i], s.Params[i].Domain
		p.StdError, p.Method = math.Abs(slopes[i])*math.Sqrt(inverse[a*k+a]), MethodWald
		width := z * p.StdError
		switch domain {
		case Positive, NonNegative:
			width /= p.Estimate
		case Probability, Fraction:
			width /= p.Estimate * (1 - p.Estimate)
		}
		centre := domain.Link(p.Estimate)
		p.Low, p.High = domain.Unlink(centre-width), domain.Unlink(centre+width)
	}
}
