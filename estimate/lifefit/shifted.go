package lifefit

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// fitShifted fits a law that starts at an unknown age. Its likelihood is unbounded
// as the shift nears the first failure, so the estimate is the local maximum short
// of that, where there is one (Smith, 1985).
func (s *Sample) fitShifted(name Law, o estimate.Options) Fit {
	if s.failures == 0 {
		return s.refuse(name, mle.TooFewEvents, "there are no failures")
	}
	plain := Law(strings.TrimPrefix(string(name), "shifted_"))
	exactFirst := slices.ContainsFunc(s.data.Lives, func(l estimate.Life) bool { return l.Count > 0 && l.Exact() && l.Upper == s.firstFailure })
	const unbounded = "the likelihood has no peak short of a shift at the first failure"
	shift, given := o.Fixed["shift"]
	switch {
	case given && !(shift >= 0 && shift < s.firstFailure):
		return s.refuse(name, mle.Failed, "the shift must be at least 0 and below the age of the first failure")
	case given:
		l := s.shifted(plain, shift, o)
		return s.maximize(l, s.problem(name, l), o)
	case name == ShiftedExponential && exactFirst && s.design == nil:
		return s.fitAtFirstFailure(s.shifted(plain, s.firstFailure/2, o), o)
	}
	if shift, given = s.scanShifts(plain, o); !given {
		return s.refuse(name, mle.NoMaximum, unbounded)
	}
	l := s.shifted(plain, shift, o)
	f := s.maximize(l, s.problem(name, l), o)
	if f.Status == mle.Failed || exactFirst && f.Parameter("shift").Estimate > s.firstFailure*(1-1e-6) {
		f.overrule(mle.NoMaximum, unbounded)
	}
	return f
}

// scanShifts returns the highest peak of the profile likelihood on a grid that closes in on
// the first failure, and false if it only rises.
func (s *Sample) scanShifts(plain Law, o estimate.Options) (shift float64, found bool) {
	o.Wald = true
	best, last, rising := math.Inf(-1), math.NaN(), true
	for gap := s.firstFailure; gap > 1e-4*s.firstFailure; gap /= 2 {
		height := s.after(s.firstFailure-gap).Fit(plain, o).LogLikelihood
		if height < last && rising && last > best {
			best, shift, found = last, s.firstFailure-2*gap, true
		}
		last, rising = height, !(height < last)
	}
	return shift, found
}

// shifted returns a shifted law, to start from the best fit at one shift.
func (s *Sample) shifted(plain Law, shift float64, o estimate.Options) *law {
	o.Wald = true
	later := s.after(shift)
	base, start := later.law(plain, o), later.Fit(plain, o)
	params, own := base.params, len(base.params)
	for i := 0; i < own && start.Usable(); i++ {
		params[i].Start = start.Parameters[i].Estimate
	}
	return &law{
		params: append(params, mle.Param{Name: "shift", Domain: mle.NonNegative, Start: max(shift, s.firstFailure/10)}),
		life:   func(v []float64) life.Distribution { return lifelaw.Shifted{Of: base.life(v), Shift: v[own]} },
		axis:   plainAge, narrows: base.narrows,
	}
}

// fitAtFirstFailure fits the shifted exponential, whose likelihood is greatest with
// the shift at the first failure.
func (s *Sample) fitAtFirstFailure(l *law, o estimate.Options) Fit {
	fixed := map[string]float64{"shift": s.firstFailure}
	maps.Copy(fixed, o.Fixed)
	o.Fixed = fixed
	f := s.maximize(l, s.problem(ShiftedExponential, l), o)
	if f.Free++; f.Usable() {
		f.Status, f.Note = mle.Boundary, "on the edge of its range: the shift is the age of the first failure"
		f.Parameters[1].Fixed, f.Parameters[1].OnBound = false, true
		f.AICc = aicc(f.LogLikelihood, f.Free, s.units)
	}
	return f
}

func aicc(logLikelihood float64, free int, n float64) float64 {
	k := float64(free)
	if n <= k+1 {
		return math.Inf(1)
	}
	return 2*k*n/(n-k-1) - 2*logLikelihood
}

// after returns the sample with its ages counted from one before any failure.
func (s *Sample) after(age float64) *Sample {
	lives := make([]estimate.Life, len(s.data.Lives))
	for i, l := range s.data.Lives {
		lives[i] = estimate.Life{Lower: max(l.Lower-age, 0), Upper: l.Upper - age, Entry: max(l.Entry-age, 0), Count: l.Count}
	}
	return derived(lives)
}
