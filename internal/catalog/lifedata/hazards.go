package lifedata

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type mission struct {
	Time float64 `yaml:"time" check:"required,positive" help:"age to be reached"`
}

type survival struct {
	Reliability float64 `yaml:"reliability" help:"chance of reaching the age"`
}

type lifetimeInput struct {
	Life    catalog.Law `yaml:"life" check:"required" help:"law of the life"`
	Age     float64     `yaml:"age" check:"nonnegative" help:"present age; default 0"`
	Further float64     `yaml:"further" check:"nonnegative" help:"a further time to be survived; default 0"`
}

type lifetimeOutput struct {
	Survival    survival `yaml:",inline"`
	Hazard      float64  `yaml:"hazard" help:"failure rate at that age"`
	Conditional float64  `yaml:"further_reliability" help:"chance that a unit of that age lasts the further time"`
	Fails       float64  `yaml:"failure_probability" help:"chance that it does not"`
	Mean        float64  `yaml:"mean_life" help:"mean life from new; null if infinite"`
	Remaining   float64  `yaml:"mean_remaining_life" help:"mean life left at that age"`
	B10         float64  `yaml:"b10_life" help:"age by which a tenth have failed"`
}

func lifetime(in lifetimeInput) (lifetimeOutput, error) {
	d := in.Life.Distribution
	if math.IsInf(d.LogSurvival(in.Age), -1) {
		return lifetimeOutput{}, errors.New("no unit with this life reaches that age")
	}
	left := life.Residual{Of: d, Age: in.Age}
	return lifetimeOutput{survival{life.Survival(d, in.Age)}, life.Hazard(d, in.Age),
		life.Survival(left, in.Further), life.CDF(left, in.Further), life.Mean(d), life.Mean(left), d.Quantile(0.1)}, nil
}

type rampInput struct {
	Rate    float64 `yaml:"shock_rate" check:"required,positive" help:"rate of shocks"`
	Age     float64 `yaml:"ramp_age" check:"required,positive" help:"age from which every shock does damage"`
	Power   float64 `yaml:"ramp_power" check:"required,nonnegative" help:"before then, the chance is (age/ramp_age) to this power"`
	Fatal   int     `yaml:"fatal_damage" check:"positive" help:"number of the damaging shock that kills; default 1"`
	Mission mission `yaml:",inline"`
}

func shockRamp(in rampInput) (survival, error) {
	ramp := min(in.Mission.Time, in.Age)
	damage := in.Rate * (ramp*math.Pow(ramp/in.Age, in.Power)/(in.Power+1) + in.Mission.Time - ramp)
	return survival{fewerThan(cmp.Or(in.Fatal, 1), damage)}, nil
}

type shockRenewalInput struct {
	Gap     catalog.Law `yaml:"gap" check:"required" help:"law of the time between shocks"`
	Kill    float64     `yaml:"kill_probability" check:"required,positive,probability" help:"chance that a shock is fatal"`
	Mission mission     `yaml:",inline"`
}

type shockRenewalOutput struct {
	Survival survival `yaml:",inline"`
	Mean     float64  `yaml:"mean_life" help:"mean time to the fatal shock"`
}

func shockRenewal(in shockRenewalInput) (shockRenewalOutput, error) {
	gap := in.Gap.Distribution
	counts := renewal.Counts(gap, gap, in.Mission.Time)
	if counts == nil {
		return shockRenewalOutput{}, errors.New("too many shocks come in that time to count; by then the life is close to exponential")
	}
	survives := 0.0
	for _, chance := range slices.Backward(counts) {
		survives = survives*(1-in.Kill) + chance
	}
	return shockRenewalOutput{survival{survives}, life.Mean(gap) / in.Kill}, nil
}

type wearInput struct {
	Rate    float64 `yaml:"blow_rate" check:"required,positive" help:"rate of blows"`
	Depth   float64 `yaml:"depth" check:"required,positive" help:"depth of the coating"`
	Chip    float64 `yaml:"mean_chip" check:"required,positive" help:"mean depth that a blow takes off"`
	Mission mission `yaml:",inline"`
}

type wearOutput struct {
	Survival survival `yaml:",inline"`
	Normal   float64  `yaml:"reliability_normal" help:"the same by the normal approximation"`
}

func chippingWear(in wearInput) (wearOutput, error) {
	blows, chips := in.Rate*in.Mission.Time, in.Depth/in.Chip
	if blows > 1e7 {
		return wearOutput{}, errors.New("blow_rate × time must be at most 1e7")
	}
	sum, reach := poisson(0, blows), 10*math.Sqrt(blows)+30
	for n := int(max(1, blows-reach)); float64(n) < blows+reach; n++ {
		sum += poisson(n, blows) * numeric.GammaP(float64(n), chips)
	}
	return wearOutput{survival{min(sum, 1)}, numeric.NormalCDF((chips - blows) / math.Sqrt(2*blows))}, nil
}

type competingInput struct {
	Lives   []catalog.Law `yaml:"lives" check:"required" help:"the life under each cause, were it the only one"`
	Mission mission       `yaml:",inline"`
}

type competingOutput struct {
	Survival  survival  `yaml:",inline"`
	Incidence []float64 `yaml:"incidence" help:"chance of having failed by then from each cause"`
}

func competingRisks(in competingInput) (out competingOutput, err error) {
	causes := catalog.Competing(in.Lives)
	for i := range causes {
		out.Incidence = append(out.Incidence, causes.Incidence(i, in.Mission.Time))
	}
	out.Survival.Reliability = life.Survival(causes, in.Mission.Time)
	return out, nil
}

type boundInput struct {
	Age         float64 `yaml:"known_age" check:"required,positive" help:"an age at which the reliability is known"`
	Reliability float64 `yaml:"known_reliability" check:"required,fraction" help:"the reliability there"`
	Mission     mission `yaml:",inline"`
}

type bounds struct {
	Low  float64 `yaml:"reliability_low" help:"least possible chance of reaching the age"`
	High float64 `yaml:"reliability_high" help:"greatest possible chance"`
}

func ageingBound(in boundInput) (bounds, error) {
	exponential := math.Pow(in.Reliability, in.Mission.Time/in.Age)
	switch {
	case in.Mission.Time < in.Age:
		return bounds{exponential, 1}, nil
	case in.Mission.Time > in.Age:
		return bounds{0, exponential}, nil
	}
	return bounds{exponential, exponential}, nil
}

type seriesBoundsInput struct {
	Means   []float64 `yaml:"mean_lives" check:"required,positive" help:"mean life of each part; the lower bound is 0 unless the time is below them all"`
	Hazards []float64 `yaml:"initial_hazards" check:"required,nonnegative" help:"hazard of each part when new"`
	Mission mission   `yaml:",inline"`
}

func ageingSeriesBounds(in seriesBoundsInput) (bounds, error) {
	if len(in.Means) != len(in.Hazards) {
		return bounds{}, errors.New("mean_lives and initial_hazards must be equally long")
	}
	t, low := in.Mission.Time, 1.0
	for i, mean := range in.Means {
		if in.Hazards[i]*mean > 1+1e-9 {
			return bounds{}, errors.New("a rising hazard cannot start above 1 over the mean life")
		}
		if low *= math.Exp(-t / mean); t >= mean {
			low = 0
		}
	}
	return bounds{low, math.Exp(-t * floats.Sum(in.Hazards))}, nil
}
