package delaytime_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type plantCounts struct{ failures, finds, foundAge float64 }

// runPlant simulates a new plant, and counts what happens after a time.
func runPlant(rng *rand.Rand, p delaytime.Plant, interval, from, until float64) (n plantCounts) {
	type defect struct{ onset, failure float64 }
	var present []defect
	look := func(now float64) {
		present = slices.DeleteFunc(present, func(d defect) bool {
			found := rng.Float64() < p.Detection
			if found && now > from {
				n.finds, n.foundAge = n.finds+1, n.foundAge+now-d.onset
			}
			return found
		})
	}
	most := p.DefectRate*math.Exp(max(p.Growth*until, 0)) + p.SurgeRate
	arrival, inspection := rng.ExpFloat64()/most, interval
	for {
		failure := math.Inf(1)
		if len(present) > 0 {
			failure = present[0].failure
		}
		switch now := min(arrival, inspection, failure); {
		case now > until:
			return n
		case now == failure:
			present = present[1:]
			if now > from {
				n.failures++
			}
			if step := p.DemandInterval; step > 0 && now > from {
				for shown := step * math.Ceil(now/step); shown < inspection-step/2 && rng.Float64() > p.FixChance; shown += step {
					n.failures++
				}
			}
			if p.Opportunistic {
				look(now)
			}
		case now == inspection:
			look(now)
			inspection += interval
		default:
			rate := p.DefectRate * math.Exp(p.Growth*now)
			if p.SurgeRate > 0 && now > interval {
				rate += p.SurgeRate * math.Exp((inspection-interval-now)/p.SurgeScale)
			}
			if arrival += rng.ExpFloat64() / most; rng.Float64()*most < rate {
				present = append(present, defect{now, now + delaytime.Draw(rng, p.Delay, p.ZeroDelay)})
				slices.SortFunc(present, func(a, b defect) int { return int(math.Copysign(1, a.failure-b.failure)) })
			}
		}
	}
}

func plants() map[string]delaytime.Plant {
	exponential, weibull := life.Exponential{Rate: 0.05}, life.Weibull{Shape: 0.7, Scale: 15}
	return map[string]delaytime.Plant{
		"weibull":       {DefectRate: 0.4, Delay: weibull, ZeroDelay: 0.1, Detection: 0.6},
		"lognormal":     {DefectRate: 0.4, Delay: life.Lognormal{Mu: 2.5, Sigma: 0.8}, Detection: 0.8},
		"surge":         {DefectRate: 0.2, SurgeRate: 0.6, SurgeScale: 3, Delay: exponential, ZeroDelay: 0.2, Detection: 0.7},
		"weibull surge": {DefectRate: 0.2, SurgeRate: 0.6, SurgeScale: 3, Delay: weibull, Detection: 0.7},
		"opportunistic": {DefectRate: 0.6, Delay: exponential, ZeroDelay: 0.1, Detection: 0.6, Opportunistic: true},
		"roll change": {DefectRate: 0.2, SurgeRate: 1.47, SurgeScale: 2, Delay: exponential, ZeroDelay: 0.128, Detection: 1,
			DemandInterval: 2, FixChance: 0.5884},
	}
}

func TestPlantRatesAgreeWithSimulation(t *testing.T) {
	const interval, span = 10, 2000
	for name, p := range plants() {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			var failures, finds, ages []float64
			for range 100 {
				n := runPlant(rng, p, interval, 100, 100+span)
				failures, finds, ages = append(failures, n.failures/span), append(finds, n.finds/span), append(ages, n.foundAge/span)
			}
			r := p.Rates(interval)
			delaytime.Agrees(t, "failures", r.Failures, failures, 0)
			if delaytime.Agrees(t, "finds", r.Finds, finds, 0); !p.Opportunistic {
				delaytime.Agrees(t, "ages of the defects found", r.Finds*christer.FoundAge(p, interval), ages, 0)
			}
		})
	}
}

func TestOpportunisticInspectionAlone(t *testing.T) {
	p, rng := plants()["opportunistic"], rand.New(rand.NewPCG(1, 1))
	var failures []float64
	for range 50 {
		failures = append(failures, runPlant(rng, p, math.Inf(1), 100, 2100).failures/2000)
	}
	delaytime.Agrees(t, "failures", p.Rates(math.Inf(1)).Failures, failures, 0)
}

