// Package growthfit fits models of reliability growth to the times at which a
// system under test failed, or to its counts of failures.
package growthfit

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/growthmath"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/growth"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// Variant names a model.
type Variant string

// The variants, each with its parameters.
const (
	// NoGrowth has a constant rate.
	NoGrowth Variant = "no_growth"
	// GoelOkumoto has faults and detection_rate.
	GoelOkumoto Variant = "goel_okumoto"
	// DelayedS has faults and detection_rate.
	DelayedS Variant = "delayed_s"
	// InflectionS has faults, detection_rate and inflection.
	InflectionS Variant = "inflection_s"
	// LogarithmicPoisson has rate, at time 0, and decay.
	LogarithmicPoisson Variant = "logarithmic_poisson"
	// TwoClass has faults, detection_rate (of easy faults), hard_share, and
	// hard_ratio: the detection rate of hard faults over that of easy ones.
	TwoClass Variant = "two_class"
	// TestingDomain has faults, detection_rate and spread_ratio: the slower of its two
	// rates over the faster, which is taken to be the spread of the tests.
	TestingDomain Variant = "testing_domain"
	// TestingEffort has faults; effort, the whole of it times the detection rate; and
	// the shape and scale of its spending.
	TestingEffort Variant = "testing_effort"
	// IntroducedExponential is Goel-Okumoto with an introduced_rate.
	IntroducedExponential Variant = "introduced_exponential"
	// IntroducedDelayedS is the delayed S with an introduced_rate.
	IntroducedDelayedS Variant = "introduced_delayed_s"
	// JelinskiMoranda has remaining_faults and detection_rate. It needs the exact
	// failure times of one system, watched from the start.
	JelinskiMoranda Variant = "jelinski_moranda"
	// Moranda has rate, at time 0, and ratio. It needs the same.
	Moranda Variant = "moranda"
)

// Variants returns every variant.
func Variants() []Variant {
	return []Variant{NoGrowth, GoelOkumoto, DelayedS, InflectionS, LogarithmicPoisson, TwoClass, TestingDomain,
		TestingEffort, IntroducedExponential, IntroducedDelayedS, JelinskiMoranda, Moranda}
}

// Model returns the variant at some values of its parameters, in the order of a
// fit's. It returns nil for an unknown variant or the wrong number of values.
func (v Variant) Model(values []float64) growth.Model {
	switch {
	case len(values) != v.parameters():
		return nil
	case v == JelinskiMoranda:
		return growthmath.JelinskiMoranda{Remaining: values[0], Detection: values[1]}
	case v == Moranda:
		return growthmath.Moranda{Initial: values[0], Ratio: values[1]}
	case slices.Contains(Variants(), v):
		return growthmath.Poisson{Curve: v.curve(values)}
	}
	return nil
}

func (v Variant) parameters() int {
	switch v {
	case NoGrowth:
		return 1
	case InflectionS, TestingDomain, IntroducedExponential, IntroducedDelayedS:
		return 3
	case TwoClass, TestingEffort:
		return 4
	default:
		return 2
	}
}

func (v Variant) curve(x []float64) growth.Curve {
	if v == NoGrowth {
		return growthmath.LogarithmicPoisson{Initial: x[0]}
	}
	plain := growth.GoelOkumoto{Faults: x[0], Detection: x[1]}
	switch v {
	case DelayedS:
		return growth.DelayedS(plain)
	case InflectionS:
		return growthmath.InflectionS{Faults: x[0], Detection: x[1], Inflection: x[2]}
	case LogarithmicPoisson:
		return growthmath.LogarithmicPoisson{Initial: x[0], Decay: x[1]}
	case TwoClass:
		return growthmath.TwoClass{
			Easy: growth.GoelOkumoto{Faults: x[0] * (1 - x[2]), Detection: x[1]},
			Hard: growth.GoelOkumoto{Faults: x[0] * x[2], Detection: x[1] * x[3]},
		}
	case TestingDomain:
		return growthmath.TestingDomain{Faults: x[0], Detection: x[1], Spread: x[1] / x[2]}
	case TestingEffort:
		return growthmath.TestingEffort{Faults: x[0], Detection: 1, Effort: x[1], Shape: x[2], Scale: x[3]}
	case IntroducedExponential:
		return growthmath.Introduced{Inherent: plain, Steady: x[2]}
	case IntroducedDelayedS:
		return growthmath.Introduced{Inherent: growth.DelayedS(plain), Steady: x[2]}
	default:
		return plain
	}
}

