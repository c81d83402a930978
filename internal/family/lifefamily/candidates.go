package lifefamily

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/internal/maths/goodness"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// profiledUpTo is the most lives that are profiled for every basic law where each
// one counts separately, as it does with covariates.
const profiledUpTo = 2000

func (s *study) fit() error {
	s.data = lifefit.Data{Lives: s.lives, Modes: s.modes}
	bare, err := lifefit.NewSample(s.data)
	if err != nil {
		return err
	}
	total := empirical.Total(s.lives)
	s.fitted.Failures, s.fitted.Events, s.fitted.Exposure, s.oldest = total.Failures, total.Failures, total.Exposure, total.Oldest
	s.sample, s.bare = bare, bare
	if s.data.Covariates = s.chooseCovariates(total.Failures); s.data.Covariates != nil {
		if s.cohort.Rule.CovariateEffect == string(lifefit.ProportionalHazards) {
			s.data.Effect = lifefit.ProportionalHazards
		}
		if s.sample, err = lifefit.NewSample(s.data); err != nil {
			return err
		}
	}
	laws := s.firstLaws()
	s.try(laws...)
	if s.sample != bare && s.best() < 0 {
		s.note(family.Warning, "covariate_dropped", fmt.Sprintf("With the covariates there is no fit (%s), so they are left out.", s.fits[0].Note))
		s.sample, s.data.Covariates, s.used, s.fits = bare, nil, nil, nil
		s.try(laws...)
	}
	if len(s.used) == 0 || len(s.lives) <= profiledUpTo {
		for i := range s.fits {
			mle.Profile(&s.fits[i].Fit)
		}
	}
	searching := len(laws) == basicLaws && len(s.used) == 0
	if searching {
		s.tryChanceAndWear()
		for _, law := range s.richerLaws() {
			s.admit(s.sample.Fit(law, s.cohort.FitOptions()))
		}
	}
	s.fitModes(searching)
	s.noteUnbounded()
	for _, f := range s.fits {
		s.fitted.Candidates = append(s.fitted.Candidates, family.Candidate{Fit: f.Fit})
	}
	if constant := bare.Fit(lifefit.Exponential, estimate.Options{Wald: true}); constant.Usable() {
		s.fitted.Baseline = constant.LogLikelihood
	}
	return nil
}

// firstLaws returns those that are tried whatever the data show.
func (s *study) firstLaws() []lifefit.Law {
	rule := s.cohort.Rule
	stated := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			_, fixed := rule.Fixed[name]
			_, believed := rule.Priors[name]
			return fixed || believed
		})
	}
	// What is said of a parameter is said of one law: a gamma's shape is not a Weibull's.
	switch {
	case pinned(rule):
		return []lifefit.Law{lifefit.Law(rule.Distribution)}
	case s.ageless:
		return []lifefit.Law{lifefit.Exponential}
	case stated("shift"):
		return []lifefit.Law{lifefit.ShiftedWeibull}
	case stated("shape", "scale"):
		return []lifefit.Law{lifefit.Weibull}
	case stated("mu", "sigma"):
		return []lifefit.Law{lifefit.Lognormal}
	case stated("rate"):
		return []lifefit.Law{lifefit.Exponential}
	case len(s.used) > 0 && rule.CovariateEffect == string(lifefit.ProportionalHazards):
		return []lifefit.Law{lifefit.Exponential, lifefit.Weibull}
	}
	return lifefit.Laws()[:basicLaws]
}

// basicLaws is how many at the head of [lifefit.Laws] are always tried.
const basicLaws = 5

func (s *study) try(laws ...lifefit.Law) {
	for _, law := range laws {
		s.fits = append(s.fits, s.sample.Fit(law, s.cohort.FitOptions()))
	}
}

// best returns the index of the best usable fit so far, or −1.
func (s *study) best() int {
	fits := make([]mle.Fit, len(s.fits))
	for i := range fits {
		fits[i] = s.fits[i].Fit
	}
	return mle.Best(fits)
}

func (s *study) pValue(candidate int) float64 {
	if _, tested := s.pValues[candidate]; !tested {
		s.pValues[candidate] = goodness.PValue(&s.fits[candidate], s.data)
	}
	return s.pValues[candidate]
}

// What it takes to try laws beyond the basic five. Each costs time and adds noise.
const (
	misfit = 0.01 // the p-value of the best basic law
	// agesPerParameter is how many different ages of failure each parameter needs.
	agesPerParameter = 3
	// The failures needed for chance beside wear, another law of three parameters, a mixture
	// and competing modes.
	failuresForChance  = 20
	failuresForThree   = 30
	failuresForMixture = 60
	failuresForModes   = 12
)

