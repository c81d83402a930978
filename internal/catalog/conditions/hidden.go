package conditions

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/sequences"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/models/life"
)

var errNoMean = errors.New("the life must have a finite mean")

// Detection is the output that describes the wait to find a hidden failure.
type Detection struct {
	Detect       float64 `yaml:"time_to_detection" help:"mean time from new until the failure is found"`
	Undetected   float64 `yaml:"undetected_time" help:"mean time for which it lies failed"`
	Tests        float64 `yaml:"tests" help:"mean number of tests"`
	Availability float64 `yaml:"availability" help:"long-run share of time working, if each unit found failed is renewed"`
}

func detection(d life.Distribution, s hidden.Schedule) (Detection, error) {
	if !numeric.Finite(life.Mean(d)) {
		return Detection{}, errNoMean
	}
	c := s.Cycle(d)
	return Detection{c.Length, c.Undetected, c.Tests, 1 - c.Unavailability()}, nil
}

type periodicInput struct {
	Life     catalog.Law `yaml:"life" check:"required" help:"law of the unit's life"`
	Interval float64     `yaml:"interval" check:"required,positive" help:"time between tests"`
}

type scheduleInput struct {
	Life  catalog.Law `yaml:"life" check:"required" help:"law of the unit's life"`
	Times []float64   `yaml:"times" check:"required,positive" help:"rising ages of the tests; the last gap repeats"`
}

type findingInput struct {
	Life              catalog.Law `yaml:"life" check:"required" help:"law of the unit's life"`
	InspectionCost    float64     `yaml:"inspection_cost" check:"nonnegative" help:"cost of a test"`
	DowntimeCost      float64     `yaml:"downtime_cost" check:"nonnegative" help:"cost a time unit of lying failed"`
	FailureCost       float64     `yaml:"failure_cost" check:"nonnegative" help:"cost of renewing a unit found failed"`
	MaxUnavailability float64     `yaml:"max_unavailability" check:"fraction" help:"greatest share of time failed"`
}

type findingOutput struct {
	Interval       float64 `yaml:"best_interval" help:"the cheapest interval within the limit or, with no downtime cost, the longest; null for never"`
	CostRate       float64 `yaml:"cost_rate" help:"its long-run cost a time unit"`
	Unavailability float64 `yaml:"unavailability" help:"its share of time failed"`
}

func failureFinding(in findingInput) (findingOutput, error) {
	d := in.Life.Distribution
	mean := life.Mean(d)
	if !numeric.Finite(mean) {
		return findingOutput{}, errNoMean
	}
	at := func(t float64) findingOutput {
		if math.IsInf(t, 1) {
			return findingOutput{t, in.DowntimeCost, 1}
		}
		c := hidden.Schedule{t}.Cycle(d)
		return findingOutput{t, (in.InspectionCost*c.Tests + in.DowntimeCost*c.Undetected + in.FailureCost) / c.Length, c.Unavailability()}
	}
	longest := math.Inf(1)
	if in.MaxUnavailability > 0 {
		longest = numeric.RisingRoot(func(t float64) float64 { return at(t).Unavailability - in.MaxUnavailability }, mean*in.MaxUnavailability)
	}
	switch {
	case in.DowntimeCost == 0 && in.MaxUnavailability > 0:
		return at(longest), nil
	case in.DowntimeCost == 0 || in.InspectionCost == 0:
		return findingOutput{}, errors.New("give max_unavailability, or both inspection_cost and downtime_cost")
	}
	guess := min(math.Sqrt(2*mean*in.InspectionCost/in.DowntimeCost), mean)
	best, _ := numeric.BestInterval(func(t float64) float64 { return at(min(t, longest)).CostRate },
		numeric.Search{Lo: guess / 10, Hi: 10 * guess, Never: at(longest).CostRate, PerDecade: 40})
	return at(min(best, longest)), nil
}

// SequenceCosts is the input of the models that test one unit until it is found failed.
type SequenceCosts struct {
	Life           catalog.Law `yaml:"life" check:"required" help:"law of the unit's life"`
	InspectionCost float64     `yaml:"inspection_cost" check:"required,positive" help:"cost of a test"`
	DowntimeCost   float64     `yaml:"downtime_cost" check:"required,positive" help:"cost a time unit of lying failed"`
}

type sequenceOutput struct {
	Times []float64 `yaml:"times" help:"ages of the tests"`
	Count int       `yaml:"count" help:"how many are listed"`
	Cost  float64   `yaml:"cost" help:"mean total cost until the failure is found"`
}

type equalRiskOutput struct {
	Chance   float64        `yaml:"find_chance" help:"chance that each test finds a failure"`
	Sequence sequenceOutput `yaml:",inline"`
}

