package lifefamily

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/estimate/umvue"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// checkSampling checks a cohort's whole declaration, which several rules may have made.
func checkSampling(s config.Sampling) error {
	switch {
	case s.Scheme == "hybrid" && (s.Failures < 2 || s.Exposure == 0):
		return errors.New("sampling: a hybrid test needs both its limits: failures, of 2 or more, and exposure")
	case s.Scheme == "" && s != config.Sampling{}:
		return errors.New("sampling needs a scheme: fixed_exposure, failure_stopped or hybrid")
	}
	return nil
}

// addUnbiased stores the UMVUEs of an exponential life, or says why there are none.
func (s *study) addUnbiased() {
	if s.cohort.Rule.Sampling.Scheme == "none" || !(s.watched.Exposure > 0) {
		return
	}
	test, why := s.scheme()
	if why != "" {
		level := family.Warning
		if s.cohort.Rule.Sampling.Scheme == "" {
			level = family.Assumption
		}
		s.note(level, "no_umvue", "No unbiased estimates are given, because "+why+".")
		return
	}
	bounded := math.IsNaN(test.Mean()) // the exposure had a limit
	if s.cohort.Rule.Sampling.Scheme != "" || !s.rejectsConstantRate() {
		s.fitted.Unbiased = &family.Unbiased{Count: test.Count(), Exposure: test.Exposure(), Bounded: bounded, Reliability: test.Reliability}
	}
	low, high := test.RateInterval(s.confidence())
	add := func(name, estimator string, value, stdError, low, high float64) {
		if !math.IsNaN(value) {
			s.addEstimate(lifefit.Exponential, estimator, estimate.Parameter{Name: name, Estimate: value, StdError: stdError, Low: low, High: high, Method: "exact"})
		}
	}
	add("rate", "umvue", test.Rate(), test.RateStdError(), low, high)
	if !bounded {
		add("mean_life", "umvue", test.Mean(), test.Mean()/math.Sqrt(test.Count()+1), 1/high, 1/low)
	} else if s.watched.Failures > 0 {
		add("mean_life", "nearly_unbiased", test.Exposure()/(test.Count()+1), math.NaN(), 1/high, 1/low)
	}
	for _, horizon := range s.cohort.Horizons {
		add(reliabilityName(horizon), "umvue", test.Reliability(horizon), math.NaN(), math.Exp(-high*horizon), math.Exp(-low*horizon))
	}
}

// rejectsConstantRate reports whether an ageing law fits plainly better than the
// exponential, whose UMVUE would then be no estimate of the cohort's reliability.
func (s *study) rejectsConstantRate() bool {
	const plainly = 6 // in AIC
	best := s.best()
	return best >= 0 && 2*(s.fits[best].LogLikelihood-s.fitted.Baseline-float64(s.fits[best].Free-1)) > plainly
}

func reliabilityName(age float64) string {
	return "reliability_at_" + strconv.FormatFloat(age, 'f', -1, 64)
}

// scheme returns the record under the rule that stopped it, or else why that is not known.
func (s *study) scheme() (umvue.Test, string) {
	declared, n, exposure := s.cohort.Rule.Sampling, int(s.watched.Failures), s.watched.Exposure
	// Recorded times are rounded, so a declared exposure is matched loosely.
	reached := math.Abs(exposure-declared.Exposure) <= 0.01*declared.Exposure
	mismatch := fmt.Sprintf("the records, with %s in a running time of %s, do not match the declared sampling",
		plain.Count(s.watched.Failures, "failure"), s.span(exposure))
	switch {
	case float64(n) != s.watched.Failures:
		return umvue.Test{}, "the counts of failures are not whole numbers"
	case s.intervals && declared.Scheme != "":
		return umvue.Test{}, "some failures are known only to lie between two ages, so the running time is not known"
	case declared.Scheme == "":
		return umvue.FixedExposure(n, exposure), s.whyNotFixed()
	case declared.Scheme == "fixed_exposure" && (declared.Exposure == 0 || reached):
		return umvue.FixedExposure(n, cmp.Or(declared.Exposure, exposure)), ""
	case declared.Scheme == "failure_stopped" && n > 0 && (declared.Failures == 0 || declared.Failures == n):
		return umvue.FailureStopped(n, exposure), ""
	case declared.Scheme == "hybrid" && (n < declared.Failures && reached || n == declared.Failures && (reached || exposure < declared.Exposure)):
		return umvue.Hybrid(n, min(exposure, declared.Exposure), umvue.Limits{Failures: declared.Failures, Exposure: declared.Exposure}), ""
	}
	return umvue.Test{}, mismatch
}

// whyNotFixed says how the failures decided a log's running time, or nothing if they did not.
func (s *study) whyNotFixed() string {
	if len(s.cohort.Lifetimes) > 0 {
		return "a table of lives does not say what rule stopped them; if it was a test, declare that under sampling"
	}
	for i := range s.cohort.Histories {
		h := &s.cohort.Histories[i]
		at := func(time float64, kind ingest.Kind) bool {
			return slices.ContainsFunc(h.Events, func(e ingest.Event) bool { return e.Time == time && e.Kind == kind })
		}
		switch endsOnFailure := at(h.End, ingest.Failure); {
		case endsOnFailure && h.Retired:
			return "assets retire on failing, so the running time was not fixed in advance"
		case endsOnFailure:
			return "the record of " + h.Asset + " ends at a failure, so the running time may not have been fixed in advance; set as_of to the day of the export"
		case at(h.Start, ingest.Failure) && !at(h.Start, ingest.Install):
			return "the record of " + h.Asset + " starts at a failure, so the running time was not fixed in advance; set observed_from"
		}
	}
	return ""
}

// correctedUpTo is the most failures for which the bias is worth a row.
const correctedUpTo = 500

func (s *study) addBiasCorrections() {
	for i := range s.fits {
		if s.fitted.Failures > correctedUpTo {
			return
		}
		if p, ok := s.fits[i].BiasCorrected(); ok {
			s.addEstimate(lifefit.Law(s.fits[i].Variant), "bias_corrected", p)
		}
	}
}

func (s *study) addEstimate(law lifefit.Law, estimator string, p estimate.Parameter) {
	s.fitted.Estimates = append(s.fitted.Estimates, store.Parameter{Variant: string(law), Name: p.Name, Estimator: estimator,
		Estimate: store.Finite(p.Estimate), StdError: store.Finite(p.StdError), Low: store.Finite(p.Low), High: store.Finite(p.High), IntervalMethod: p.Method})
}

func (s *study) span(length float64) string { return plain.Span(length, s.cohort.TimeUnit) }

func (s *study) confidence() float64 { return s.cohort.FitOptions().Level() }
