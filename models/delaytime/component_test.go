package delaytime

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type partCounts struct{ failures, finds, replacements, inspections float64 }

// runParts simulates a part and its successors until a time. The first has a given
// age, onset and failure age, and its next inspection is after a wait.
func runParts(rng *rand.Rand, c Component, s Schedule, age, onset, failure, wait, until float64) (n partCounts) {
	replaceAt := math.Inf(1)
	if s.ReplaceAt > 0 {
		replaceAt = s.ReplaceAt
	}
	gap := func(looks int) float64 {
		switch {
		case looks >= len(s.Ages):
			return s.Interval
		case looks == 0:
			return s.Ages[0]
		}
		return s.Ages[looks] - s.Ages[looks-1]
	}
	for born, next, looks := -age, wait, 0; ; {
		now := min(next, born+failure, born+replaceAt-1e-6)
		switch {
		case now > until:
			return n
		case now == born+failure:
			n.failures++
		case now < next:
			n.replacements++
		default:
			n.inspections++
			looks++
			if next += gap(looks); now < born+onset || rng.Float64() > c.Detection {
				continue
			}
			n.finds++
		}
		born, looks, onset = now, 0, draw(rng, c.Onset, 0)
		if failure = onset + draw(rng, c.Delay, c.ZeroDelay); !s.Calendar {
			next = now + gap(0)
		}
	}
}

func runFromNew(rng *rand.Rand, c Component, s Schedule, until float64) partCounts {
	onset := draw(rng, c.Onset, 0)
	return runParts(rng, c, s, 0, onset, onset+draw(rng, c.Delay, c.ZeroDelay), delaymath.Schedule(s).Gap(0), until)
}

func components() map[string]Component {
	return map[string]Component{
		"exponential": {Onset: life.Weibull{Shape: 2.5, Scale: 300}, Delay: life.Exponential{Rate: 1.0 / 60}, ZeroDelay: 0.1, Detection: 0.7},
		"weibull":     {Onset: life.Weibull{Shape: 0.8, Scale: 200}, Delay: life.Weibull{Shape: 0.7, Scale: 60}, Detection: 0.7},
		"lognormal":   {Onset: life.Exponential{Rate: 0.005}, Delay: life.Lognormal{Mu: 4, Sigma: 0.5}, ZeroDelay: 0.05, Detection: 0.9},
	}
}

func schedules() map[string]Schedule {
	return map[string]Schedule{
		"renewal":       {Interval: 50},
		"calendar":      {Interval: 50, Calendar: true},
		"rare calendar": {Interval: 280, Calendar: true},
		"uneven":        {Ages: []float64{120, 190, 240}, Interval: 40},
		"replaced":      {Interval: 60, ReplaceAt: 240},
		"only replaced": {Interval: math.Inf(1), ReplaceAt: 240},
		"idle":          {Interval: math.Inf(1)},
	}
}

func TestComponentRatesAgreeWithSimulation(t *testing.T) {
	const span = 500_000
	for name, c := range components() {
		for plan, s := range schedules() {
			t.Run(name+"/"+plan, func(t *testing.T) {
				rng := rand.New(rand.NewPCG(2, 1))
				var failures, finds, replacements, inspections []float64
				for range 40 {
					n := runFromNew(rng, c, s, span)
					failures, finds = append(failures, n.failures/span), append(finds, n.finds/span)
					replacements, inspections = append(replacements, n.replacements/span), append(inspections, n.inspections/span)
				}
				r := c.Rates(s)
				const unfinished = 1e-3 // each run ends part of the way through a cycle
				agrees(t, "failures", r.Failures, failures, unfinished)
				agrees(t, "finds", r.Finds, finds, unfinished)
				agrees(t, "replacements", r.Replacements, replacements, unfinished)
				agrees(t, "inspections", r.Inspections, inspections, unfinished)
			})
		}
	}
}

func TestComponentForecastAgreesWithSimulation(t *testing.T) {
	state := ComponentState{Age: 150, Inspections: []Inspection{{Age: 60}, {Age: 120}}, Due: 30}
	for name, c := range components() {
		for plan, s := range schedules() {
			if len(s.Ages) > 0 {
				continue // the simulation counts its inspections from new
			}
			t.Run(name+"/"+plan, func(t *testing.T) {
				rng, horizons := rand.New(rand.NewPCG(2, 2)), []float64{45, 500, 9000}
				outlooks := c.Forecast([]ComponentState{state}, s, horizons)[0]
				for i, h := range horizons {
					var failures, struck, finds, defective []float64
					for float64(len(failures)) < min(2e6/h, 10000) {
						onset := draw(rng, c.Onset, 0)
						failure, seen := onset+draw(rng, c.Delay, c.ZeroDelay), false
						for _, look := range state.Inspections {
							seen = seen || onset < look.Age && rng.Float64() < c.Detection
						}
						if seen || failure < state.Age {
							continue
						}
						n := runParts(rng, c, s, state.Age, onset, failure, state.Due, h)
						failures, struck, finds = append(failures, n.failures), append(struck, min(n.failures, 1)), append(finds, n.finds)
						defective = append(defective, max(math.Copysign(1, state.Age-onset), 0))
					}
					agrees(t, "defect probability", c.DefectProbability(state), defective, 0)
					agrees(t, "failures", outlooks[i].Failures, failures, 0.01)
					agrees(t, "failure probability", outlooks[i].FailureProbability, struck, 0.01)
					agrees(t, "finds", outlooks[i].Finds, finds, 0.01)
					mean, squares := stat.Mean(failures, nil), make([]float64, len(failures))
					for j, n := range failures {
						squares[j] = (n - mean) * (n - mean)
					}
					agrees(t, "variance", outlooks[i].Variance, squares, 0.03)
				}
			})
		}
	}
}

