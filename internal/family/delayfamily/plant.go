package delayfamily

import (
	"cmp"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/store"
)

type plantStudy struct {
	*study
	// since is each unit's time since inspection, and age the units' mean age.
	since []float64
	age   float64
}

// alsoRan reports that the plant is only fitted as a rival, and that no shape of delay
// could save it: its finds are Poisson, so several inspections would have found two
// defects, and none did.
func alsoRan(c *family.Cohort) bool {
	const several = 7 // none then has a chance of 1 in 1,000
	rule, n := &c.Rule, family.Count(c.Cohort)
	open := cmp.Or(rule.Model, "auto") == "auto" && len(rule.Fixed)+len(rule.Priors) == 0 && rule.Judgement == nil
	mean := float64(n.Finds) / float64(n.Recorded)
	return open && float64(n.Recorded)*(1-(1+mean)*math.Exp(-mean)) > several && componentFamily{}.Suits(c).Rank == family.Inspections
}

func (plantFamily) Study(c *family.Cohort) (family.Study, error) {
	base, err := newStudy(c, func(log delayfit.Log, o delayfit.Options) ([]delayfit.Candidate, error) {
		if alsoRan(c) {
			o.Delay = cmp.Or(o.Delay, delayfit.Exponential)
		}
		return delayfit.FitPlant(log, o)
	}, false)
	if err != nil {
		return nil, err
	}
	s := &plantStudy{study: base}
	s.fitted.Units = family.InService(c.Cohort, ingest.Install, ingest.Replacement)
	s.since = s.sinceInspection(ingest.Install, ingest.Inspection, ingest.Replacement)
	for _, u := range s.fitted.Units {
		if h := &c.Histories[u.History]; math.IsNaN(u.Age) {
			u.Age = h.End - h.Start
		}
		s.age += u.Age / float64(len(s.fitted.Units))
	}
	return s, nil
}

func (s *plantStudy) plant(p family.Point) delaytime.Plant {
	return s.candidates[p.Candidate].Plant(p.Values)
}

func (s *plantStudy) state(p family.Point, unit int) delaytime.PlantState {
	return s.candidates[p.Candidate].PlantState(p.Values, s.fitted.Units[unit].History)
}

func (s *plantStudy) Policies(best family.Point) []family.Policy {
	plant := s.plant(best)
	longest := 100 * max(s.census.Exposure, 1/plant.DefectRate)
	p := s.policy(best, plant.Delay.Quantile(0.6), longest)
	p.Rates, p.Forecast = s.rates, s.forecast
	p.Due = func(plan family.Plan, unit int) float64 { return plan.Interval - s.since[unit] }
	switch horizon := s.cohort.Rule.PlanningHorizon; {
	case horizon > 0:
		p.Note = "Costs are averaged over the first " + plain.Span(horizon, s.cohort.TimeUnit) + " from new."
	case plant.Growth != 0 && p.Doubt == "":
		p.Note = "The rate of defects changes with age, so the interval is for the plant as it is now."
	case plant.SurgeRate > 0:
		p.Note = "Defects are more frequent just after an inspection, so the work itself may be causing some."
	}
	return []family.Policy{p}
}

// findExtra returns what the age of a defect adds to the cost of its repair.
func (s *plantStudy) findExtra(plant delaytime.Plant, interval float64) float64 {
	growth := s.cohort.Rule.RepairCostGrowth
	if growth == nil || *growth == 0 || math.IsInf(interval, 1) {
		return 0
	}
	return *growth * christer.FoundAge(plant, interval)
}

// rates follows Christer's (4.2) and (4.3): the plant stands still for each
// inspection, and its failures are too brief to shorten its running.
func (s *plantStudy) rates(p family.Point) func(family.Plan) family.Rates {
	plant, horizon, pause := s.plant(p), s.cohort.Rule.PlanningHorizon, s.cohort.Durations.Inspection
	now := plant.At(s.age)
	return func(plan family.Plan) family.Rates {
		var r delaytime.Rates
		if horizon > 0 {
			r = christer.RatesFromNew(plant, plan.Interval, horizon/(1+pause/plan.Interval))
		} else {
			r = now.Rates(plan.Interval)
		}
		return s.price(christer.WithStops(r, delaytime.Prices{Inspection: pause}), s.findExtra(now, plan.Interval))
	}
}

func (s *plantStudy) forecast(p family.Point, plan family.Plan, units []int, horizons []float64) [][]family.Outlook {
	plant, states := s.plant(p), make([]delaytime.PlantState, len(units))
	for i, unit := range units {
		states[i] = s.state(p, unit)
		states[i].Due = plan.Interval - s.since[unit]
	}
	return s.outlooks(plant.Forecast(states, plan.Interval, horizons), len(horizons), s.findExtra(plant, plan.Interval))
}

func (s *plantStudy) Explain(a *family.Advised) family.Details {
	d, plant := s.explain(a), s.plant(a.Centre)
	for unit := range s.fitted.Units {
		d.States = append(d.States, family.State{DefectProbability: store.Finite(plant.DefectProbability(s.state(a.Centre, unit)))})
	}
	d.Measures = append(d.Measures, a.Measure("mean_delay", func(p family.Point) float64 { return life.Mean(s.plant(p).Delay) }))
	d.Measures = append(d.Measures, breakdownShares(a, func(p family.Point, at family.Scenario) float64 {
		return christer.BreakdownShare(s.plant(p).At(s.age), at.Plan.Interval)
	})...)
	return d
}
