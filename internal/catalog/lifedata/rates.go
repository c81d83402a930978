package lifedata

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/estimate/umvue"
)

// question is what is asked of a test of exponential lives.
type question struct {
	Time       float64 `yaml:"time" check:"required,nonnegative" help:"running time to be survived"`
	Count      int     `yaml:"count" check:"nonnegative" help:"number of failures in that time whose chance is wanted; default 0"`
	Confidence float64 `yaml:"confidence" check:"fraction" help:"level of the two-sided intervals; default 0.9"`
}

type rateEstimates struct {
	Exposure           float64 `yaml:"exposure" help:"running time of all the units together"`
	RateMLE            float64 `yaml:"rate_mle" help:"failures over exposure"`
	RateUMVUE          float64 `yaml:"rate_umvue" help:"unbiased failure rate"`
	RateLow            float64 `yaml:"rate_low" help:"exact lower bound of the rate"`
	RateHigh           float64 `yaml:"rate_high" help:"exact upper bound of the rate"`
	MeanUMVUE          float64 `yaml:"mean_life_umvue" help:"unbiased mean life; null where the exposure had a limit, as none then exists"`
	MeanNearlyUnbiased float64 `yaml:"mean_life_nearly_unbiased" help:"mean life that is low, on average, by exp(−rate × the limit on exposure)"`
	ReliabilityMLE     float64 `yaml:"reliability_mle" help:"chance of no failure in the time, at rate_mle"`
	ReliabilityUMVUE   float64 `yaml:"reliability_umvue" help:"the same, unbiased; null if the time reaches the limit on exposure"`
	CountUMVUE         float64 `yaml:"count_probability_umvue" help:"unbiased chance of exactly count failures in the time"`
}

func (q question) answer(test record) rateEstimates {
	rate := test.failures / test.Exposure()
	low, high := test.RateInterval(cmp.Or(q.Confidence, 0.9))
	return rateEstimates{test.Exposure(), rate, test.Rate(), low, high, test.Mean(), test.nearlyUnbiasedMean(),
		math.Exp(-rate * q.Time), test.Reliability(q.Time), test.probability(q.Count, q.Time)}
}

type fixedExposureInput struct {
	Failures int      `yaml:"failures" check:"required,nonnegative" help:"failures seen"`
	Exposure float64  `yaml:"exposure" check:"required,positive" help:"running time of all the units together"`
	Question question `yaml:",inline"`
}

func fixedExposure(in fixedExposureInput) (rateEstimates, error) {
	return in.Question.answer(stoppedAtExposure(in.Failures, in.Exposure)), nil
}

type failureStoppedInput struct {
	Scheme   string    `yaml:"scheme" check:"required,oneof=not_replaced|replaced|one_by_one" help:"units run together and are not_replaced or replaced on failing, or run one_by_one"`
	Units    int       `yaml:"units" check:"required,positive" help:"units on test; for one_by_one, the number used"`
	Times    []float64 `yaml:"failure_times" check:"required,positive" help:"times of the failures from the start; for one_by_one, the ages at failure"`
	Cutoff   float64   `yaml:"cutoff" check:"positive" help:"for one_by_one, the age at which a unit is withdrawn"`
	Question question  `yaml:",inline"`
}

func failureStopped(in failureStoppedInput) (rateEstimates, error) {
	r, units := len(in.Times), float64(in.Units)
	if r == 0 {
		return rateEstimates{}, errors.New("failure_times needs at least one time")
	}
	last, survivors := slices.Max(in.Times), units-float64(r)
	exposure := floats.Sum(in.Times) + survivors*cmp.Or(in.Cutoff, last)
	switch {
	case in.Cutoff > 0 && in.Scheme != "one_by_one":
		return rateEstimates{}, errors.New("cutoff belongs to the scheme one_by_one")
	case in.Scheme == "replaced":
		exposure = units * last
	case survivors < 0:
		return rateEstimates{}, errors.New("there are more failure_times than units")
	case in.Scheme == "one_by_one" && in.Cutoff < last && (survivors > 0 || in.Cutoff > 0):
		return rateEstimates{}, errors.New("one_by_one needs a cutoff that no failure time exceeds")
	}
	return in.Question.answer(stoppedAtFailure(r, exposure)), nil
}

type hybridInput struct {
	Failures  int       `yaml:"stop_failures" check:"required,min=2" help:"failures at which the test was to stop"`
	Exposure  float64   `yaml:"stop_exposure" check:"required,positive" help:"running time of all the units together at which it was to stop"`
	Exposures []float64 `yaml:"failure_exposures" check:"positive" help:"running time so far at each failure; leave out if there was none"`
	Question  question  `yaml:",inline"`
}

func hybridTest(in hybridInput) (rateEstimates, error) {
	n, last := len(in.Exposures), slices.Max(append(in.Exposures, 0))
	if n > in.Failures || last > in.Exposure {
		return rateEstimates{}, errors.New("failure_exposures go on after the test was to stop")
	}
	return in.Question.answer(stoppedAtEither(n, last, umvue.Limits{Failures: in.Failures, Exposure: in.Exposure})), nil
}

type stopRule struct {
	Stop string `yaml:"stop" check:"required,oneof=exposure|failure" help:"what was fixed in advance: the exposure, or the failure at which to stop"`
}

func (s stopRule) test(failures int, exposure float64) (record, error) {
	switch {
	case s.Stop == "exposure":
		return stoppedAtExposure(failures, exposure), nil
	case failures == 0:
		return record{}, errors.New("a test that stopped at a failure has at least one")
	}
	return stoppedAtFailure(failures, exposure), nil
}

