package policies

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/policyvariant"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

type replacingIn struct {
	Unit  `yaml:",inline"`
	Costs `yaml:",inline"`
	Clock `yaml:",inline"`
}

func age(in replacingIn) (Advice, error) {
	p := replacement.Age{Life: in.Life.Distribution, Preventive: in.Preventive, Failure: in.Failure, Period: in.Period}
	return advise(policyvariant.Lift(p.Curve()), p.Best(), in.Interval, in.Period)
}

type discountedIn struct {
	Unit   `yaml:",inline"`
	Costs  `yaml:",inline"`
	Clock  `yaml:",inline"`
	Rate   float64 `yaml:"discount_rate" check:"positive" help:"a cost at time t is worth exp(−rate·t)"`
	Factor float64 `yaml:"discount_factor" check:"fraction" help:"or it is worth factor^t"`
}

type discountedOut struct {
	Best      float64  `yaml:"best_interval" help:"null where no planned work pays"`
	Value     float64  `yaml:"present_value" help:"of all costs, from a new unit, at the best interval"`
	Never     float64  `yaml:"never_present_value" help:"the same with no planned work"`
	Rate      float64  `yaml:"cost_rate" help:"the steady outlay that is worth the present value"`
	Threshold float64  `yaml:"hazard_threshold" help:"what a rising hazard must pass for replacement to pay"`
	Given     *float64 `yaml:"interval_present_value" help:"the present value at the given interval"`
}

func discounted(in discountedIn) (discountedOut, error) {
	if (in.Rate > 0) == (in.Factor > 0) {
		return discountedOut{}, errors.New("give either discount_rate or discount_factor")
	}
	if in.Factor > 0 {
		in.Rate = -math.Log(in.Factor)
	}
	p := replacement.Age{Life: in.Life.Distribution, Preventive: in.Preventive, Failure: in.Failure, Period: in.Period, Discount: in.Rate}
	a, err := advise(policyvariant.Lift(p.Curve()), p.Best(), in.Interval, in.Period)
	out := discountedOut{Best: a.Best, Value: a.Cost / in.Rate, Never: a.Never / in.Rate, Rate: a.Cost}
	interest := in.Rate
	if in.Period > 0 {
		interest = math.Expm1(in.Rate * in.Period)
	}
	out.Threshold = interest * (out.Never + in.Preventive) / max(in.Failure-in.Preventive, 0)
	if a.Given != nil {
		out.Given = new(a.Given.Cost / in.Rate)
	}
	return out, err
}

type availabilityIn struct {
	Unit       `yaml:",inline"`
	Preventive float64 `yaml:"preventive_time" check:"required,positive" help:"mean time that planned maintenance takes"`
	Failure    float64 `yaml:"failure_time" check:"required,positive" help:"mean time that a repair takes"`
}

type availabilityOut struct {
	Best         float64  `yaml:"best_interval" help:"null where no planned work pays"`
	Availability float64  `yaml:"availability" help:"long-run share of time up, at the best interval"`
	Never        float64  `yaml:"never_availability" help:"the same with no planned work"`
	Given        *float64 `yaml:"interval_availability" help:"the same at the given interval"`
}

func availability(in availabilityIn) (availabilityOut, error) {
	a, err := age(replacingIn{Unit: in.Unit, Costs: Costs{in.Preventive, in.Failure}})
	out := availabilityOut{Best: a.Best, Availability: 1 / (1 + a.Cost), Never: 1 / (1 + a.Never)}
	if a.Given != nil {
		out.Given = new(1 / (1 + a.Given.Cost))
	}
	return out, err
}

type continuousIn struct {
	Unit  `yaml:",inline"`
	Costs `yaml:",inline"`
}

func randomAge(in continuousIn) (Advice, error) {
	p := policyvariant.RandomAge{Life: in.Life.Distribution, Preventive: in.Preventive, Failure: in.Failure}
	return advise(p.Curve(), p.Best(), in.Interval, 0)
}

type ratioOut struct {
	Best  float64  `yaml:"best_interval" help:"null where no planned work pays"`
	Ratio float64  `yaml:"cost_ratio" help:"expected cost of a cycle over its length, which is not a long-run rate"`
	Never float64  `yaml:"never_cost_ratio" help:"the same with no planned work"`
	Given *float64 `yaml:"interval_cost_ratio" help:"the same at the given interval"`
}

// costRatio makes least failure·∫₀ᵀdF/t + preventive·S(T)/T. By parts, the integral
// is F(T)/T + ∫₀ᵀF/t².
func costRatio(in continuousIn) (ratioOut, error) {
	d := in.Life.Distribution
	median := d.Quantile(0.5)
	early := 1e-30 * median
	power := math.Log2(life.CDF(d, 2*early) / life.CDF(d, early))
	if power < 1+1e-6 || !(median > 0) {
		return ratioOut{}, errors.New("the expected ratio is infinite, because the density of the life is not 0 at age 0")
	}
	head := 0.0 // the integral up to early, where F is a power of t
	if numeric.Finite(power) {
		head = life.CDF(d, early) / early / (power - 1)
	}
	marks := []float64{math.Log(early), math.Log(d.Quantile(1e-9)), math.Log(median), math.Log(d.Quantile(1 - 1e-9))}
	ratio := func(age float64) float64 {
		end := math.Log(min(age, 1e20*median))
		points := []float64{marks[0]}
		for _, mark := range marks {
			points = append(points, numeric.Clamp(mark, marks[0], end))
		}
		inner := numeric.Integrate(func(u float64) float64 { return life.CDF(d, math.Exp(u)) * math.Exp(-u) }, append(points, end)...)
		return in.Failure*(head+inner) + (in.Failure*life.CDF(d, age)+in.Preventive*life.Survival(d, age))/age
	}
	out := ratioOut{Never: ratio(math.Inf(1))}
	out.Best, out.Ratio = numeric.BestInterval(ratio, numeric.Search{Lo: median / 1e3, Hi: median * 100, Never: out.Never})
	if in.Interval > 0 {
		out.Given = new(ratio(in.Interval))
	}
	if !numeric.Finite(out.Ratio) {
		return out, errOutOfRange
	}
	return out, nil
}

type repairThenReplaceIn struct {
	Unit   `yaml:",inline"`
	Costs  `yaml:",inline"`
	Repair float64  `yaml:"repair_cost" check:"required,positive" help:"cost of a minimal repair"`
	Until  *float64 `yaml:"repair_until" check:"nonnegative" help:"the age t up to which failures are repaired; by default the best"`
}

type repairThenReplaceOut struct {
	Until  float64 `yaml:"repair_until" help:"the age t; null for always"`
	Advice `yaml:",inline"`
}

func repairThenReplace(in repairThenReplaceIn) (repairThenReplaceOut, error) {
	p := policyvariant.RepairThenReplace{Life: in.Life.Distribution, Preventive: in.Preventive, Failure: in.Failure, Repair: in.Repair}
	if in.Until != nil {
		p.RepairUntil = *in.Until
	} else {
		p.RepairUntil, _ = p.BestPair()
	}
	a, err := advise(p.Curve(), p.Best(), in.Interval, 0)
	return repairThenReplaceOut{p.RepairUntil, a}, err
}
