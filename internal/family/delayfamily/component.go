package delayfamily

import (
	"errors"
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

type componentStudy struct {
	*study
	calendar bool
	// since is each unit's time since it was last inspected or installed, and age
	// its time since it was last known to be new, or else first watched.
	since, age []float64
	// schedules gives the schedule of a plan, for each policy offered.
	schedules map[string]func(family.Plan) delaytime.Schedule
}

func (componentFamily) Study(c *family.Cohort) (family.Study, error) {
	rule := &c.Rule
	if rule.InspectionClock == "calendar" && (rule.Policy == byAge || rule.Policy == withReplacement) {
		return nil, fmt.Errorf("the policy %s goes by a part's age, so it cannot have inspection_clock: calendar", rule.Policy)
	}
	if describesPlant(rule) {
		return nil, errors.New("opportunistic and demand_interval are for delay_time_plant only")
	}
	s := &componentStudy{calendar: rule.InspectionClock != "renewal"}
	var err error
	if s.study, err = newStudy(c, delayfit.FitComponent, !s.calendar); err != nil {
		return nil, err
	}
	s.fitted.Units = family.InService(c.Cohort)
	s.since = s.sinceInspection(ingest.Install, ingest.Inspection)
	first := &s.candidates[0]
	for i := range s.fitted.Units {
		u := &s.fitted.Units[i]
		state := first.ComponentState(first.Values(), u.History)
		if s.age = append(s.age, state.Age); !state.Used {
			u.Age = state.Age
		}
	}
	s.noteSurplus()
	return s, nil
}

// noteSurplus names the rows that say more than one part can do at one time.
func (s *componentStudy) noteSurplus() {
	surplus := 0
	for i := range s.cohort.Histories {
		last := math.NaN()
		for _, e := range family.Watched(&s.cohort.Histories[i]) {
			if e.Kind == ingest.Failure || e.Kind == ingest.Inspection && e.Found > 0 {
				if e.Time == last || e.Found > 1 {
					surplus++
				}
				last = e.Time
			}
		}
	}
	if surplus > 0 {
		s.note(family.Assumption, "one_defect", "A component has one defect at most, so "+plain.Count(float64(surplus), "row")+
			" with a second find or failure at one time counted as the same renewal.")
	}
}

func (s *componentStudy) component(p family.Point) delaytime.Component {
	return s.candidates[p.Candidate].Component(p.Values)
}

func (s *componentStudy) state(p family.Point, unit int) delaytime.ComponentState {
	return s.candidates[p.Candidate].ComponentState(p.Values, s.fitted.Units[unit].History)
}

// priced follows Christer's 4.5: every stop lengthens the cycle.
func (s *componentStudy) priced(r delaytime.Rates) family.Rates {
	return s.price(christer.WithStops(r, s.downtime()), 0)
}

func (s *componentStudy) objective(r delaytime.Rates) float64 {
	if s.cohort.Rule.Objective == "downtime" {
		return s.priced(r).Downtime
	}
	return s.priced(r).Cost
}

func (s *componentStudy) Policies(best family.Point) []family.Policy {
	c := s.component(best)
	longest := 2 * (c.Onset.Quantile(0.9) + c.Delay.Quantile(0.5))
	basic := s.policy(best, min(c.Delay.Quantile(0.6), c.Onset.Quantile(0.6)), longest)
	s.schedules = map[string]func(family.Plan) delaytime.Schedule{}
	policies := []family.Policy{s.complete(basic, func(interval float64) delaytime.Schedule {
		return delaytime.Schedule{Interval: interval, Calendar: s.calendar}
	})}
	if !s.calendar {
		policies[0].Note = "Count the interval from each renewal."
	}
	named := basic
	switch named.Name, named.Current = s.cohort.Rule.Policy, nil; named.Name {
	case byAge:
		policies = append(policies, s.byAge(named, c))
	case withReplacement:
		policies = append(policies, s.withReplacement(named, c))
	}
	return policies
}

// byAge is the best schedule, scaled as a whole. Its interval is the gap at the
// age by which half the parts have had a defect.
func (s *componentStudy) byAge(p family.Policy, c delaytime.Component) family.Policy {
	best := c.BestSchedule(s.objective)
	typical := delaymath.Schedule(best).Gap(c.Onset.Quantile(0.5))
	if len(best.Ages) == 0 {
		p.Note = "No uneven schedule does better than an even one, counted from each renewal."
	} else {
		p.Search = family.Span{Low: typical / 4, High: 6 * typical}
		p.Note = "That is the gap at mid-life. The gaps change with a part's age, as the schedule lists them."
	}
	return s.complete(p, func(interval float64) delaytime.Schedule {
		if len(best.Ages) == 0 {
			return delaytime.Schedule{Interval: interval}
		}
		scaled := delaytime.Schedule{Interval: best.Interval * interval / typical}
		for _, age := range best.Ages {
			scaled.Ages = append(scaled.Ages, age*interval/typical)
		}
		return scaled
	})
}

// withReplacement is periodic inspection up to the best replacement age.
func (s *componentStudy) withReplacement(p family.Policy, c delaytime.Component) family.Policy {
	best := c.BestReplacement(s.objective)
	age := 0.0
	if p.Note = "Replacing parts at a set age would add nothing. Count the interval from each renewal."; best.ReplaceAt > 0 {
		age = plain.Significant(best.ReplaceAt, 2)
		p.Note = "Also replace each part at an age of " + plain.Span(age, s.cohort.TimeUnit) +
			", and make no inspection then. Count the interval from each renewal."
		p.Search = family.Span{Low: min(best.Interval, age) / 8, High: 1.5 * age}
	}
	return s.complete(p, func(interval float64) delaytime.Schedule {
		return delaytime.Schedule{Interval: interval, ReplaceAt: age}
	})
}

// complete gives a policy its functions, from the schedule at each finite interval.
func (s *componentStudy) complete(p family.Policy, at func(interval float64) delaytime.Schedule) family.Policy {
	schedule := func(plan family.Plan) delaytime.Schedule {
		if plan.Idle() {
			return delaytime.Schedule{Interval: plan.Interval}
		}
		return at(plan.Interval)
	}
	s.schedules[p.Name] = schedule
	p.Rates = func(point family.Point) func(family.Plan) family.Rates {
		c := s.component(point)
		return func(plan family.Plan) family.Rates { return s.priced(c.Rates(schedule(plan))) }
	}
	p.Forecast = func(point family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
		return s.forecast(point, schedule(plan), units, horizons)
	}
	p.Due = func(plan family.Plan, unit int) float64 {
		planned := schedule(plan)
		if planned.ReplaceAt > 0 {
			return min(s.due(planned, unit), planned.ReplaceAt-s.age[unit])
		}
		return s.due(planned, unit)
	}
	return p
}

// due returns the time until a unit's next inspection.
func (s *componentStudy) due(schedule delaytime.Schedule, unit int) float64 {
	if schedule.Calendar {
		return schedule.Interval - s.since[unit]
	}
	since := min(s.since[unit], s.age[unit])
	return delaymath.Schedule(schedule).Gap(s.age[unit]-since) - since
}

func (s *componentStudy) forecast(p family.Point, schedule delaytime.Schedule, units []int, horizons []float64) [][]family.Outlook {
	states := make([]delaytime.ComponentState, len(units))
	for i, unit := range units {
		states[i] = s.state(p, unit)
		states[i].Due = s.due(schedule, unit)
	}
	return s.outlooks(s.component(p).Forecast(states, schedule, horizons), len(horizons), 0)
}

func (s *componentStudy) Explain(a *family.Advised) family.Details {
	d, c := s.explain(a), s.component(a.Centre)
	for unit := range s.fitted.Units {
		d.States = append(d.States, family.State{DefectProbability: store.Finite(c.DefectProbability(s.state(a.Centre, unit)))})
	}
	d.Measures = append(d.Measures,
		a.Measure("mean_onset", func(p family.Point) float64 { return life.Mean(s.component(p).Onset) }),
		a.Measure("mean_delay", func(p family.Point) float64 { return life.Mean(s.component(p).Delay) }))
	d.Measures = append(d.Measures, breakdownShares(a, func(p family.Point, at family.Scenario) float64 {
		r := s.component(p).Rates(s.schedules[at.Policy.Name](at.Plan))
		return r.Failures / (r.Failures + r.Finds)
	})...)
	if advised := a.Recommended; advised.Policy != nil && !advised.Plan.Idle() {
		s.explainSchedule(&d, c, advised)
	}
	return d
}

// explainSchedule lists the advised schedule, or where that is periodic and the
// part ages, the uneven one that would do better.
func (s *componentStudy) explainSchedule(d *family.Details, c delaytime.Component, advised family.Scenario) {
	name := advised.Policy.Name
	schedule := s.schedules[name](advised.Plan)
	if name == periodic {
		_, quick := c.Delay.(life.Exponential) // any other takes a second to search
		if onset, ok := c.Onset.(life.Weibull); !ok || !quick || onset.Shape <= 1 || advised.Policy.Doubt != "" {
			return
		}
		even := s.objective(c.Rates(schedule))
		if name, schedule = byAge, c.BestSchedule(s.objective); len(schedule.Ages) == 0 {
			return
		}
		d.Measures = append(d.Measures, store.Measure{Name: "schedule_saving", Value: store.Finite(1 - s.objective(c.Rates(schedule))/even)})
	}
	const mostSteps = 100
	add := func(task string, age, gap float64) {
		d.Schedule = append(d.Schedule, store.ScheduleStep{Policy: name, Step: int64(len(d.Schedule) + 1), Task: task, Age: store.Finite(age), IntervalLength: store.Finite(gap)})
	}
	age := 0.0
	for next := range delaymath.Schedule(schedule).Inspections() {
		if age > c.Onset.Quantile(0.99) || len(d.Schedule) == mostSteps {
			break
		}
		add("inspect", next, next-age)
		age = next
	}
	if schedule.ReplaceAt > 0 {
		add("replace", schedule.ReplaceAt, schedule.ReplaceAt-age)
	}
}