type likePartsInput struct {
	Rule     stopRule `yaml:",inline"`
	Failures int      `yaml:"failures" check:"required,nonnegative,max=1000000" help:"failures in the test"`
	Exposure float64  `yaml:"exposure" check:"required,positive" help:"running time in the test"`
	Units    int      `yaml:"units" check:"required,positive,max=1000" help:"parts in the system"`
	Time     float64  `yaml:"time" check:"required,nonnegative" help:"length of the mission"`
}

type likePartsOutput struct {
	Series   float64 `yaml:"series" help:"reliability if all are needed; null where no estimator is unbiased"`
	Parallel float64 `yaml:"parallel" help:"reliability if all run and one is enough"`
	Standby  float64 `yaml:"standby" help:"reliability if they are used in turn"`
}

var errLongMission = errors.New("no estimator is unbiased for a mission as long as an exposure that was fixed in advance")

func likeParts(in likePartsInput) (likePartsOutput, error) {
	test, err := in.Rule.test(in.Failures, in.Exposure)
	if err != nil {
		return likePartsOutput{}, err
	}
	if !test.reaches(in.Time) {
		return likePartsOutput{}, errLongMission
	}
	return likePartsOutput{test.series(in.Units, in.Time), test.parallel(in.Units, in.Time), test.standby(in.Units, in.Time)}, nil
}

type unlikeSeriesInput struct {
	Rule      stopRule  `yaml:",inline"`
	Failures  []int     `yaml:"failures" check:"required,nonnegative" help:"failures in each part's test"`
	Exposures []float64 `yaml:"exposures" check:"required,positive" help:"running time in each part's test"`
	Time      float64   `yaml:"time" check:"required,nonnegative" help:"length of the mission"`
}

type unbiasedReliability struct {
	Reliability float64 `yaml:"reliability_umvue" help:"unbiased chance of no failure; null where no estimator is unbiased"`
}

func unlikeSeries(in unlikeSeriesInput) (out unbiasedReliability, err error) {
	if len(in.Failures) != len(in.Exposures) {
		return out, errors.New("failures and exposures must be equally long")
	}
	out.Reliability = 1 // the tests are independent, so the product is unbiased
	for i, failures := range in.Failures {
		test, err := in.Rule.test(failures, in.Exposures[i])
		if err != nil {
			return out, err
		}
		out.Reliability *= test.Reliability(in.Time)
	}
	if math.IsNaN(out.Reliability) {
		return out, errLongMission
	}
	return out, nil
}

type causeRatesInput struct {
	Failures []int   `yaml:"failures" check:"required,nonnegative" help:"failures from each cause"`
	Exposure float64 `yaml:"exposure" check:"required,positive" help:"sum of the lives"`
}

type causeRatesOutput struct {
	MLE   []float64 `yaml:"rates_mle" help:"each cause's failures over the exposure"`
	UMVUE []float64 `yaml:"rates_umvue" help:"unbiased rates; null with under two failures in all"`
}

func causeRates(in causeRatesInput) (out causeRatesOutput, err error) {
	total := 0
	for _, n := range in.Failures {
		total += n
	}
	for _, n := range in.Failures {
		out.MLE = append(out.MLE, float64(n)/in.Exposure)
		out.UMVUE = append(out.UMVUE, stoppedAtFailure(total, in.Exposure).causeRate(n))
	}
	return out, nil
}

type powerLawInput struct {
	Failures int     `yaml:"failures" check:"required,nonnegative" help:"failures seen"`
	Watched  float64 `yaml:"watched" check:"required,positive" help:"age to which the system was watched from new, fixed in advance"`
	Shape    float64 `yaml:"shape" check:"required,positive" help:"known power of age to which the expected failures are proportional"`
	Time     float64 `yaml:"time" check:"required,nonnegative" help:"age to be reached, below watched"`
}

type powerLawOutput struct {
	Unbiased     unbiasedReliability `yaml:",inline"`
	Conservative float64             `yaml:"reliability_conservative" help:"the estimate at shape 1, which errs low for any system whose mean rate rises"`
	MeanRate     float64             `yaml:"mean_rate" help:"unbiased rate averaged over the ages watched, not the rate now"`
}

// powerLawReliability is (1 − (time/watched)^shape)^failures: on the clock of age^shape the
// failures come at a constant rate. If the true shape is larger, the estimate errs low.
func powerLawReliability(in powerLawInput) (powerLawOutput, error) {
	at := func(shape float64) float64 {
		return umvue.FixedExposure(in.Failures, 1).Reliability(math.Pow(in.Time/in.Watched, shape))
	}
	return powerLawOutput{unbiasedReliability{at(in.Shape)}, at(1), float64(in.Failures) / in.Watched}, nil
}

type minimalRepairInput struct {
	Units    int `yaml:"units" check:"required,min=2" help:"new units that ran to the age"`
	Failures int `yaml:"failures" check:"required,nonnegative" help:"their failures in all, each mended without changing the hazard"`
}

// minimalRepair is (1 − 1/units)^failures: each unit's count is Poisson, with the cumulative
// hazard as its mean.
func minimalRepair(in minimalRepairInput) (unbiasedReliability, error) {
	return unbiasedReliability{umvue.FixedExposure(in.Failures, float64(in.Units)).Reliability(1)}, nil
}
