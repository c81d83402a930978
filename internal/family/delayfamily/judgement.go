package delayfamily

import (
	"cmp"
	"fmt"
	"math"

	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// However many the answers, engineers share their errors. These are the standard
// deviations, in logarithms, that are added to those of the fit to them.
const (
	scaleDoubt = 0.4
	shapeDoubt = 0.25
)

func checkJudgement(given *config.Judgement) error {
	j := given.Answers()
	j.Interval = cmp.Or(given.Interval, 1) // the log may supply it
	if err := j.Validate(); err != nil {
		return fmt.Errorf("judgement: %w", err)
	}
	return nil
}

// judgement returns the rule's judgement, completed from the log, and from what is
// stated of the detection or else from a fit, which may be nil.
func (s *study) judgement(fit *estimate.Fit) christer.Judgement {
	rule, n := &s.cohort.Rule, &s.census
	j := rule.Judgement.Answers()
	j.Interval = cmp.Or(rule.Judgement.Interval, rule.CurrentInterval, s.spacing)
	if j.BreakdownShare == 0 && rule.Judgement.Interval == 0 && n.Finds >= 5 && n.Failures >= 5 && !math.IsInf(j.Interval, 1) {
		j.BreakdownShare = float64(n.Failures) / (float64(n.Failures) + float64(n.Finds)*float64(n.Inspections)/float64(n.Recorded))
	}
	believed := func(name string, otherwise float64) float64 {
		if value, ok := rule.Fixed[name]; ok {
			return value
		}
		if prior, ok := rule.Priors[name]; ok {
			return (prior.Low + prior.High) / 2
		}
		if fit != nil && fit.Usable() && n.Finds > 0 && fit.Parameter(name).Estimate > 0 {
			return fit.Parameter(name).Estimate
		}
		return otherwise
	}
	j.Detection, j.ZeroDelay = numeric.Clamp(believed("detection", 1), 0.05, 1), believed("zero_delay", 0)
	return j
}

// heedJudgement lets the judgement stand in for missing events, and choose a
// Weibull delay where the answers plainly are not exponential.
func (s *study) heedJudgement(o *delayfit.Options) error {
	if s.cohort.Rule.Judgement == nil {
		return nil
	}
	j, quick := s.judgement(nil), estimate.Options{Wald: true}
	simple, err := christer.FitJudgement(j, delaymath.Exponential, quick)
	if err != nil {
		return fmt.Errorf("judgement: %w", err)
	}
	if !simple.Usable() {
		s.note(family.Warning, "judgement_unused", "The engineers' judgement does not settle a delay by itself, so it was not used. Add answers, or classes to the histogram.")
		return nil
	}
	o.Required = append(o.Required, "delay_scale")
	const significant = 3.84 / 2                                    // a likelihood-ratio test at 5%
	shaped, _ := christer.FitJudgement(j, delaymath.Weibull, quick) // the judgement was valid just above
	if shaped.Usable() && shaped.LogLikelihood > simple.LogLikelihood+significant && s.delayIsFree(o) {
		o.Delay, simple = delayfit.Weibull, shaped
	}
	message := "The engineers' judgement, corrected for which defects each kind of answer comes from, is blended with the log."
	switch s.stretch = simple.Stretch; {
	case j.BreakdownShare == 0:
	case s.stretch > 0 && numeric.Finite(s.stretch):
		message += fmt.Sprintf(" Its delays were multiplied by %s, so that %s of defects end as failures, as they do today.", plain.Figure(s.stretch), plain.Percent(j.BreakdownShare))
	default:
		message += " No stretching of its delays can match today's share of breakdowns, so they stand as given."
	}
	s.note(family.Assumption, "judgement", message)
	return nil
}

// delayIsFree reports whether no setting bears on the form of the delay.
func (s *study) delayIsFree(o *delayfit.Options) bool {
	for _, name := range [...]string{"delay_sigma", "defect_growth", "surge_rate", "surge_scale"} {
		if s.stated(name) {
			return false
		}
	}
	return o.Delay == "" && !o.Opportunistic && cmp.Or(o.Arrivals, delayfit.Steady) == delayfit.Steady
}

// stated reports whether the rule fixes a parameter or gives it a prior.
func (s *study) stated(name string) bool {
	_, fixed := s.cohort.Rule.Fixed[name]
	_, believed := s.cohort.Rule.Priors[name]
	return fixed || believed
}

// judgedPriors turns the judgement into priors on a candidate's delay.
func (s *study) judgedPriors(c *delayfit.Candidate) []mle.Prior {
	if s.cohort.Rule.Judgement == nil {
		return nil
	}
	o := estimate.Options{Wald: true, Fixed: map[string]float64{}}
	for _, name := range [...]string{"delay_shape", "delay_sigma"} {
		if value, ok := s.cohort.Rule.Fixed[name]; ok {
			o.Fixed[name] = value
		}
	}
	judged, err := christer.FitJudgement(s.judgement(&c.Fit), delayForm(&c.Fit), o)
	if err != nil || !judged.Usable() {
		return nil
	}
	priors := make([]mle.Prior, len(c.Parameters))
	for i, p := range c.Parameters {
		from, doubt := judged.Parameter(p.Name), shapeDoubt
		if math.IsNaN(from.Estimate) || from.Fixed {
			continue
		}
		priors[i] = mle.Prior{Centre: math.Log(from.Estimate), Heavy: true}
		if p.Name == "delay_scale" {
			if doubt = scaleDoubt; numeric.Finite(math.Log(judged.Stretch)) {
				priors[i].Centre += math.Log(judged.Stretch)
			}
		}
		priors[i].Spread = math.Hypot(from.StdError/from.Estimate, doubt)
	}
	return priors
}

// delayForm tells the form of a fit's delay from the names of its parameters.
func delayForm(fit *estimate.Fit) delaymath.Form {
	for _, form := range [...]delaymath.Form{delaymath.Weibull, delaymath.Lognormal} {
		if has(fit, form.DelayShapeName()) {
			return form
		}
	}
	return delaymath.Exponential
}

func has(fit *estimate.Fit, parameter string) bool {
	return slices.ContainsFunc(fit.Parameters, func(p estimate.Parameter) bool { return p.Name == parameter })
}
