package repairfamily

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/estimate/repairfit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

const defaultMaxServices = 12

func (s *study) Policies(best family.Point) []family.Policy {
	policies := []family.Policy{s.overhaulPolicy(best)}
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
	c, idle := s.cohort, s.idleRate(best)
	routineOf := func(plan family.Plan) routine { return routine{every: s.serviceEvery, overhaul: plan.Interval} }
	gap := 1 / max(s.sample.MeanRate(), 0.1/s.sample.Exposure)
	return family.Policy{
		Name:    overhaul,
		Task:    family.Overhaul,
		Search:  family.Span{Low: min(gap, s.sample.Oldest) / 10, High: 5 * max(s.sample.Oldest, gap)},
		Current: &family.Plan{Interval: family.ReplacementAge(c.Cohort, false)},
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

// sequencePolicyName returns the policy of services that suits a point, if any.
func (s *study) sequencePolicyName(p family.Point) string {
	m, ok := s.model(p).(repair.Minimal)
	named := s.cohort.Rule.Policy
	switch {
	case !ok || len(m.Services) == 0:
		return ""
	case processOf(named) != "":
		return named
	case s.cohort.Costs.Service == 0:
		return ""
	case s.fitted.Candidates[p.Candidate].Variant == string(repairfit.Shock):
		return shock
	case m.Services[0].Factor > 0:
		return sequentialHazard
	}
	return sequentialAge
}

func (s *study) maxServices() int {
	if n := s.cohort.Rule.MaxServices; n > 0 {
		return n
	}
	if n := len(s.knownServices()); n > 0 {
		return n
	}
	return defaultMaxServices
}

// sequence returns the best cycle under a model, as multiples of its first interval.
func (s *study) sequence(m repair.Minimal) (shape []float64, first float64) {
	shape = m.BestSchedule(s.maxServices(), s.costs()).Intervals
	if first = shape[0]; !(first > 0) || !numeric.Finite(first) {
		return []float64{1}, s.sample.Oldest
	}
	floats.Scale(1/first, shape)
	return shape, first
}

// sequencePolicy is a cycle of services that ends in an overhaul. The number and
// proportions of its intervals are the best at the selected fit; a plan scales them.
func (s *study) sequencePolicy(name string, best family.Point) family.Policy {
	shape, first := s.sequence(s.model(best).(repair.Minimal))
	services, idle := len(shape)-1, s.idleRate(best)
	routineOf := func(plan family.Plan) routine {
		if plan.Idle() {
			return routine{every: plan.Interval, overhaul: plan.Interval}
		}
		return routine{intervals: floats.ScaleTo(make([]float64, len(shape)), plan.Interval, shape)}
	}
	policy := family.Policy{
		Name:   name,
		Task:   family.Service,
		Search: family.Span{Low: first / 20, High: first * 20},
		Seen:   family.Span{High: s.sample.Oldest},
		Note:   "That is the first interval of a cycle of " + plain.Count(float64(services), "service") + " and an overhaul, which the schedules view lists.",
		Rates: func(p family.Point) func(family.Plan) family.Rates {
			m := s.model(p)
			untouched := s.wearOf(m, math.Inf(1))
			return func(plan family.Plan) family.Rates {
				if plan.Idle() {
					return s.rates(idle(untouched), 0, 0)
				}
				ages, cycle := routineOf(plan).ahead(nil, 0, math.Inf(1))
				failures := untouched.mean(cycle)
				if minimal, ok := m.(repair.Minimal); ok && len(minimal.Services) > 0 && services > 0 {
					failures = m.Path(nil, ages).Mean(cycle)
				}
				r := s.rates(failures/cycle, float64(services)/cycle, 1/cycle)
				r.Reliability = math.Exp(-untouched.mean(plan.Interval))
				return r
			}
		},
		Forecast: s.forecaster(routineOf),
		Due:      func(plan family.Plan, unit int) float64 { return s.due(routineOf(plan), unit) },
	}
	switch services {
	case 0:
		policy.Task, policy.Note = family.Overhaul, "No service between overhauls pays for itself."
	case s.maxServices():
		policy.Note += " The number of services is at its limit; more might cost less."
	}
	return policy
}
