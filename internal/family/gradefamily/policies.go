package gradefamily

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/degradation"
)

// The policies.
const (
	marginalTesting = "marginal_testing"
	randomChecks    = "random_checks"
	byGrade         = "inspection_by_grade"
)

// rules turns a plan into the model's policy.
type rules func(family.Plan) degradation.Policy

// rules returns those of a policy. Intervals by grade keep the proportions that
// are best at the given point.
func (s *study) rules(name string, best family.Point) rules {
	var spread []degradation.Gap
	if name == randomChecks {
		spread = s.spread()
	}
	return func(plan family.Plan) degradation.Policy {
		policy := s.fixed(plan)
		if policy.Spread = spread; name == byGrade && !plan.Idle() {
			policy.Restart, policy.Intervals = true, slices.Clone(s.shape(best, plan.Limit))
			floats.Scale(plan.Interval/policy.Intervals[0], policy.Intervals)
		}
		return policy
	}
}

// fixed is marginal testing: one interval, whatever the grade.
func (s *study) fixed(plan family.Plan) degradation.Policy {
	policy := degradation.Policy{Hidden: s.hidden, Restart: s.renewalClock()}
	if !plan.Idle() {
		policy.Intervals = []float64{max(plan.Interval, 1e-100)}
	}
	if plan.Limit > 0 {
		policy.Limit = s.position(plan.Limit)
	}
	return policy
}

func (s *study) renewalClock() bool { return s.cohort.Rule.InspectionClock == "renewal" }

// spread returns a few multiples of the mean gap between inspections that have
// the moments of those in the log.
func (s *study) spread() (spread []degradation.Gap) {
	gaps := family.InspectionGaps(s.cohort.Cohort, false)
	mean := stat.Mean(gaps, nil)
	points, weights := numeric.Condense(gaps, slices.Repeat([]float64{1}, len(gaps)), 4)
	for i, gap := range points {
		spread = append(spread, degradation.Gap{Multiple: gap / mean, Chance: weights[i] / float64(len(gaps))})
	}
	return spread
}

// shape returns the best interval for each grade below a limit.
func (s *study) shape(best family.Point, limit int) []float64 {
	if s.shapes[limit] == nil {
		policy := s.fixed(family.Plan{Interval: math.Inf(1), Limit: limit})
		policy.Restart = true
		if s.shapes[limit] = bestIntervals(s.wear(best), policy, s.objective); s.shapes[limit] == nil {
			s.shapes[limit] = []float64{math.MaxFloat32}
		}
	}
	return s.shapes[limit]
}

func (s *study) objective(t degradation.Tally) float64 {
	if s.cohort.Rule.Objective == "downtime" {
		return s.price(t).Downtime
	}
	return s.price(t).Cost
}

func (s *study) price(t degradation.Tally) family.Rates {
	c := s.cohort
	down := t.Undetected + c.Durations.Total(t.Failures, t.Preventive, t.Inspections)
	return family.Rates{
		Cost:     c.Costs.Price(t.Failures, t.Preventive, t.Inspections) + c.Costs.Downtime*down,
		Failures: t.Failures, Preventive: t.Preventive, Inspections: t.Inspections, Downtime: down,
	}
}

// limits returns the control limits worth trying. The failed grade is one only
// where finding a failure sooner is worth something.
func (s *study) limits() []int {
	if s.hidden {
		return s.Grades[1:]
	}
	if s.working() < 2 {
		return nil
	}
	return s.Grades[1:s.working()]
}

// practice returns today's plan, and the spacings that the log has seen.
func (s *study) practice() (family.Plan, family.Span) {
	typical, seen := family.Spacing(s.cohort.Cohort, s.renewalClock())
	if math.IsInf(typical, 1) {
		return family.Never(), seen
	}
	return family.Plan{Interval: typical, Limit: s.currentLimit()}, seen
}

