package lifedata

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

type demandsInput struct {
	Stop      string `yaml:"stop" check:"required,oneof=trials|successes|failures" help:"the count whose limit, set in advance, ended the record"`
	Trials    int    `yaml:"trials" check:"required,positive" help:"demands made"`
	Successes int    `yaml:"successes" check:"required,nonnegative" help:"those that succeeded"`
	Demands   int    `yaml:"demands" check:"positive" help:"length of a future run; default 1"`
}

type demandsOutput struct {
	MLE        float64 `yaml:"success_mle" help:"successes over trials"`
	UMVUE      float64 `yaml:"success_umvue" help:"unbiased chance of success; null, like the rest, where no estimator is unbiased"`
	PerSuccess float64 `yaml:"trials_per_success_umvue" help:"unbiased mean number of trials to a success"`
	Run        float64 `yaml:"run_umvue" help:"unbiased chance that the whole run succeeds"`
	OneFailure float64 `yaml:"one_failure_umvue" help:"unbiased chance of exactly one failure in it"`
}

func demands(in demandsInput) (demandsOutput, error) {
	t := trials{in.Successes, in.Trials - in.Successes, in.Stop}
	switch {
	case t.failures < 0:
		return demandsOutput{}, errors.New("successes exceed trials")
	case t.stop == atSuccesses && t.successes == 0, t.stop == atFailures && t.failures == 0:
		return demandsOutput{}, errors.New("a record that stopped at a number of " + in.Stop + " has at least one")
	}
	run := cmp.Or(in.Demands, 1)
	return demandsOutput{float64(in.Successes) / float64(in.Trials), t.success(), t.trialsPerSuccess(), t.probability(0, run), t.probability(1, run)}, nil
}

type sampleInput struct {
	Values     []float64 `yaml:"values" check:"required,positive" help:"the sample"`
	Sigma      float64   `yaml:"sigma" check:"positive" help:"known standard deviation, for the normal interval"`
	Confidence float64   `yaml:"confidence" check:"fraction" help:"level of the intervals; default 0.9"`
}

type sampleOutput struct {
	Mean                float64 `yaml:"mean" help:"mean: the estimate of an exponential or normal one"`
	Variance            float64 `yaml:"variance" help:"mean squared deviation, which is biased low"`
	ExponentialVariance float64 `yaml:"exponential_variance" help:"the mean squared, which is biased high"`
	PowerMLE            float64 `yaml:"power_mle" help:"θ of the density θ·x^(θ−1) on (0, 1), by maximum likelihood; null if a value is 1 or more"`
	PowerMoments        float64 `yaml:"power_moments" help:"the same, by moments"`
	NormalLow           float64 `yaml:"normal_low" help:"exact lower bound of a normal mean; null without sigma"`
	NormalHigh          float64 `yaml:"normal_high" help:"its upper bound"`
	UniformEnd          float64 `yaml:"uniform_end" help:"end of a uniform law from 0, by maximum likelihood; also its lower bound"`
	UniformHigh         float64 `yaml:"uniform_high" help:"upper bound of that end, in the shortest exact interval"`
}

func completeSample(in sampleInput) (sampleOutput, error) {
	if len(in.Values) == 0 {
		return sampleOutput{}, errors.New("values needs at least one value")
	}
	n, confidence, largest := float64(len(in.Values)), cmp.Or(in.Confidence, 0.9), slices.Max(in.Values)
	mean := stat.Mean(in.Values, nil)
	width := numeric.NormalQuantile((1+confidence)/2) * cmp.Or(in.Sigma, math.NaN()) / math.Sqrt(n)
	out := sampleOutput{mean, stat.MomentAbout(2, in.Values, mean, nil), mean * mean, math.NaN(), math.NaN(),
		mean - width, mean + width, largest, largest / math.Pow(1-confidence, 1/n)}
	if largest < 1 {
		out.PowerMLE, out.PowerMoments = -1/math.Log(stat.GeometricMean(in.Values, nil)), mean/(1-mean)
	}
	return out, nil
}