func TestPlantFromNewAgreesWithSimulation(t *testing.T) {
	all := plants()
	delete(all, "roll change") // its repeats are forecast at their steady share
	all["ageing"] = delaytime.Plant{DefectRate: 0.1, Growth: 0.04, Delay: life.Exponential{Rate: 0.1}, Detection: 0.7}
	all["weibull ageing"] = delaytime.Plant{DefectRate: 0.1, Growth: 0.04, Delay: life.Weibull{Shape: 2, Scale: 12}, Detection: 0.7}
	for name, p := range all {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			var failures, finds, struck []float64
			for range 5000 {
				n := runPlant(rng, p, 10, 0, 36)
				failures, finds = append(failures, n.failures), append(finds, n.finds)
				struck = append(struck, min(runPlant(rng, p, 10, 0, 12).failures, 1))
			}
			o := p.Forecast([]delaytime.PlantState{{Due: 10}}, 10, []float64{12, 36})[0]
			delaytime.Agrees(t, "failure probability", o[0].FailureProbability, struck, 0)
			delaytime.Agrees(t, "failures", o[1].Failures, failures, 0)
			delaytime.Agrees(t, "finds", o[1].Finds, finds, 0)
			testenv.Close(t, "inspections", o[1].Inspections, 3, 0)
		})
	}
}

func TestPlantForecastCarriesOnFromAState(t *testing.T) {
	for _, name := range []string{"weibull", "surge"} {
		p := plants()[name]
		p.Growth = 0.01
		whole := p.Forecast([]delaytime.PlantState{{Due: 10}}, 10, []float64{24, 57})[0]
		rest := p.Forecast([]delaytime.PlantState{{Age: 24, Watched: 24, Inspected: []float64{14, 4}, Due: 6}}, 10, []float64{33})[0]
		testenv.Close(t, name, rest[0].Failures, whole[1].Failures-whole[0].Failures, 1e-8)
	}
}

func TestAFullBacklogFailsAtTheDefectRate(t *testing.T) {
	p, never := plants()["weibull"], math.Inf(1)
	o := p.Forecast([]delaytime.PlantState{{Watched: 3, Backlog: 1, Due: never}}, never, []float64{20})[0]
	testenv.Close(t, "failures", o[0].Failures, 20*p.DefectRate, 1e-9)
}

func TestNoIntervalOnAGridBeatsAPlantsBest(t *testing.T) {
	cost := func(r delaytime.Rates) float64 {
		return r.Total(delaytime.Prices{Failure: 5000, Preventive: 400, Inspection: 900})
	}
	for name, p := range plants() {
		best := p.BestInterval(cost)
		for interval := 0.5; interval < 500; interval *= 1.3 {
			if !(cost(p.Rates(best)) <= cost(p.Rates(interval))*(1+1e-7)) {
				t.Errorf("%s: %g beats %g", name, interval, best)
			}
		}
	}
}

func TestBadInputGivesNaN(t *testing.T) {
	law, failures := life.Exponential{Rate: 0.1}, func(r delaytime.Rates) float64 { return r.Failures }
	plant, part := delaytime.Plant{DefectRate: 1, Delay: law, Detection: 1}, delaytime.Component{Onset: law, Delay: law, Detection: 1}
	every := delaytime.Schedule{Interval: 5}
	for name, got := range map[string]float64{
		"rates with no delay":            delaytime.Plant{}.Rates(5).Failures,
		"best with no delay":             delaytime.Plant{}.BestInterval(failures),
		"defects with no delay":          delaytime.Plant{}.DefectProbability(delaytime.PlantState{}),
		"forecast with no delay":         delaytime.Plant{}.Forecast([]delaytime.PlantState{{}}, 5, []float64{9})[0][0].Failures,
		"a detection in percent":         delaytime.Plant{DefectRate: 1, Delay: law, Detection: 70}.Rates(5).Failures,
		"a negative interval":            plant.Rates(-5).Failures,
		"a plant's falling horizons":     plant.Forecast([]delaytime.PlantState{{}}, 5, []float64{90, 9})[0][1].Failures,
		"best with no laws":              delaytime.Component{}.BestInterval(delaytime.Schedule{}, failures).Interval,
		"schedule with no laws":          delaytime.Component{}.BestSchedule(failures).Interval,
		"replacement with no laws":       delaytime.Component{}.BestReplacement(failures).Interval,
		"a million inspections":          plant.Forecast([]delaytime.PlantState{{}}, 1e-4, []float64{100})[0][0].Failures,
		"an inspection before the watch": plant.DefectProbability(delaytime.PlantState{Inspected: []float64{3}}),
		"a part of no age":               part.Forecast([]delaytime.ComponentState{{Age: math.NaN()}}, every, []float64{9})[0][0].Failures,
		"a crowd on the horizon":         plant.Forecast([]delaytime.PlantState{{Due: 9}}, 1e-300, []float64{9})[0][0].Failures,
		"falling ages":                   part.Rates(delaytime.Schedule{Ages: []float64{9, 4}, Interval: 5}).Failures,
		"a part's falling horizons":      part.Forecast([]delaytime.ComponentState{{}}, every, []float64{90, 9})[0][0].Failures,
		"an endless horizon":             part.Forecast([]delaytime.ComponentState{{}}, every, []float64{math.Inf(1)})[0][0].Failures,
	} {
		if !math.IsNaN(got) {
			t.Errorf("%s gives %g", name, got)
		}
	}
}

func BenchmarkPlantRates(b *testing.B) {
	for name, p := range plants() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				p.Rates(10)
			}
		})
	}
}
