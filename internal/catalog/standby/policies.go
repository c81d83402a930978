package standby

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/twounit"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type maintainedInput struct {
	Units       units       `yaml:",inline"`
	Maintenance catalog.Law `yaml:"maintenance" check:"required" help:"time that preventive maintenance takes"`
	Age         *float64    `yaml:"age" check:"nonnegative" help:"a maintenance age to evaluate"`
}

type underAge struct {
	Age               float64 `yaml:"age"`
	MeanTimeToFailure float64 `yaml:"mean_time_to_failure"`
	Unavailability    float64 `yaml:"unavailability"`
	OutageRate        float64 `yaml:"outage_rate"`
}

type maintainedOutput struct {
	MostAvailable underAge  `yaml:"most_available" help:"the age of least unavailability, null for never, with its mean time to failure, unavailability and outage rate"`
	LongestLived  underAge  `yaml:"longest_lived" help:"the same for the age of longest mean time to failure"`
	Never         underAge  `yaml:"never" help:"the same with no maintenance"`
	At            *underAge `yaml:"at_age" help:"the same at the age given"`
}

func maintained(in maintainedInput) (out maintainedOutput, err error) {
	pair, err := twounit.New(in.Units.Life.Distribution, in.Units.Repair.Distribution, in.Maintenance.Distribution)
	if err != nil {
		return out, err
	}
	under := func(age float64) underAge {
		f := pair.At(age)
		return underAge{age, f.MeanTimeToFailure, f.Unavailability, f.Outages}
	}
	out = maintainedOutput{MostAvailable: under(pair.MostAvailable()), LongestLived: under(pair.LongestLived()), Never: under(math.Inf(1))}
	if in.Age != nil {
		out.At = new(under(*in.Age))
	}
	return out, nil
}

type replacedInput struct {
	Life catalog.Law `yaml:"life" check:"required" help:"life of each unit"`
	None float64     `yaml:"cost_none_failed" check:"required,positive" help:"cost of replacing the pair with both units good"`
	One  float64     `yaml:"cost_one_failed" check:"required,positive" help:"cost with one failed"`
	Both float64     `yaml:"cost_both_failed" check:"required,positive" help:"cost with both failed"`
	Age  *float64    `yaml:"age" check:"positive" help:"a replacement age to evaluate"`
}

type policy struct {
	BestAge  float64  `yaml:"best_age"`
	CostRate float64  `yaml:"cost_rate"`
	AtAge    *float64 `yaml:"cost_rate_at_age"`
}

type replacedOutput struct {
	BothFail    policy `yaml:"age_or_both_fail" help:"best age, null for never, and cost rates, replacing at the age or once both have failed"`
	OneFails    policy `yaml:"age_or_one_fails" help:"the same, replacing at the age or at the first failure"`
	AgeAndFault policy `yaml:"age_and_one_failed" help:"the same, replacing once the age has passed and one has failed, or once both have"`
}

func replaced(in replacedInput) (out replacedOutput, err error) {
	d := in.Life.Distribution
	if err := twounit.CheckMeans(d); err != nil {
		return out, err
	}
	scales := twounit.ScalesOf(d)
	first := func(t float64) float64 { return scales.Integral(product(survival(d), survival(d)), 0, t) }
	last := func(t float64) float64 { return 2*d.LimitedMean(t) - first(t) }
	firstMean := first(math.Inf(1))
	best := func(rate func(t, failed, good float64) float64) (p policy) {
		at := func(t float64) float64 { return rate(t, life.CDF(d, t), life.Survival(d, t)) }
		hi := d.Quantile(0.9999)
		p.BestAge, p.CostRate = numeric.BestInterval(at, numeric.Search{Lo: max(d.Quantile(0.001), 1e-9*hi), Hi: hi, Never: at(math.Inf(1))})
		if in.Age != nil {
			p.AtAge = new(at(*in.Age))
		}
		return p
	}
	return replacedOutput{
		best(func(t, f, s float64) float64 { return (in.Both*f*f + 2*in.One*f*s + in.None*s*s) / last(t) }),
		best(func(t, f, s float64) float64 { return (in.One*f*(1+s) + in.None*s*s) / first(t) }),
		best(func(t, f, s float64) float64 {
			return (in.Both*f*f + in.One*s*(1+f)) / (last(t) + firstMean - first(t))
		}),
	}, nil
}
