package lifefamily

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
)

// addBounds stores what can be said of a cohort with no failures.
func (s *study) addBounds() {
	if s.fitted.Failures > 0 || !(s.fitted.Exposure > 0) {
		return
	}
	nan, level := math.NaN(), s.confidence()
	bound := func(law lifefit.Law, name string, low, high float64) {
		s.addEstimate(law, "bound", estimate.Parameter{Name: name, Estimate: nan, StdError: nan, Low: low, High: high, Method: "one_sided"})
	}
	mean := leastScale(s.lives, 1, level)
	bound(lifefit.Exponential, "rate", 0, 1/mean)
	bound(lifefit.Exponential, "mean_life", mean, nan)
	message := fmt.Sprintf("No unit has failed in a running time of %s. With %.4g%% confidence, ", s.span(s.fitted.Exposure), 100*level)
	if shape, known := s.cohort.Rule.Fixed["shape"]; known && !s.ageless && s.fits[0].Variant == string(lifefit.Weibull) {
		scale := leastScale(s.lives, shape, level)
		bound(lifefit.Weibull, "scale", scale, nan)
		bound(lifefit.Weibull, "b10_life", scale*math.Pow(-math.Log(0.9), 1/shape), nan)
		message += fmt.Sprintf("the Weibull scale is at least %s, given a shape of %g.", s.span(scale), shape)
	} else {
		message += fmt.Sprintf("the mean life is at least %s, if the failure rate is constant.", s.span(mean))
	}
	s.note(family.Warning, "no_failures", message)
}

// leastScale returns a one-sided lower confidence bound on the scale of a Weibull life of
// known shape k, from lives of which none has failed: (Σ(tᵏ − entryᵏ)/−ln(1 − confidence))^(1/k)
// (Nelson, 1985). At shape 1 it bounds the mean of an exponential life.
func leastScale(lives []estimate.Life, shape, confidence float64) float64 {
	if !(shape > 0) {
		return math.NaN()
	}
	sum, oldest := 0.0, empirical.Total(lives).Oldest
	for _, l := range lives {
		sum += l.Count * (math.Pow(l.Lower/oldest, shape) - math.Pow(l.Entry/oldest, shape))
	}
	return oldest * math.Pow(sum/-math.Log1p(-confidence), 1/shape)
}
