package software

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/growthfit"
	"github.com/pitstop-reliability/pitstop/internal/maths/growthmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/growth"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

type faultsIn struct {
	Faults    float64 `yaml:"faults" check:"required,positive" help:"faults at the start of testing"`
	Detection float64 `yaml:"detection_rate" check:"required,positive" help:"rate at which each fault is found"`
}

type growthIn struct {
	GoelOkumoto *faultsIn `yaml:"goel_okumoto" help:"the exponential curve: faults, detection_rate"`
	DelayedS    *faultsIn `yaml:"delayed_s" help:"faults, detection_rate"`
	InflectionS *struct {
		Faults     float64 `yaml:"faults" check:"required,positive"`
		Detection  float64 `yaml:"detection_rate" check:"required,positive"`
		Inflection float64 `yaml:"inflection" check:"required,nonnegative"`
	} `yaml:"inflection_s" help:"faults, detection_rate, inflection"`
	TwoClass *struct {
		Easy faultsIn `yaml:"easy" check:"required"`
		Hard faultsIn `yaml:"hard" check:"required"`
	} `yaml:"two_class" help:"the modified exponential curve: easy and hard, each with faults and detection_rate"`
	TestingEffort *struct {
		Faults    float64 `yaml:"faults" check:"required,positive"`
		Detection float64 `yaml:"detection_rate" check:"required,positive"`
		Effort    float64 `yaml:"effort" check:"required,positive"`
		Shape     float64 `yaml:"shape" check:"required,positive"`
		Scale     float64 `yaml:"scale" check:"required,positive"`
	} `yaml:"testing_effort" help:"faults, detection_rate for each unit of effort, the whole effort, and the Weibull shape and scale of its spending"`
	TestingDomain *struct {
		Faults    float64 `yaml:"faults" check:"required,positive"`
		Detection float64 `yaml:"detection_rate" check:"required,positive"`
		Spread    float64 `yaml:"spread_rate" check:"required,positive"`
	} `yaml:"testing_domain" help:"faults, detection_rate, spread_rate"`
	LogarithmicPoisson *struct {
		Initial float64 `yaml:"rate" check:"required,positive"`
		Decay   float64 `yaml:"decay" check:"required,positive"`
	} `yaml:"logarithmic_poisson" help:"rate at time 0, and its decay with each failure"`
	Introduced float64 `yaml:"introduced_rate" check:"nonnegative" help:"steady rate of failures from faults that debugging brings in"`
	Time       float64 `yaml:"time" check:"required,nonnegative" help:"testing so far"`
	Mission    float64 `yaml:"mission" check:"required,nonnegative" help:"further time, for the reliability"`
}

type growthOut struct {
	Failures       float64 `yaml:"expected_failures" help:"by the time"`
	Rate           float64 `yaml:"failure_rate" help:"at the time"`
	Remaining      float64 `yaml:"remaining_faults" help:"of those at the start; null where they have no end"`
	Reliability    float64 `yaml:"reliability" help:"chance of no failure in the mission"`
	MTBF           float64 `yaml:"instantaneous_mtbf" help:"1 over the failure rate"`
	CumulativeMTBF float64 `yaml:"cumulative_mtbf" help:"the time over the failures expected"`
	MeanTimeToNext float64 `yaml:"mean_time_to_failure" help:"from the time on; null where another failure may never come"`
}

func (in growthIn) curves() (given []growth.Curve) {
	if c := in.GoelOkumoto; c != nil {
		given = append(given, growth.GoelOkumoto(*c))
	}
	if c := in.DelayedS; c != nil {
		given = append(given, growth.DelayedS(*c))
	}
	if c := in.InflectionS; c != nil {
		given = append(given, growthmath.InflectionS(*c))
	}
	if c := in.TwoClass; c != nil {
		given = append(given, growthmath.TwoClass{Easy: growth.GoelOkumoto(c.Easy), Hard: growth.GoelOkumoto(c.Hard)})
	}
	if c := in.TestingEffort; c != nil {
		given = append(given, growthmath.TestingEffort(*c))
	}
	if c := in.TestingDomain; c != nil {
		given = append(given, growthmath.TestingDomain(*c))
	}
	if c := in.LogarithmicPoisson; c != nil {
		given = append(given, growthmath.LogarithmicPoisson(*c))
	}
	return given
}

func poissonGrowth(in growthIn) (growthOut, error) {
	given := in.curves()
	if len(given) != 1 {
		return growthOut{}, errors.New("give exactly one curve, such as goel_okumoto")
	}
	curve := growthmath.Introduced{Inherent: given[0], Steady: in.Introduced}
	ahead := growthmath.Poisson{Curve: curve}.Ahead(repair.Record{End: in.Time})
	survival := func(x float64) float64 { return math.Exp(-ahead.Mean(x)) }
	out := growthOut{
		Failures: curve.Mean(in.Time), Rate: ahead.Rate(0), Remaining: ahead.Remaining(0), Reliability: survival(in.Mission),
		MTBF: 1 / ahead.Rate(0), CumulativeMTBF: in.Time / curve.Mean(in.Time), MeanTimeToNext: math.Inf(1),
	}
	if in.Introduced > 0 {
		first := numeric.RisingRoot(func(x float64) float64 { return ahead.Mean(x) - 1 }, 1/in.Introduced)
		out.MeanTimeToNext = numeric.Integrate(survival, slices.Concat([]float64{0}, numeric.Geometric(first, 50/in.Introduced, 8))...)
	} else if c := in.LogarithmicPoisson; c != nil && c.Decay < 1 {
		out.MeanTimeToNext = out.MTBF / (1 - c.Decay)
	}
	return out, nil
}

