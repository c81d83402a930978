package lifefit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
)

// BiasCorrected returns the shape of a Weibull or log-logistic fit, or the sigma of a
// lognormal, normal or Gumbel one, less its bias in a small sample. The bias is Cox and
// Snell's (1968) term of order 1/n, with its expectations taken over the lives at hand, so
// that it follows their censoring and truncation.
//
// It reports false for another law, with covariates or a fixed parameter, and where the
// correction is too large to trust: over 60% of the estimate.
func (f *Fit) BiasCorrected() (estimate.Parameter, bool) {
	if f.Status != estimate.OK || f.Free != 2 || len(f.law.links) != 2 || len(f.Parameters) != 2 {
		return estimate.Parameter{}, false
	}
	a, at := newAnalytic(f.sample, f.law), 0
	if f.law.links[1].sets == form {
		at = 1
	}
	power := f.law.links[at].power
	if power == 0 {
		return estimate.Parameter{}, false
	}
	a.logLikelihood(f.Values())
	bias, variance := a.formBias()
	share := power*bias + variance/2 // the parameter is exp(±form)
	if !(math.Abs(share) < 0.6) {
		return estimate.Parameter{}, false
	}
	p, nan := f.Parameters[at], math.NaN()
	return estimate.Parameter{Name: p.Name, Estimate: p.Estimate * (1 - share), StdError: p.StdError * (1 - share), Low: nan, High: nan}, true
}

// formBias returns the bias and variance of the kernel's second parameter, when the sums
// are at the maximum. With V the inverse information and d = V·gradient the influence of a
// life, the bias is V times the sum of Σ(a life's Hessian)·d and half the gradient of
// trace(Σddᵀ·Hessian).
func (a *analytic) formBias() (bias, variance float64) {
	h := a.total
	determinant := h.mm*h.ss - h.ms*h.ms
	mm, ms, ss := -h.ss/determinant, h.ms/determinant, -h.mm/determinant
	var pull [2]float64
	var scatter term
	for _, l := range a.sample.data.Lives {
		if l.Count > 0 {
			t := a.ofLife(l)
			m, s := mm*t.m+ms*t.s, ms*t.m+ss*t.s
			pull[location] += l.Count * (t.mm*m + t.ms*s)
			pull[form] += l.Count * (t.ms*m + t.ss*s)
			scatter.addSquare(l.Count, &term{m: m, s: s})
		}
	}
	for i, step := range [2]float64{1e-3 * math.Sqrt(mm), 1e-3 * math.Sqrt(ss)} {
		at := a.inner[i]
		for _, sign := range [2]float64{1, -1} {
			a.inner[i] = at + sign*step
			a.sum()
			pull[i] += sign * (scatter.mm*a.total.mm + 2*scatter.ms*a.total.ms + scatter.ss*a.total.ss) / (4 * step)
		}
		a.inner[i] = at
	}
	return ms*pull[location] + ss*pull[form], scatter.ss
}

// ofLife returns the derivatives of one unit's log-likelihood.
func (a *analytic) ofLife(l estimate.Life) (t term) {
	from := func(age float64) float64 {
		if age == 0 {
			return math.Inf(-1)
		}
		return a.law.axis.place(age) - a.inner[location]
	}
	switch {
	case l.Exact():
		a.kernel.logDensity(from(l.Lower), &a.part)
	case !l.Running():
		logBetween(a.kernel, from(l.Lower), from(l.Upper), &a.part, &a.room)
	case l.Lower > 0:
		a.kernel.logSurvival(from(l.Lower), &a.part)
	default:
		return t
	}
	if t = a.part; l.Entry > 0 {
		a.kernel.logSurvival(from(l.Entry), &a.part)
		t.add(-1, &a.part)
	}
	return t
}
