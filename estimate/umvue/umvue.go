// Package umvue holds the uniformly minimum-variance unbiased estimators of a constant
// failure rate, with exact intervals (Epstein and Weissman, 2008, chapters 1 to 3).
//
// An estimator is unbiased only under the rule that stopped the observation, so each
// constructor names its rule. Where no unbiased estimator exists, or an input is out of range,
// the result is NaN. A function of an unbiased estimate is not itself unbiased.
package umvue

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Test is a record of failures at a constant rate λ, under a known stopping rule.
// Exposure is the running time of all the units together.
//
// A test of unreplaced units that stops at a date is none of these: its count and its
// exposure are both random, and no estimator here is unbiased for it.
type Test struct {
	failures, exposure float64
	// atFailure reports that it stopped at its last failure.
	atFailure bool
	// The limits that were set in advance, or +Inf.
	mostFailures, mostExposure float64
}

// FixedExposure is a test whose exposure was set in advance, as when failed units are
// replaced at once and the record ends on a date.
func FixedExposure(failures int, exposure float64) Test {
	return valid(Test{float64(failures), exposure, false, math.Inf(1), exposure})
}

// FailureStopped is a test that was to stop at its last failure (Type II censoring),
// with or without replacement. A complete sample is one.
func FailureStopped(failures int, exposure float64) Test {
	return valid(Test{float64(failures), exposure, true, float64(failures), math.Inf(1)})
}

// Limits are where a hybrid test was to stop.
type Limits struct {
	Failures int // 2 or more
	Exposure float64
}

// Hybrid is a test that stopped at the first of its two limits. If that was the limit on
// exposure, it stands for the exposure given, which may not be above it.
func Hybrid(failures int, exposure float64, limits Limits) Test {
	t := Test{float64(failures), exposure, failures == limits.Failures, float64(limits.Failures), limits.Exposure}
	if !t.atFailure {
		t.exposure = limits.Exposure
	}
	if limits.Failures < 2 || failures > limits.Failures || exposure > limits.Exposure {
		t.exposure = math.NaN()
	}
	return valid(t)
}

func valid(t Test) Test {
	if t.Count() < 0 || !(t.exposure > 0) || math.IsInf(t.exposure, 1) {
		t.failures, t.exposure = math.NaN(), math.NaN()
	}
	return t
}

// Count returns m, the failures before the end of the test. They lie evenly over the
// exposure S, from which every estimator follows.
func (t Test) Count() float64 {
	if t.atFailure {
		return t.failures - 1
	}
	return t.failures
}

// Exposure returns S.
func (t Test) Exposure() float64 { return t.exposure }

// Rate returns m/S. A test stopped at its first failure has no unbiased rate.
func (t Test) Rate() float64 {
	if t.mostFailures < 2 {
		return math.NaN()
	}
	return t.Count() / t.exposure
}

// RateStdError returns the root of the unbiased estimate of the rate's variance, √m/S.
// It is NaN where the limit is under three failures.
func (t Test) RateStdError() float64 {
	if t.mostFailures < 3 {
		return math.NaN()
	}
	return math.Sqrt(t.Count()) / t.exposure
}

// RateInterval returns the exact two-sided interval of λ. It is conservative unless the
// test stopped at a failure. Its reciprocal bounds the mean life.
func (t Test) RateInterval(confidence float64) (low, high float64) {
	if !(confidence > 0 && confidence < 1) {
		return math.NaN(), math.NaN()
	}
	if t.failures != 0 {
		low = numeric.GammaQuantile(t.failures, (1-confidence)/2) / t.exposure
	}
	return low, numeric.GammaQuantile(t.Count()+1, (1+confidence)/2) / t.exposure
}

// Mean returns the mean life, S/(m+1). It is NaN where the exposure had a limit, since no
// estimator is then unbiased: with a limit T, that one is on average too low by the share
// exp(−λT).
func (t Test) Mean() float64 {
	if !math.IsInf(t.mostExposure, 1) {
		return math.NaN()
	}
	return t.exposure / (t.Count() + 1)
}

// Reliability returns the chance of no failure in a time: (1 − time/S)₊^m. It is NaN for
// a time that reaches a limit on the exposure.
func (t Test) Reliability(time float64) float64 {
	switch {
	case !(time >= 0 && time < t.mostExposure):
		return math.NaN()
	case time >= t.exposure: // the failure that ended the test is within the time
		return 0
	}
	return math.Exp(t.Count() * math.Log1p(-time/t.exposure))
}