func (s *study) Policies(best family.Point) []family.Policy {
	if s.fitted.Missing != "" {
		return nil
	}
	current, seen := s.practice()
	life := s.wear(best).MeanLife(1)
	if math.IsInf(life, 1) {
		life = s.fitted.Exposure / max(s.fitted.Failures, 1)
	}
	policies := []family.Policy{
		{Name: marginalTesting, Current: &current},
		{Name: randomChecks, Current: &current, Note: "The interval is a mean: single gaps vary about it as they do in the log."},
		{Name: byGrade, Note: "The interval is for a unit that is new or in the best grade: the schedules view gives those of the other grades."},
	}
	if horizon := s.cohort.Rule.PlanningHorizon; horizon > 0 {
		policies[0].Note = "Costs are averaged over the first " + plain.Span(horizon, s.cohort.TimeUnit) + " from new."
		policies = slices.DeleteFunc(policies, func(p family.Policy) bool {
			return p.Name != marginalTesting && p.Name != s.cohort.Rule.Policy
		})
	}
	for i := range policies {
		p := &policies[i]
		rules := s.rules(p.Name, best)
		p.Task, p.Limits, p.Seen, p.Search = family.Inspect, s.limits(), seen, family.Span{Low: life / 100, High: life}
		p.Rates = func(at family.Point) func(family.Plan) family.Rates { return s.rates(at, rules) }
		p.Forecast = func(at family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
			return s.outlooks(s.forecast(at, plan, rules(plan), units, horizons))
		}
		p.Due = func(plan family.Plan, unit int) float64 { return s.due(plan, rules(plan), unit) }
	}
	return policies
}

func (s *study) rates(p family.Point, rules rules) func(family.Plan) family.Rates {
	process, horizon := degradation.NewProcess(s.wear(p)), s.cohort.Rule.PlanningHorizon
	if horizon == 0 {
		return func(plan family.Plan) family.Rates { return s.price(process.Rates(rules(plan))) }
	}
	return func(plan family.Plan) family.Rates {
		// An inspection as the horizon ends would serve nothing, and is not made.
		unit := degradation.Unit{Chances: []float64{1}, Due: plan.Interval}
		t := process.Forecast(rules(plan), []degradation.Unit{unit}, []float64{horizon * (1 - 1e-8)})[0][0]
		return s.price(degradation.Tally{
			Failures: t.Failures / horizon, Preventive: t.Preventive / horizon,
			Inspections: t.Inspections / horizon, Undetected: t.Undetected / horizon,
		})
	}
}

// due returns the time to a unit's next inspection. One that was last seen at the
// limit has been due for replacement ever since.
func (s *study) due(plan family.Plan, policy degradation.Policy, unit int) float64 {
	r := s.recordOf(unit)
	if r.overLimit(plan.Limit) {
		return -r.sinceLook
	}
	interval := policy.Intervals[min(s.position(r.seen), len(policy.Intervals))-1]
	if policy.Restart {
		return interval - r.sinceKnown
	}
	return interval - r.sinceLook
}

// forecast carries units forward under a plan. Those last seen at the limit are
// inspected again, and so replaced, at once.
func (s *study) forecast(p family.Point, plan family.Plan, policy degradation.Policy, units []int, horizons []float64) [][]degradation.Outlook {
	now := make([]degradation.Unit, len(units))
	for i, unit := range units {
		if now[i].Chances = s.chances(p, unit); !plan.Idle() {
			if now[i].Due = s.due(plan, policy, unit); math.IsNaN(now[i].Due) {
				now[i].Due = plan.Interval / 2
			}
		}
	}
	return degradation.NewProcess(s.wear(p)).Forecast(policy, now, horizons)
}

func (s *study) outlooks(from [][]degradation.Outlook) [][]family.Outlook {
	if len(from) == 0 {
		return nil
	}
	table := family.Outlooks(len(from), len(from[0]))
	for i, row := range from {
		for h, o := range row {
			table[i][h] = family.Outlook{
				Failures: o.Failures, Variance: o.Variance, FailureProbability: o.FailureProbability,
				Preventive: o.Preventive, Inspections: o.Inspections, Cost: s.price(o.Tally).Cost,
			}
		}
	}
	return table
}