type cyclesInput struct {
	Up   []float64 `yaml:"up_times" check:"required,positive" help:"length of each spell of work"`
	Down []float64 `yaml:"down_times" check:"required,nonnegative" help:"length of the stop after each"`
}

type cyclesOutput struct {
	Availability float64 `yaml:"availability" help:"share of the time at work: consistent, but not unbiased"`
	StdError     float64 `yaml:"std_error" help:"its standard error, as a ratio of means; null for one cycle"`
}

func availability(in cyclesInput) (cyclesOutput, error) {
	if len(in.Up) != len(in.Down) || len(in.Up) == 0 {
		return cyclesOutput{}, errors.New("up_times and down_times must be equally long, and not empty")
	}
	total := floats.Sum(in.Up) + floats.Sum(in.Down)
	share, n, squares := floats.Sum(in.Up)/total, float64(len(in.Up)), 0.0
	for i, up := range in.Up {
		residual := up - share*(up+in.Down[i])
		squares += residual * residual
	}
	return cyclesOutput{share, math.Sqrt(squares*n/(n-1)) / total}, nil
}

type compareInput struct {
	First  int     `yaml:"failures_1" check:"required,nonnegative" help:"failures in the first group"`
	Second int     `yaml:"failures_2" check:"required,nonnegative" help:"failures in the second"`
	Share  float64 `yaml:"exposure_share" check:"required,fraction" help:"the first group's share of the running time"`
}

type compareOutput struct {
	Higher   float64 `yaml:"p_first_higher" help:"one-sided p-value, small if the first group fails more often"`
	Lower    float64 `yaml:"p_first_lower" help:"one-sided p-value, small if it fails less often"`
	TwoSided float64 `yaml:"p_two_sided" help:"twice the smaller, at most 1"`
}

func compareRates(in compareInput) (compareOutput, error) {
	n := in.First + in.Second
	higher, lower := atLeast(in.First, n, in.Share), atLeast(in.Second, n, 1-in.Share)
	return compareOutput{higher, lower, min(2*min(higher, lower), 1)}, nil
}

type biasInput struct {
	Units    int     `yaml:"units" check:"required,min=2,max=1000" help:"exponential units on test"`
	AgeRatio float64 `yaml:"age_ratio" check:"required,positive,max=1000" help:"age at which the test ends, over the mean life"`
}

type biasOutput struct {
	Rate         float64 `yaml:"rate_mle" help:"mean of failures/exposure, over the true rate"`
	RateLessOne  float64 `yaml:"rate_less_one" help:"the same with one failure fewer, as a failure-stopped test would have it"`
	MeanLifeBias float64 `yaml:"mean_life_mle" help:"mean of exposure/failures when there is a failure, over the true mean life"`
}

// timeCensoredBias takes the mean life as 1. It writes 1/S as the integral of exp(−u·S)
// over u, under which the units' exposures are independent.
func timeCensoredBias(in biasInput) (biasOutput, error) {
	n, x := float64(in.Units), in.AgeRatio
	// overExposure integrates a function of one unit's E exp(−u·exposure), in the parts due
	// to its failing and its surviving.
	overExposure := func(f func(failed, survived float64) float64) float64 {
		unit := 1 / (n * -math.Expm1(-x))
		return numeric.Integrate(func(u float64) float64 {
			return f(-math.Expm1(-(1+u)*x)/(1+u), math.Exp(-(1+u)*x))
		}, 0, unit, 10*unit, 100*unit, math.Inf(1))
	}
	rate := overExposure(func(failed, survived float64) float64 { return n * failed * math.Pow(failed+survived, n-1) })
	some := overExposure(func(failed, survived float64) float64 { return math.Pow(failed+survived, n) - math.Pow(survived, n) })
	fails, mean := -math.Expm1(-x), 0.0
	for d := 1; d <= in.Units; d++ {
		mean += binomial(d, in.Units, fails) * (1 - x/math.Expm1(x) + float64(in.Units-d)*x/float64(d))
	}
	return biasOutput{rate, rate - some, mean / -math.Expm1(-n*x)}, nil
}