type backwardInput struct {
	SequenceCosts `yaml:",inline"`
	Last          float64 `yaml:"last_time" check:"required,positive" help:"age of the last test, by which nearly every unit has failed"`
	Slack         float64 `yaml:"slack" check:"required,positive" help:"how much the gaps are shrinking there; below inspection_cost over downtime_cost"`
}

func (in SequenceCosts) solve(method func(hidden.Search) hidden.Schedule) (sequenceOutput, error) {
	search := hidden.Search{Life: in.Life.Distribution, TestCost: in.InspectionCost, DowntimeCost: in.DowntimeCost}
	if !numeric.Finite(life.Mean(search.Life)) {
		return sequenceOutput{}, errNoMean
	}
	if search.Life.Quantile(0.01) == search.Life.Quantile(0.99) {
		return sequenceOutput{}, errors.New("the life must be random, not constant")
	}
	times := method(search)
	if len(times) == 0 {
		return sequenceOutput{}, errors.New("this method gives no schedule for that life")
	}
	return sequenceOutput{times, len(times), search.Cost(times)}, nil
}

func optimalSequence(in SequenceCosts) (sequenceOutput, error) {
	best, err := in.solve(hidden.Search.BestSchedule)
	if near, _ := equalRisk(in); err == nil && near.Sequence.Cost < best.Cost*(1-1e-6) {
		err = errors.New("the optimal recurrence fails for this life and these costs: try inspection_kaio_osaki or inspection_munford_shahani")
	}
	return best, err
}

func equalRisk(in SequenceCosts) (out equalRiskOutput, err error) {
	out.Sequence, err = in.solve(func(s hidden.Search) (times hidden.Schedule) {
		times, out.Chance = sequences.MunfordShahani(s)
		return times
	})
	return out, err
}

func backward(in backwardInput) (sequenceOutput, error) {
	if in.Slack >= in.InspectionCost/in.DowntimeCost {
		return sequenceOutput{}, errors.New("slack must be below inspection_cost over downtime_cost")
	}
	if life.Density(in.Life.Distribution, in.Last) == 0 {
		return sequenceOutput{}, errors.New("last_time must be an age at which a unit can fail")
	}
	return in.solve(func(s hidden.Search) hidden.Schedule { return sequences.NakagawaYasui(s, in.Last, in.Slack) })
}

func hiddenEntries() []catalog.Entry {
	const unit = "{life: {weibull: {shape: 2, scale: 400}}, "
	const costs = unit + "inspection_cost: 20, downtime_cost: 1"
	const problems, section = "Epstein and Weissman 2008, problems 8.1.14 and 8.1.15", "Osaki 2002, §3.5"
	return []catalog.Entry{
		catalog.Define(catalog.Info{
			Name: "periodic_inspection", Answers: "how long a hidden failure waits under periodic tests", Source: problems, Example: unit + "interval: 100}",
		}, func(in periodicInput) (Detection, error) {
			return detection(in.Life.Distribution, hidden.Schedule{in.Interval})
		}),
		catalog.Define(catalog.Info{
			Name: "inspection_schedule", Answers: "how long a hidden failure waits under tests at listed ages", Source: problems, Example: unit + "times: [200, 300, 380]}",
		}, func(in scheduleInput) (Detection, error) {
			times, rising := hidden.Schedule(in.Times), len(in.Times) > 0
			for k, age := range times {
				rising = rising && age > times.Age(k)
			}
			if !rising {
				return Detection{}, errors.New("times must list at least one age, in rising order")
			}
			return detection(in.Life.Distribution, times)
		}),
		catalog.Define(catalog.Info{
			Name: "failure_finding", Answers: "the periodic test interval of least cost, or the longest that meets a limit on unavailability", Source: problems, Example: costs + "}",
		}, failureFinding),
		catalog.Define(catalog.Info{
			Name: "inspection_optimal", Answers: "the ages at which to test for a hidden failure at least total cost", Source: section + ", after Barlow, Hunter and Proschan", Example: costs + "}",
		}, optimalSequence),
		catalog.Define(catalog.Info{
			Name: "inspection_kaio_osaki", Answers: "near-optimal test ages, from the square root of the hazard", Source: section + ", after Kaio and Osaki", Example: costs + "}",
		}, func(in SequenceCosts) (sequenceOutput, error) { return in.solve(sequences.KaioOsaki) }),
		catalog.Define(catalog.Info{
			Name: "inspection_munford_shahani", Answers: "near-optimal test ages, each with the same chance of a find", Source: section + ", after Munford and Shahani", Example: costs + "}",
		}, equalRisk),
		catalog.Define(catalog.Info{
			Name: "inspection_nakagawa_yasui", Answers: "near-optimal test ages, worked back from a last one", Source: section + ", after Nakagawa and Yasui", Example: costs + ", last_time: 1200, slack: 10}",
		}, backward),
	}
}