// params returns the variant's parameters, started from a sample's scale.
func (v Variant) params(s *recurrent.Sample) []mle.Param {
	found := s.MeanRate() * s.Oldest // by one system
	faults, detection := mle.Param{Name: "faults", Start: 1.2 * found}, mle.Param{Name: "detection_rate", Start: 3 / s.Oldest}
	rate := mle.Param{Name: "rate", Start: 2 * s.MeanRate()}
	fraction := func(name string, start float64) mle.Param {
		return mle.Param{Name: name, Domain: mle.Fraction, Start: start}
	}
	switch v {
	case InflectionS:
		return []mle.Param{faults, detection, {Name: "inflection", Domain: mle.NonNegative, Start: 2}}
	case LogarithmicPoisson:
		return []mle.Param{rate, {Name: "decay", Start: 2 / found}}
	case TwoClass:
		detection.Start *= 4
		return []mle.Param{faults, detection, fraction("hard_share", 0.6), fraction("hard_ratio", 0.1)}
	case TestingDomain:
		return []mle.Param{faults, detection, fraction("spread_ratio", 0.2)}
	case TestingEffort:
		return []mle.Param{faults, {Name: "effort", Start: 2},
			{Name: "shape", Start: 1.5, Likely: mle.Range{Low: 0.7, High: 3}}, {Name: "scale", Start: s.Oldest / 2}}
	case IntroducedExponential, IntroducedDelayedS:
		faults.Start, detection.Start = 0.8*found, 6/s.Oldest
		return []mle.Param{faults, detection, {Name: "introduced_rate", Domain: mle.NonNegative, Start: s.MeanRate() / 5}}
	case JelinskiMoranda:
		return []mle.Param{{Name: "remaining_faults", Domain: mle.NonNegative, Start: 0.2 * found}, detection}
	case Moranda:
		return []mle.Param{rate, fraction("ratio", math.Exp(-2/found))}
	default:
		return []mle.Param{faults, detection}
	}
}

// Fit fits a variant by maximum likelihood. Each record is one system, with time
// counted from the start of its testing. Failures that do not thin out leave most
// variants with no maximum.
func Fit(records []repair.Record, v Variant, o estimate.Options) estimate.Fit {
	s := recurrent.Pool(records)
	problem := mle.Problem{Variant: string(v), Params: v.params(s)}
	switch {
	case !slices.Contains(Variants(), v):
		return mle.Refuse(mle.Problem{Variant: string(v)}, mle.Failed, "there is no such variant")
	case v == NoGrowth:
		problem = s.Homogeneous()
	case v != JelinskiMoranda && v != Moranda:
		problem.LogLikelihood = func(values []float64) float64 { return s.LogLikelihood(v.curve(values)) }
	case len(records) != 1 || records[0].Entry > 0 || len(s.Counts) > 0:
		return mle.Refuse(problem, mle.TooFewEvents, "it needs the exact failure times of one system, watched from the start")
	default:
		problem.LogLikelihood = v.hazardLikelihood(s.Ages, s.Oldest)
	}
	return s.Fit(string(v), problem, o)
}

// hazardLikelihood is that of exponential gaps, whose rate steps down at each failure.
func (v Variant) hazardLikelihood(times []float64, end float64) func([]float64) float64 {
	return func(x []float64) float64 {
		rate := func(found int) float64 {
			if v == Moranda {
				return x[0] * math.Pow(x[1], float64(found))
			}
			return x[1] * (x[0] + float64(len(times)-found))
		}
		sum, last := 0.0, 0.0
		for found, time := range times {
			r := rate(found)
			sum, last = sum+math.Log(r)-r*(time-last), time
		}
		return sum - rate(len(times))*(end-last)
	}
}
