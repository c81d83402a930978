package lifefamily

import (
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/mle"
)

// profiledUpTo is the most lives that are profiled for every basic law where each
// one counts separately, as it does with covariates.
const profiledUpTo = 2000

func (s *study) fit() error {
	data := lifefit.Data{Lives: s.lives, Modes: s.modes}
	plain, err := lifefit.NewSample(data)
	if err != nil {
		return err
	}
	s.fitted.Failures, s.fitted.Events, s.fitted.Exposure = plain.Failures(), plain.Failures(), plain.Exposure()
	s.sample, s.plain = plain, plain
	if data.Covariates = s.chooseCovariates(plain.Failures()); data.Covariates != nil {
		if s.cohort.Rule.CovariateEffect == "proportional_hazards" {
			data.Effect = lifefit.ProportionalHazards
		}
		if s.sample, err = lifefit.NewSample(data); err != nil {
			return err
		}
	}
	laws := s.firstLaws()
	s.try(laws...)
	if s.sample != plain && s.best() == nil {
		s.note(family.Warning, "covariate_dropped", fmt.Sprintf("With the covariates there is no fit (%s), so they are left out.", s.fits[0].Note))
		s.sample, s.used, s.fits = plain, nil, nil
		s.try(laws...)
	}
	if len(s.used) == 0 || len(s.lives) <= profiledUpTo {
		for i := range s.fits {
			mle.Profile(&s.fits[i].Fit)
		}
	}
	for _, f := range s.fits {
		s.fitted.Candidates = append(s.fitted.Candidates, family.Candidate{Fit: f.Fit})
	}
	if constant := plain.Fit(lifefit.Exponential, estimate.Options{Wald: true}); constant.Usable() {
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
	case len(s.used) > 0 && rule.CovariateEffect == "proportional_hazards":
		return []lifefit.Law{lifefit.Exponential, lifefit.Weibull}
	}
	return lifefit.Laws()[:basicLaws]
}

const basicLaws = 5

func (s *study) try(laws ...lifefit.Law) {
	for _, law := range laws {
		s.fits = append(s.fits, s.sample.Fit(law, s.cohort.FitOptions()))
	}
}

// best returns the best usable fit so far, or nil.
func (s *study) best() *lifefit.Fit {
	var best *lifefit.Fit
	for i := range s.fits {
		if f := &s.fits[i]; f.Usable() && (best == nil || mle.Better(&f.Fit, &best.Fit)) {
			best = f
		}
	}
	return best
}