type fitIn struct {
	Curve      string    `yaml:"curve" check:"required" help:"a variant of the growth family, such as goel_okumoto or delayed_s"`
	Times      []float64 `yaml:"times" check:"positive" help:"of the failures, from the start of testing"`
	End        float64   `yaml:"end" check:"positive" help:"of testing; by default the last failure"`
	Counts     []int     `yaml:"counts" check:"nonnegative" help:"failures in each period of length 1, in place of times"`
	Confidence float64   `yaml:"confidence" check:"fraction" help:"of the intervals; default 0.9"`
}

type parameterOut struct {
	Name     string  `yaml:"name"`
	Estimate float64 `yaml:"estimate"`
	StdError float64 `yaml:"std_error"`
	Low      float64 `yaml:"low"`
	High     float64 `yaml:"high"`
}

type fitOut struct {
	Status        estimate.Status `yaml:"status" help:"ok, boundary, no_maximum, too_few_events or failed"`
	Parameters    []parameterOut  `yaml:"parameters" help:"estimates, with likelihood-ratio intervals"`
	LogLikelihood float64         `yaml:"log_likelihood" help:"at the estimates"`
	Remaining     float64         `yaml:"remaining_faults" help:"at the end of testing"`
}

func (in fitIn) record() (repair.Record, error) {
	if (len(in.Times) > 0) == (len(in.Counts) > 0) || len(in.Counts) > 0 && in.End > 0 {
		return repair.Record{}, errors.New("give either times, with any end, or counts")
	}
	r := repair.Record{End: float64(len(in.Counts)), Failures: slices.Sorted(slices.Values(in.Times))}
	for i, n := range in.Counts {
		r.Counts = append(r.Counts, repair.Count{Start: float64(i), End: float64(i + 1), Failures: n})
	}
	if len(in.Times) > 0 {
		if r.End = max(slices.Max(in.Times), in.End); in.End > 0 && in.End < r.End {
			return r, errors.New("a failure comes after the end")
		}
	}
	return r, nil
}

func fitGrowth(in fitIn) (fitOut, error) {
	variant := growthfit.Variant(in.Curve)
	if !slices.Contains(growthfit.Variants(), variant) {
		return fitOut{}, fmt.Errorf("curve must be one of %v", growthfit.Variants())
	}
	record, err := in.record()
	if err != nil {
		return fitOut{}, err
	}
	fit := growthfit.Fit([]repair.Record{record}, variant, estimate.Options{Confidence: in.Confidence})
	out := fitOut{Status: fit.Status, LogLikelihood: fit.LogLikelihood, Remaining: math.NaN()}
	if fit.Usable() {
		for _, p := range fit.Parameters {
			out.Parameters = append(out.Parameters, parameterOut{p.Name, p.Estimate, p.StdError, p.Low, p.High})
		}
		out.Remaining = variant.Model(fit.Values()).Ahead(record).Remaining(0)
	}
	return out, nil
}

type trendIn struct {
	Faults   float64 `yaml:"faults" check:"required,positive" help:"the number that the curve rises to"`
	Logistic *struct {
		Odds float64 `yaml:"odds" check:"required,positive"`
		Rate float64 `yaml:"rate" check:"required,positive"`
	} `yaml:"logistic" help:"faults/(1 + odds·exp(−rate·t))"`
	Gompertz *struct {
		Start float64 `yaml:"start" check:"required,fraction"`
		Ratio float64 `yaml:"ratio" check:"required,fraction"`
	} `yaml:"gompertz" help:"faults·start^(ratio^t)"`
	Time float64 `yaml:"time" check:"required,nonnegative" help:"testing so far"`
}

type trendOut struct {
	Found     float64 `yaml:"faults_found" help:"by the time"`
	Remaining float64 `yaml:"remaining_faults" help:"at the time"`
}

func trendCurve(in trendIn) (trendOut, error) {
	var share float64
	switch l, g := in.Logistic, in.Gompertz; {
	case (l == nil) == (g == nil):
		return trendOut{}, errors.New("give either logistic or gompertz")
	case l != nil:
		share = 1 / (1 + l.Odds*math.Exp(-l.Rate*in.Time))
	default:
		share = math.Pow(g.Start, math.Pow(g.Ratio, in.Time))
	}
	return trendOut{in.Faults * share, in.Faults * (1 - share)}, nil
}
