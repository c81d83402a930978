package christer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Judgement is what engineers believe of the delay (Christer, 2002, 4.11 to 4.14).
type Judgement struct {
	// AtFailures are answers, given at failures, to how long ago the defect could
	// first have been seen. AtInspections are the same for defects that were found,
	// plus how much longer each could have been left. All are above 0.
	AtFailures, AtInspections []float64
	// Histogram is of the delays of defects taken at random.
	Histogram []Class

	// Interval and Detection describe the inspections in force when the answers
	// were given. The interval is +Inf where there were none.
	Interval, Detection float64
	// BreakdownShare, if positive, is the share of defects that then ended as
	// failures, those with no delay included; ZeroDelay is the share of those.
	BreakdownShare, ZeroDelay float64
}

// Class counts the delays above those of the class before, up to a limit, which
// may be +Inf in the last.
type Class struct{ UpTo, Count float64 }

// Judged is a law of the delay fitted to judgement.
type Judged struct {
	// Fit has the parameters delay_scale and, unless the law is exponential,
	// delay_shape or delay_sigma. They are not stretched.
	estimate.Fit
	// Stretch is the factor on every delay that matches the share of breakdowns
	// (4.12). It is 1 where none was given, and 0 or +Inf where none can match it.
	Stretch float64
	// Delay is the law before stretching, or nil if the fit is not usable.
	Delay life.Distribution
}

// Validate says what, if anything, makes the judgement unfit for use.
func (j *Judgement) Validate() error {
	answers := slices.Concat(j.AtFailures, j.AtInspections)
	switch {
	case len(answers)+len(j.Histogram) == 0:
		return errors.New("the judgement has neither answers nor a histogram")
	case slices.ContainsFunc(answers, func(h float64) bool { return !(h > 0) || math.IsInf(h, 1) }):
		return errors.New("every judged delay must be above 0")
	case !(j.Interval > 0 && j.Detection > 0 && j.Detection <= 1):
		return errors.New("the judgement needs a positive interval, and a detection above 0 and at most 1")
	case math.IsInf(j.Interval, 1) && (len(j.AtInspections) > 0 || j.BreakdownShare > 0):
		return errors.New("answers at inspections, or a share of breakdowns, need the interval between the inspections")
	}
	low, total := 0.0, float64(len(answers))
	for i, class := range j.Histogram {
		if !(class.UpTo > low && class.Count >= 0) {
			return fmt.Errorf("class %d of the histogram must end after the one before, and have a count of 0 or more", i+1)
		}
		low, total = class.UpTo, total+class.Count
	}
	if total == 0 {
		return errors.New("the histogram is empty")
	}
	return nil
}

// FitJudgement fits a law to the answers and the histogram.
//
// Short delays are likelier to end as failures and long ones to be found, so
// neither set of answers is a fair sample (4.13). The density of an answer h is
// f(h)·β(h)/b at a failure and f(h)·(1 − β(h))/(1 − b) at an inspection, where b is
// the share of breakdowns and β(h), that among delays of h, is free of the law.
func FitJudgement(j Judgement, form delaymath.Form, o estimate.Options) (Judged, error) {
	if err := j.Validate(); err != nil {
		return Judged{}, err
	}
	answers := slices.Concat(j.AtFailures, j.AtInspections)
	mean, n := j.mean(answers)
	p := mle.Problem{N: n}
	if form != delaymath.Exponential {
		p.Params = append(p.Params, mle.Param{Name: form.DelayShapeName(), Start: 1})
	}
	p.Params = append(p.Params, mle.Param{Name: "delay_scale", Start: mean})
	delay := func(values []float64) life.Distribution { // the exponential has no shape, and reads none
		return form.Distribution(values[0], values[len(values)-1])
	}
	p.LogLikelihood = func(values []float64) float64 { return j.logLikelihood(answers, delay(values)) }
	judged := Judged{Fit: mle.Maximize(p, o), Stretch: 1}
	if !judged.Usable() {
		return judged, nil
	}
	if judged.Delay = delay(judged.Values()); j.BreakdownShare > 0 {
		plant := delaytime.Plant{Delay: judged.Delay, ZeroDelay: j.ZeroDelay, Detection: j.Detection}
		judged.Stretch = Stretch(plant, j.Interval, j.BreakdownShare)
	}
	return judged, nil
}

// mean returns a rough mean of the delays, and their number.
func (j *Judgement) mean(answers []float64) (mean, n float64) {
	sum, low := 0.0, 0.0
	for _, h := range answers {
		sum, n = sum+h, n+1
	}
	for _, class := range j.Histogram {
		middle := (low + class.UpTo) / 2
		if math.IsInf(middle, 1) {
			middle = cmp.Or(2*low, 1)
		}
		sum, n, low = sum+class.Count*middle, n+class.Count, class.UpTo
	}
	return sum / n, n
}

// logLikelihood leaves out the factors β(h), which no parameter affects.
func (j *Judgement) logLikelihood(answers []float64, delay life.Distribution) float64 {
	total := 0.0
	for _, h := range answers {
		total += delay.LogDensity(h)
	}
	if len(answers) > 0 {
		share := BreakdownShare(delaytime.Plant{DefectRate: 1, Delay: delay, Detection: j.Detection}, j.Interval)
		if n := len(j.AtFailures); n > 0 {
			total -= float64(n) * math.Log(share)
		}
		if n := len(j.AtInspections); n > 0 {
			total -= float64(n) * math.Log(1-share)
		}
	}
	above := 1.0
	for _, class := range j.Histogram {
		left := life.Survival(delay, class.UpTo)
		if class.Count > 0 {
			total += class.Count * math.Log(max(above-left, 0))
		}
		above = left
	}
	return total
}
