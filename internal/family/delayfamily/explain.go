package delayfamily

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaycheck"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

func (s *study) checkAt(p family.Point) *delaycheck.Check {
	if p.Candidate != s.checked.Candidate || !slices.Equal(p.Values, s.checked.Values) {
		s.check, s.checked = delaycheck.Of(logOf(s.cohort.Cohort), &s.candidates[p.Candidate], p.Values), p
	}
	return &s.check
}

const (
	// rising is the p-value below which failures are taken to rise after inspections.
	rising = 0.05
	// plainlyFlat is the log-likelihood ratio by which a flat rate must beat a
	// modest rise before it outweighs the finds.
	plainlyFlat = 2
)

// doubt says why the log shows no benefit from inspection, or is empty.
//
// If inspections prevent failures, these rise with the time since the last. At a
// short spacing the rise is faint, and finds or stated beliefs then carry the case,
// unless the log is large enough to show that there is none.
func (s *study) doubt(best family.Point) string {
	const noRise = "Failures do not rise with the time since an inspection, so the log shows no benefit from inspecting"
	check := s.checkAt(best)
	informed := s.cohort.Rule.Judgement != nil || s.stated("delay_scale") || s.stated("defect_rate") || s.stated("onset_scale")
	switch {
	case s.census.Inspections == 0 && !informed:
		return "The log holds no inspection, so it cannot show a benefit from one."
	case check.RisePValue < rising:
		return ""
	case s.finds(check) == 0 && !informed:
		return noRise + "."
	case s.census.Periods == 0 && s.flatness(check) > plainlyFlat:
		return noRise + ": what inspections find may not be what fails."
	}
	return ""
}

// finds returns the number of defects found, at all inspections if the recorded
// ones are typical.
func (s *study) finds(check *delaycheck.Check) float64 {
	var found, inspections float64
	for _, b := range check.Finds {
		found, inspections = found+b.Observed, inspections+b.Exposure
	}
	if found == 0 {
		return float64(s.census.Finds)
	}
	return found * float64(s.census.Inspections) / inspections
}

// flatness returns the log-likelihood ratio, on when failures came, of a flat rate
// against the rise that the finds imply even if inspections are mediocre. Without
// finds, it is against the fitted rise.
func (s *study) flatness(check *delaycheck.Check) float64 {
	rise := func(b delaycheck.Bin) float64 { return b.Expected / b.Exposure }
	if finds := s.finds(check); finds > 0 && s.census.Failures > 0 && !math.IsInf(s.spacing, 1) {
		share := float64(s.census.Failures) / (float64(s.census.Failures) + finds)
		modest := delaytime.Plant{DefectRate: 1, Delay: life.Exponential{Rate: 1}, ZeroDelay: 0.3 * share, Detection: 0.7}
		delay := christer.Stretch(modest, s.spacing, share)
		// An inspection leaves the stock of defects short of its level with none by
		// this share, and the shortfall fades over the delay.
		cleared := modest.Detection / (1 - (1-modest.Detection)*math.Exp(-s.spacing/delay))
		// Where the date hides which came first, an inspection's whole day counts
		// with the gap before it, and blurs the rise.
		blur := min(s.cohort.Resolution/s.spacing, 1)
		rise = func(b delaycheck.Bin) float64 {
			rate := 1 - (1-modest.ZeroDelay)*cleared*math.Exp(-b.Mean/delay)
			return (1-blur)*rate + blur*share
		}
	}
	var ratio, observed, rising float64
	for _, b := range check.Failures {
		if b.Observed > 0 {
			ratio -= b.Observed * math.Log(rise(b))
		}
		observed, rising = observed+b.Observed, rising+b.Flat*rise(b)
	}
	return ratio + observed*math.Log(rising/observed)
}

// explain returns the details that both families store.
func (s *study) explain(a *family.Advised) family.Details {
	check := s.checkAt(a.Best)
	d := family.Details{PValue: store.Finite(check.PValue), Measures: []store.Measure{{Name: "rise_p_value", Value: store.Finite(check.RisePValue)}}}
	if s.stretch > 0 {
		d.Measures = append(d.Measures, store.Measure{Name: "judgement_stretch", Value: store.Finite(s.stretch)})
	}
	if check.RisePValue >= rising && a.Recommended.Policy != nil && a.Recommended.Policy.Doubt == "" {
		d.Notes = append(d.Notes, store.Note{Level: family.Warning, Kind: "faint_rise", Message: "Failures show no clear rise with the time " +
			"since an inspection. The advice rests on the defects found, or on stated beliefs, and takes it that those defects would have failed."})
	}
	tail := (1 - a.Cohort.FitOptions().Level()) / 2
	curve := func(name string, bins []delaycheck.Bin) {
		for _, b := range bins {
			low := 0.0
			if b.Observed > 0 {
				low = numeric.GammaQuantile(b.Observed, tail)
			}
			d.Checks = append(d.Checks, store.FitCheck{
				Curve: name, X: store.Finite(b.Mean), Observed: store.Finite(b.Observed / b.Exposure), Fitted: store.Finite(b.Expected / b.Exposure),
				ObservedLow: store.Finite(low / b.Exposure), ObservedHigh: store.Finite(numeric.GammaQuantile(b.Observed+1, 1-tail) / b.Exposure),
			})
		}
	}
	curve("failures_since_inspection", check.Failures)
	curve("finds_per_inspection", check.Finds)
	return d
}

// breakdownShares gives the share of defects that end as failures in each scenario.
func breakdownShares(a *family.Advised, share func(family.Point, family.Scenario) float64) (measures []store.Measure) {
	add := func(name string, at family.Scenario) {
		if at.Policy != nil {
			measures = append(measures, a.Measure("breakdown_share_"+name, func(p family.Point) float64 { return share(p, at) }))
		}
	}
	add(family.Current, a.Current)
	add(family.Recommended, a.Recommended)
	return measures
}