// tryChanceAndWear fits a constant hazard beside wear-out: a common shape, which the basic
// laws take for gentle ageing and so replace too early. Each such law becomes a candidate
// only if it explains the data better than they all do.
func (s *study) tryChanceAndWear() {
	weibull := s.weibull()
	if s.fitted.Failures < failuresForChance || !s.failsAtAges(3*agesPerParameter) || !(weibull.Parameter("shape").Estimate > 0.9) {
		return
	}
	basic := s.fits[s.best()].LogLikelihood
	for _, law := range []lifefit.Law{lifefit.WeibullMakeham, lifefit.LognormalMakeham} {
		if f := s.sample.Fit(law, s.cohort.FitOptions()); f.Status == mle.OK && f.LogLikelihood > basic {
			s.admit(f)
		}
	}
}

func (s *study) weibull() *lifefit.Fit { return &s.fits[slices.Index(lifefit.Laws(), lifefit.Weibull)] }

// admit makes a richer law a candidate. Where most units outlive the data it must also pass
// the test of fit: it could otherwise bend to some flaw in the records, and carry that on
// to ages never seen.
func (s *study) admit(f lifefit.Fit) {
	if life.Survival(s.weibull().Life(), s.oldest) <= 0.5 || !(goodness.PValue(&f, s.data) < misfit) {
		s.fits = append(s.fits, f)
	}
}

// failsAtAges reports whether the failures lie at so many different ages, or looks.
func (s *study) failsAtAges(n int) bool {
	ages := make([]float64, 0, n)
	for i := 0; i < len(s.lives) && len(ages) < n; i++ {
		if l := s.lives[i]; !l.Running() && !slices.Contains(ages, l.Upper) {
			ages = append(ages, l.Upper)
		}
	}
	return len(ages) == n
}

// richerLaws returns those that could mend what the basic laws get wrong.
func (s *study) richerLaws() []lifefit.Law {
	weibull := s.weibull()
	// Where a Weibull law has no maximum, more parameters would only hide that.
	if !weibull.Usable() || s.fitted.Failures < failuresForThree || !s.failsAtAges(3*agesPerParameter) || !(s.pValue(s.best()) < misfit) {
		return nil
	}
	laws := []lifefit.Law{lifefit.GeneralisedGamma}
	if s.fitted.Failures >= failuresForMixture && s.failsAtAges(5*agesPerParameter) {
		laws = append(laws, lifefit.WeibullMixture)
	}
	shape := weibull.Parameter("shape").Estimate
	if shape > 0.8 {
		laws = append(laws, lifefit.GompertzMakeham)
	}
	if shape > 3 { // with more spread they would put failures before age 0
		laws = append(laws, lifefit.Normal, lifefit.Gumbel)
	}
	if s.overdue(weibull.Life()) > 5 {
		laws = append(laws, lifefit.ShiftedWeibull)
	}
	return laws
}

// overdue returns the failures that a law expects before the first that came. It is 0
// where ages are rounded so coarsely that the wait for the first means nothing.
func (s *study) overdue(d life.Distribution) float64 {
	first := math.Inf(1)
	for _, l := range s.lives {
		first = min(first, l.Upper)
	}
	if first <= 3*s.cohort.Resolution {
		return 0
	}
	expected, reached := 0.0, d.LogSurvival(first)
	for _, l := range s.lives {
		if l.Entry < first && l.Lower >= first {
			expected += l.Count * (d.LogSurvival(l.Entry) - reached)
		}
	}
	return expected
}

// fitModes fits each mode of failure. Their joint law is a candidate if the law is being
// searched for and there are failures enough; otherwise only its estimates are stored.
func (s *study) fitModes(searching bool) {
	if s.fits[0].Variant == string(lifefit.CompetingModes) {
		s.byMode = &s.fits[0]
		return
	}
	if len(s.modes) == 0 || s.ageless {
		return
	}
	f := s.bare.Fit(lifefit.CompetingModes, s.cohort.FitOptions())
	switch s.byMode = &f; {
	case searching && s.fitted.Failures >= failuresForModes && f.Status != mle.TooFewEvents:
		s.fits = append(s.fits, f)
	case f.Usable():
		for _, p := range f.Parameters {
			s.addEstimate(lifefit.CompetingModes, "mle", p)
		}
	}
}

// noteUnbounded warns where another law stands because the Weibull has no maximum.
func (s *study) noteUnbounded() {
	if len(s.fits) < 2 || s.best() < 0 || s.weibull().Status != mle.NoMaximum {
		return
	}
	s.note(family.Warning, "no_maximum", fmt.Sprintf("The Weibull likelihood has no maximum: %s. The %s law can still be fitted, but that is no evidence that it is the right one.",
		s.weibull().Note, s.fits[s.best()].Variant))
}
