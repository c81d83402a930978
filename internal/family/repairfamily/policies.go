package repairfamily

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

func (s *study) Policies(best family.Point) []family.Policy {
	policies := []family.Policy{s.overhaulPolicy(best)}
	if named := s.cohort.Rule.Policy; named == periodicService || servicing(named) && numeric.Finite(s.serviceEvery) {
		// A plan of services is set against today's, with what those cost.
		policies = slices.Insert(policies, 0, s.periodicPolicy(best, &policies[0]))
	}
	if name := s.sequencePolicyName(best); name != "" {
		policies = append(policies, s.sequencePolicy(name, best))
	}
	if s.byClock {
		for i := range policies {
			policies[i].Doubt = "The assets' ages are unknown, so the log cannot show that an overhaul makes them fail less."
		}
	}
	return policies
}

// costs returns what the objective counts for each job.
func (s *study) costs() repair.Costs {
	c := s.cohort
	if c.Rule.Objective == "downtime" && c.Durations.Failure > 0 {
		return repair.Costs{Repair: c.Durations.Failure, Overhaul: c.Durations.Preventive}
	}
	return repair.Costs{Repair: s.rates(1, 0, 0).Cost, Service: s.rates(0, 1, 0).Cost, Overhaul: s.rates(0, 0, 1).Cost}
}

// overhaulPolicy overhauls at an age. Services go on as they do today, and their
// cost, being the same for every plan, is left out.
func (s *study) overhaulPolicy(best family.Point) family.Policy {
	idle := s.idleRate(best)
	routineOf := func(plan family.Plan) routine { return routine{every: s.serviceEvery, overhaul: plan.Interval} }
	gap := 1 / max(s.sample.MeanRate(), 0.1/s.sample.Exposure)
	note := ""
	if numeric.Finite(s.serviceEvery) {
		note = "Services go on as they do today, and their cost is left out."
	}
	return family.Policy{
		Name:    overhaul,
		Note:    note,
		Task:    family.Overhaul,
		Search:  family.Span{Low: min(gap, s.sample.Oldest) / 10, High: 5 * max(s.sample.Oldest, gap)},
		Current: &family.Plan{Interval: s.overhaulAge},
		Seen:    family.Span{High: s.sample.Oldest},
		Rates: func(p family.Point) func(family.Plan) family.Rates {
			m := s.model(p)
			w := s.wearOf(m, s.serviceEvery)
			return func(plan family.Plan) family.Rates {
				if plan.Idle() {
					return s.rates(idle(w), 0, 0)
				}
				r := s.rates(w.mean(plan.Interval)/plan.Interval, 0, 1/plan.Interval)
				if k, ok := m.(repair.Kijima); ok { // its count is not Poisson
					r.Reliability = max(life.Survival(k.Life, plan.Interval), math.SmallestNonzeroFloat64)
				}
				return r
			}
		},
		Forecast: s.forecaster(routineOf),
		Due:      func(plan family.Plan, unit int) float64 { return s.due(routineOf(plan), unit) },
	}
}

// realWear is a shape at which overhauls usually pay.
const realWear = 1.3

// idleRate returns the rate of failures with no overhaul. Any draw with a shape above 1
// would make that infinite, and so rule it out. Where the best fit shows no such wear,
// those draws count by their mean rate over three times the greatest age seen.
func (s *study) idleRate(best family.Point) func(wear) float64 {
	wears := false
	switch m := s.model(best).(type) {
	case repair.Kijima:
		wears = m.Life.(life.Weibull).Shape > 1
	case repair.Minimal:
		wears = math.IsInf(m.Intensity.Rate(math.Inf(1)), 1)
	}
	// Overhauls are not given up while the log leaves room for real wear.
	if numeric.Finite(s.overhaulAge) {
		wears = wears || slices.ContainsFunc(s.fitted.Candidates, func(c family.Candidate) bool {
			shape := c.Parameter("shape")
			return shape.Estimate+2*shape.StdError > realWear
		})
	}
	return func(w wear) float64 {
		if span := 3 * s.sample.Oldest; !wears && math.IsInf(w.limit(), 1) {
			return w.mean(span) / span
		}
		return w.limit()
	}
}

// rates prices some failures, services and overhauls for each time unit.
func (s *study) rates(failures, services, overhauls float64) family.Rates {
	c := s.cohort
	times := func(price, n float64) float64 { // a free job is free however often it comes
		if price == 0 {
			return 0
		}
		return price * n
	}
	downtime := times(c.Durations.Failure, failures) + c.Durations.Preventive*overhauls
	return family.Rates{
		Cost: times(c.Costs.Failure, failures) + c.Costs.Service*services + c.Costs.Preventive*overhauls +
			times(c.Costs.Downtime, downtime),
		Failures:   failures,
		Preventive: services + overhauls,
		Downtime:   downtime,
	}
}
