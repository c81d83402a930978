package hiddenfamily

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/flehinger"
	"github.com/pitstop-reliability/pitstop/internal/maths/sequences"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// The policies.
const (
	failureFinding = "failure_finding"
	sequence       = "inspection_sequence"
	checkOut       = "check_out"
)

// byLimit reports whether the limit on unavailability, not cost, sets the interval.
func (s *study) byLimit() bool {
	rule := &s.cohort.Rule
	return rule.MaxUnavailability > 0 && (rule.Costs.Downtime == nil || *rule.Costs.Downtime == 0)
}

// price returns the cost and downtime of some failures in use, finds, tests and time
// undetected. A find is preventive work, or a failure where that has no price.
func (s *study) price(inUse, finds, tests, undetected float64) (cost, down float64) {
	costs, durations := s.cohort.Costs, s.cohort.Durations
	if costs.Preventive == 0 && s.cohort.Rule.Costs.Preventive == nil && !s.intermittent() {
		costs.Preventive = costs.Failure
	}
	if durations.Preventive == 0 {
		durations.Preventive = durations.Failure
	}
	down = undetected + durations.Total(inUse, finds, tests)
	return costs.Price(inUse, finds, tests) + costs.Downtime*down, down
}

// assumed puts no cost on time spent failed where failures in use, or a limit, give a
// reason to test.
func assumed(rule *config.Rule) family.Costs {
	switch {
	case rule.MaxUnavailability > 0:
		return family.Costs{Inspection: 1}
	case rule.IdleTime > 0:
		return family.Costs{Failure: 50, Inspection: 1}
	}
	return family.Costs{Inspection: 1, Downtime: 1}
}

func (s *study) Policies(best family.Point) []family.Policy {
	typical, seen := family.Spacing(s.cohort.Cohort, false)
	d := s.life(best)
	base := family.Policy{Task: family.Test, Seen: seen, Search: family.Span{Low: d.Quantile(0.5) / 300, High: d.Quantile(0.5)}}
	if s.byLimit() {
		base.Objective = family.LeastEffort
		base.Search.Low = min(base.Search.Low, d.Quantile(0.5)*s.cohort.Rule.MaxUnavailability/4)
	} else if s.cohort.Rule.Costs.Downtime == nil && !s.intermittent() {
		base.Note = "Set costs.downtime or max_unavailability to say what a hidden failure is worth."
	}
	periodic := s.testing(base, failureFinding, hidden.Schedule{1})
	periodic.Current = &family.Plan{Interval: typical}
	if s.intermittent() {
		return []family.Policy{s.checkOuts(periodic)}
	}
	if s.fits[best.Candidate].Variant == string(lifefit.Exponential) && s.cohort.Rule.Policy != sequence {
		return []family.Policy{periodic} // with no ageing, equal gaps are best
	}
	base.Note = "The interval is a new unit's first: the schedules view gives the ages of the tests that follow."
	return []family.Policy{periodic, s.testing(base, sequence, s.optimal(d))}
}

// search states the long run as a problem about one unit. The cost rate g is least
// when the total cost is, with g taken off the cost of downtime. Under a limit, the
// costs are those for which a periodic test that meets it would be best.
func (s *study) search(d life.Distribution) hidden.Search {
	mean := life.Mean(d)
	test, _ := s.price(0, 0, 1, 0)
	search := hidden.Search{Life: d, TestCost: test, DowntimeCost: s.cohort.Costs.Downtime}
	if limit := s.cohort.Rule.MaxUnavailability; s.byLimit() {
		search.TestCost, search.DowntimeCost = 2*limit*limit*mean, 1
	} else {
		periodic := hidden.Schedule{math.Sqrt(2 * mean * test / search.DowntimeCost)}
		search.DowntimeCost -= s.rates(d, periodic).Cost
	}
	if ratio := search.TestCost / search.DowntimeCost / mean; !(ratio > 1e-5 && ratio < 1) {
		// Testing is all but free, or does not pay: any nearby problem gives the shape.
		search.TestCost, search.DowntimeCost = mean*1e-5, 1
		if !(ratio >= 0 && ratio < 1) {
			search.TestCost = mean
		}
	}
	return search
}