// The fold and the walk are different methods for the same cycle.
func TestFoldAgreesWithWalk(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		between := func(lo, hi float64, label string) float64 {
			return math.Exp(rapid.Float64Range(math.Log(lo), math.Log(hi)).Draw(t, label))
		}
		shape, scale := between(0.6, 5, "delay shape"), between(0.01, 3, "delay scale")
		c := Component{
			Onset: life.Weibull{Shape: between(0.7, 8, "onset shape"), Scale: 1},
			Delay: rapid.SampledFrom([]life.Distribution{life.Exponential{Rate: 1 / scale}, life.Weibull{Shape: shape, Scale: scale},
				life.Lognormal{Mu: math.Log(scale), Sigma: 1 / shape}}).Draw(t, "delay"),
			Detection: between(0.3, 1, "detection"), ZeroDelay: rapid.Float64Range(0, 0.3).Draw(t, "zero"),
		}
		interval := between(0.03, 10, "interval")
		folded, walked := c.cycle(Schedule{Interval: interval}), c.cycle(Schedule{Ages: []float64{interval}, Interval: interval})
		if !(max(math.Abs(folded.find-walked.find), math.Abs(folded.length/walked.length-1),
			math.Abs(folded.inspections-walked.inspections)/(1+walked.inspections)) < 3e-5) {
			t.Fatalf("folded %+v, walked %+v", folded, walked)
		}
	})
}

func cost(r Rates) float64 { return r.Total(Prices{Failure: 5000, Preventive: 800, Inspection: 60}) }

func TestNoOneAgeImprovesTheBestSchedule(t *testing.T) {
	c := components()["exponential"]
	best := c.BestSchedule(cost)
	least := cost(c.Rates(best))
	if even := cost(c.Rates(c.BestInterval(Schedule{}, cost))); least > 0.97*even {
		t.Errorf("the schedule costs %g, and an even one %g", least, even)
	}
	for i := range min(len(best.Ages), 12) {
		for _, shift := range []float64{-0.1, -0.03, 0.03, 0.1} {
			moved := Schedule{Ages: slices.Clone(best.Ages), Interval: best.Interval}
			if moved.Ages[i] += shift * delaymath.Schedule(best).Gap(best.Ages[i]); cost(c.Rates(moved)) < least*(1-1e-4) {
				t.Errorf("moving age %d by %g of a gap does better", i, shift)
			}
		}
	}
}

func TestNoPlanOnAGridBeatsTheBestReplacement(t *testing.T) {
	c := Component{Onset: life.Weibull{Shape: 4, Scale: 300}, Delay: life.Exponential{Rate: 1.0 / 40}, Detection: 0.7}
	best := c.BestReplacement(cost)
	least := cost(c.Rates(best))
	for n := 1.0; n <= 16; n++ {
		for age := 100.0; age < 700; age += 10 {
			if s := (Schedule{Interval: age / n, ReplaceAt: age}); cost(c.Rates(s)) < least*(1-1e-6) {
				t.Fatalf("%+v beats %+v", s, best)
			}
		}
	}
}

func TestWildParametersNeitherHangNorPanic(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		wild := func(spread float64, label string) float64 {
			return math.Exp(rapid.Float64Range(-spread, spread).Draw(t, label))
		}
		c := Component{Onset: life.Weibull{Shape: wild(2.5, "onset shape"), Scale: wild(8, "onset scale")},
			Delay: life.Exponential{Rate: wild(15, "delay rate")}, Detection: rapid.Float64Range(1e-4, 1).Draw(t, "detection")}
		s := Schedule{Interval: wild(2, "interval"), Calendar: rapid.Bool().Draw(t, "calendar")}
		if cycle := c.cycle(s); !(cycle.failure >= 0 && cycle.failure <= 1 && cycle.length > 0) {
			t.Fatalf("cycle %+v", cycle)
		}
		o := c.Forecast([]ComponentState{{Age: 1, Due: 0.5}}, s, []float64{5})[0][0]
		if !(o.Failures >= 0 && o.FailureProbability >= 0 && o.FailureProbability <= 1) {
			t.Fatalf("outlook %+v", o)
		}
	})
}

func TestALifeOfMillionsOfInspectionsHasNoForecast(t *testing.T) {
	c := Component{Onset: life.Weibull{Shape: 0.3, Scale: 2}, Delay: life.Weibull{Shape: 0.5, Scale: 1}, Detection: 0.08}
	if o := c.Forecast([]ComponentState{{Age: 1}}, Schedule{Interval: 4e-5}, []float64{365})[0][0]; !math.IsNaN(o.Failures) {
		t.Errorf("outlook %+v", o)
	}
}

func BenchmarkComponent(b *testing.B) {
	for name, c := range components() {
		for _, plan := range []string{"renewal", "calendar", "uneven"} {
			s := schedules()[plan]
			b.Run(name+"/"+plan, func(b *testing.B) {
				for b.Loop() {
					c.cycle(s)
				}
			})
		}
	}
}
