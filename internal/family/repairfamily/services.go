package repairfamily

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/estimate/repairfit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

const defaultMaxServices = 12

// periodicPolicy services at even intervals, and leaves overhauls as they are today.
func (s *study) periodicPolicy(best family.Point, overhauls *family.Policy) family.Policy {
	cycle, idle := s.overhaulAge, s.idleRate(best)
	routineOf := func(plan family.Plan) routine { return routine{every: plan.Interval, overhaul: cycle, servicing: true} }
	policy := family.Policy{
		Name:    periodicService,
		Task:    family.Service,
		Search:  overhauls.Search,
		Current: &family.Plan{Interval: s.serviceEvery},
		Seen:    overhauls.Seen,
		Rates: func(p family.Point) func(family.Plan) family.Rates {
			m := s.model(p)
			untouched := s.wearOf(m, math.Inf(1))
			return func(plan family.Plan) family.Rates {
				w := untouched
				if answersToService(m) {
					w = s.wearOf(m, plan.Interval)
				}
				if math.IsInf(cycle, 1) {
					return s.rates(idle(w), 1/plan.Interval, 0)
				}
				// A service that falls due with the overhaul, or all but, is not done.
				services := max(math.Ceil(cycle/plan.Interval-0.01)-1, 0)
				return s.rates(w.mean(cycle)/cycle, services/cycle, 1/cycle)
			}
		},
		Forecast: s.forecaster(routineOf),
		Due:      func(plan family.Plan, unit int) float64 { return s.due(routineOf(plan), unit) },
	}
	if numeric.Finite(cycle) {
		policy.Note = "Overhauls go on as they do today."
	}
	if !answersToService(s.model(best)) {
		policy.Doubt = "The log does not show that a service changes how often it fails."
	}
	return policy
}

func answersToService(m repair.Model) bool {
	minimal, ok := m.(repair.Minimal)
	return ok && len(minimal.Services) > 0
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
		return routine{servicing: true, intervals: floats.ScaleTo(make([]float64, len(shape)), plan.Interval, shape)}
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
				if answersToService(m) {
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