// optimal returns the best ages to test at, as far as they matter. It is worked out
// once, for the life that the policies are built on.
func (s *study) optimal(d life.Distribution) hidden.Schedule {
	if s.ages != nil {
		return s.ages
	}
	search := s.search(d)
	even := hidden.Schedule{math.Sqrt(2 * life.Mean(d) * search.TestCost / search.DowntimeCost)}
	search.MaxAges = listed
	if tests := 3 * d.Quantile(0.5) / even[0]; tests > listed {
		search.MaxAges = int(min(tests, 300))
	}
	if s.ages = search.BestSchedule(); !(search.Cost(s.ages) <= search.Cost(even)*1.001) {
		s.ages = sequences.KaioOsaki(search) // the density is too far from log-concave
	}
	if len(s.ages) == 0 || !numeric.Finite(s.ages[0]) {
		s.ages = hidden.Schedule{d.Quantile(0.5)}
	}
	return s.ages
}

// scaled stretches a schedule to begin at a plan's interval. That of doing nothing
// is empty.
func scaled(shape hidden.Schedule, plan family.Plan) hidden.Schedule {
	if plan.Idle() {
		return nil
	}
	ages := slices.Clone(shape)
	floats.Scale(max(plan.Interval, 1e-100)/shape[0], ages)
	return ages
}

func (s *study) rates(d life.Distribution, ages hidden.Schedule) family.Rates {
	if len(ages) == 0 {
		return family.Rates{Cost: s.cohort.Costs.Downtime, Downtime: 1, Reliability: math.SmallestNonzeroFloat64}
	}
	c := ages.Cycle(d)
	cost, down := s.price(0, 1, c.Tests, c.Undetected)
	return family.Rates{
		Cost: cost / c.Length, Failures: 1 / c.Length, Inspections: c.Tests / c.Length, Downtime: min(down/c.Length, 1),
		Reliability: max(1-1/c.Tests, math.SmallestNonzeroFloat64),
	}
}

// testing completes a policy whose plans are one schedule, stretched.
func (s *study) testing(p family.Policy, name string, shape hidden.Schedule) family.Policy {
	p.Name = name
	p.Rates = func(at family.Point) func(family.Plan) family.Rates {
		d := s.life(at)
		return func(plan family.Plan) family.Rates { return s.rates(d, scaled(shape, plan)) }
	}
	p.Due = func(plan family.Plan, unit int) float64 { return s.due(scaled(shape, plan), unit) }
	p.Forecast = func(at family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
		ages, table := scaled(shape, plan), family.Outlooks(len(units), len(horizons))
		for i, row := range ages.Forecast(s.life(at), s.now(ages, units), horizons) {
			for h, o := range row {
				cost, _ := s.price(0, o.Finds, o.Tests, o.Undetected)
				table[i][h] = family.Outlook{Failures: o.Failures, Variance: o.Variance, FailureProbability: o.FailureProbability, Inspections: o.Tests, Cost: cost}
			}
		}
		return table
	}
	return p
}

// due counts, from a unit's last test, the gap that the schedule has at that age.
func (s *study) due(ages hidden.Schedule, unit int) float64 {
	u, since := s.unit(unit)
	made := ages.Count(u.Passed)
	return ages.Age(made+1) - ages.Age(made) - since
}

func (s *study) now(ages hidden.Schedule, units []int) []hidden.Unit {
	now := make([]hidden.Unit, len(units))
	for i, unit := range units {
		if now[i], _ = s.unit(unit); len(ages) > 0 {
			if due := s.due(ages, unit); due > 0 {
				now[i].Due = due
			}
		}
	}
	return now
}

// checkOuts is for a part used now and then, whose failures are those in use. It is
// soon in its long run, so forecasts take those rates.
func (s *study) checkOuts(p family.Policy) family.Policy {
	p.Name = checkOut
	p.Rates = func(at family.Point) func(family.Plan) family.Rates {
		rate := 1 / life.Mean(s.life(at))
		part := flehinger.Intermittent{Start: 1 / s.cohort.Rule.IdleTime, Stop: 1 / s.cohort.Rule.UseTime, IdleFailure: rate, BusyFailure: rate}
		return func(plan family.Plan) family.Rates {
			o := part.CheckOuts(plan.Interval)
			r := family.Rates{Failures: o.Failures, Preventive: o.Finds, Inspections: 1 / plan.Interval}
			r.Cost, r.Downtime = s.price(r.Failures, r.Preventive, r.Inspections, o.Dormant)
			return r
		}
	}
	p.Search.Low = min(p.Search.Low, s.cohort.Rule.IdleTime/20)
	p.Forecast = func(at family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
		r, table := p.Rates(at)(plan), family.Outlooks(len(units), len(horizons))
		for _, row := range table {
			for h, t := range horizons {
				row[h] = family.Outlook{
					Failures: r.Failures * t, Variance: r.Failures * t, FailureProbability: -math.Expm1(-r.Failures * t),
					Preventive: r.Preventive * t, Inspections: r.Inspections * t, Cost: r.Cost * t,
				}
			}
		}
		return table
	}
	return p
}
