package gradefamily

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/models/degradation"
	"github.com/pitstop-reliability/pitstop/store"
)

func (s *study) Explain(a *family.Advised) family.Details {
	var d family.Details
	d.Checks, d.PValue = s.check(a.Best)
	if s.working() == 0 {
		return d
	}
	d.Measures, d.States = s.measures(a), s.states(a)
	d.Grades = s.gradeForecasts(a, family.Current, a.Current)
	if s.fitted.Missing == "" {
		d.Grades = append(d.Grades, s.gradeForecasts(a, family.Recommended, a.Recommended)...)
		d.Schedule = s.schedule(a)
	}
	return d
}

// measures gives the mean stay in each grade and the mean life left from it.
func (s *study) measures(a *family.Advised) (measures []store.Measure) {
	add := func(name string, of func(degradation.Chain) float64) {
		measures = append(measures, a.Measure(name, func(p family.Point) float64 { return of(s.wear(p)) }))
	}
	for i, grade := range s.Grades[:s.working()] {
		add(fmt.Sprintf("mean_stay_grade_%d", grade), func(c degradation.Chain) float64 { return 1 / (floats.Sum(c.Moves[i]) + c.Failure[i]) })
		name := fmt.Sprintf("remaining_life_grade_%d", grade)
		if i == 0 {
			name = "mean_life"
		}
		add(name, func(c degradation.Chain) float64 { return c.MeanLife(i + 1) })
	}
	return measures
}

// states gives each unit's last grade, its mean life if it is left alone, and the
// chance that it is now at the recommended limit or worse.
func (s *study) states(a *family.Advised) []family.State {
	chain, lives := s.wear(a.Centre), make([]float64, s.working())
	for i := range lives {
		if lives[i] = chain.MeanLife(i + 1); s.fitted.Missing != "" {
			lives[i] = math.NaN()
		}
	}
	states := make([]family.State, len(s.fitted.Units))
	for unit := range states {
		r, chances, life := s.recordOf(unit), s.chances(a.Centre, unit), 0.0
		for i, mean := range lives {
			if chances[i] > 0 {
				life += chances[i] * mean
			}
		}
		states[unit] = family.State{Grade: r.seen, RemainingLife: store.Finite(life)}
		if r.seen == 0 && r.present.New && len(r.present.Looks) == 0 {
			states[unit].Grade = r.present.Grade
		}
		if plan := a.Recommended.Plan; plan.Limit > 0 {
			states[unit].DefectProbability = store.Finite(min(floats.Sum(chances[s.position(plan.Limit)-1:]), 1))
		}
	}
	return states
}

// gradeForecasts counts the assets in each grade at each horizon. Whatever the
// prices assume, a unit in the failed grade stays there until it is inspected, and
// for good where today's practice replaces nothing.
func (s *study) gradeForecasts(a *family.Advised, name string, scenario family.Scenario) (rows []store.GradeForecast) {
	plan, rules := scenario.Plan, s.fixed
	if scenario.Policy == nil {
		plan, _ = s.practice()
	} else {
		rules = s.rules(scenario.Policy.Name, a.Best)
	}
	if plan.Limit == 0 {
		plan = family.Never()
	}
	policy := rules(plan)
	policy.Hidden = !s.failures
	units := make([]int, len(s.fitted.Units))
	for i := range units {
		units[i] = i
	}
	outlooks := s.forecast(a.Centre, plan, policy, units, s.cohort.Horizons)
	for h, horizon := range s.cohort.Horizons {
		for i, grade := range s.Grades {
			count := 0.0
			for _, unit := range outlooks {
				count += unit[h].Chances[i]
			}
			rows = append(rows, store.GradeForecast{
				Scenario: name, Horizon: store.Finite(horizon), Grade: int64(grade), GradeName: s.name(grade), ExpectedAssets: store.Finite(count),
			})
		}
	}
	return rows
}

// schedule lists what to do on seeing each grade: the advice, if it is by grade,
// and otherwise the best such policy. It is empty if no inspection pays.
func (s *study) schedule(a *family.Advised) (steps []store.ScheduleStep) {
	rules, plan := s.rules(byGrade, a.Best), a.Recommended.Plan
	if a.Recommended.Policy == nil || a.Recommended.Policy.Name != byGrade {
		plan = s.bestByGrade(a.Best, rules)
	}
	if plan.Idle() {
		return nil
	}
	intervals, life := rules(plan).Intervals, s.wear(a.Best).MeanLife(1)
	for i, grade := range s.Grades {
		step := store.ScheduleStep{Policy: byGrade, Step: int64(i + 1), Task: "replace", Grade: int64(grade)}
		if grade < plan.Limit {
			interval := intervals[min(i, len(intervals)-1)]
			if step.Task = "run_to_failure"; interval < 20*life {
				step.Task, step.IntervalLength = "inspect", store.Finite(interval)
			}
		}
		steps = append(steps, step)
	}
	return steps
}

func (s *study) bestByGrade(best family.Point, rules rules) family.Plan {
	process, chosen := degradation.NewProcess(s.wear(best)), family.Never()
	least := s.objective(process.Rates(rules(chosen))) * (1 - 1e-4)
	for _, limit := range s.limits() {
		plan := family.Plan{Interval: s.shape(best, limit)[0], Limit: limit}
		if cost := s.objective(process.Rates(rules(plan))); cost < least {
			chosen, least = plan, cost
		}
	}
	return chosen
}
