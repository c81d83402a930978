package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/pitstop-reliability/pitstop/ingest"
)

// Plant draws a few plants in which defects arise at random, and fail after an
// exponential delay unless an inspection finds them.
func Plant(rng *rand.Rand) Cohort { return plant(rng, 1) }

// WeibullPlant is [Plant] with a delay that is not exponential.
func WeibullPlant(rng *rand.Rand) Cohort { return plant(rng, delayShape(rng)) }

func delayShape(rng *rand.Rand) float64 { return oneOf(rng, 0.7, 1.5, 2, 3) }

// scaleFor returns the scale of the Weibull law of some shape and mean.
func scaleFor(shape, mean float64) float64 { return mean / math.Gamma(1+1/shape) }

func plant(rng *rand.Rand, delayShape float64) Cohort {
	rate, delay := between(rng, 0.03, 0.08), between(rng, 20, 60)
	sudden, detection := oneOf(rng, 0, 0, 0.2), oneOf(rng, 1, 0.85, 0.7)
	costs := Costs{Failure: 4000, Preventive: 400}
	// An inspection costs a small part of the most that one could save.
	costs.Inspection = math.Round(between(rng, 0.04, 0.12) * rate * delay * (1 - sudden) * (costs.Failure - costs.Preventive))
	interval, delayScale := delay*oneOf(rng, 0.35, 1, 2.5), scaleFor(delayShape, delay)
	return Cohort{
		Model: "delay_time_plant", Costs: costs, Interval: interval, Assets: 4,
		Truth: map[string]float64{"defect_rate": rate, "delay_shape": delayShape, "delay_scale": delayScale, "zero_delay": sudden, "detection": detection},
		Asset: func(rng *rand.Rand, until float64) []ingest.Event {
			inspections := rounds(rng, interval, until)
			events, next := []ingest.Event{event(0, ingest.Install)}, 0
			for onset := rng.ExpFloat64() / rate; onset < until; onset += rng.ExpFloat64() / rate {
				for next < len(inspections) && inspections[next].Time < onset {
					next++
				}
				failure := onset
				if rng.Float64() >= sudden {
					failure += weibull(rng, delayShape, delayScale)
				}
				if findDefect(rng, inspections[next:], failure, detection) == nil {
					events = append(events, event(failure, ingest.Failure))
				}
			}
			return inOrder(append(events, inspections...), until)
		},
	}
}

// Component draws parts that take on a defect at a Weibull age, and are renewed
// when it is found or, after an exponential delay, fails.
func Component(rng *rand.Rand) Cohort { return component(rng, 1) }

// WeibullComponent is [Component] with a delay that is not exponential.
func WeibullComponent(rng *rand.Rand) Cohort { return component(rng, delayShape(rng)) }

func component(rng *rand.Rand, delayShape float64) Cohort {
	shape, scale, delay := between(rng, 1.2, 2.6), between(rng, 300, 600), between(rng, 50, 130)
	detection, interval := oneOf(rng, 1, 0.75), delay*oneOf(rng, 0.6, 1.5, 2.2)
	delayScale := scaleFor(delayShape, delay)
	return Cohort{
		Model: "delay_time_component", Settings: []string{"inspection_clock: renewal"}, Interval: interval, Assets: 40,
		Costs: Costs{Failure: 8000, Preventive: 900, Inspection: math.Round(between(rng, 50, 120))},
		Truth: map[string]float64{"onset_shape": shape, "onset_scale": scale, "delay_shape": delayShape, "delay_scale": delayScale, "detection": detection},
		Asset: func(rng *rand.Rand, until float64) []ingest.Event {
			inspections := rounds(rng, interval, until)
			events, next := []ingest.Event{event(0, ingest.Install)}, 0
			for renewed := 0.0; renewed < until; {
				onset := renewed + weibull(rng, shape, scale)
				for next < len(inspections) && inspections[next].Time < onset {
					next++
				}
				renewed = onset + weibull(rng, delayShape, delayScale)
				if by := findDefect(rng, inspections[next:], renewed, detection); by != nil {
					renewed = by.Time
				} else {
					events = append(events, event(renewed, ingest.Failure))
				}
			}
			return inOrder(append(events, inspections...), until)
		},
	}
}

// rounds returns inspections on the calendar, each gap within 30% of the interval.
func rounds(rng *rand.Rand, interval, until float64) (inspections []ingest.Event) {
	for t := 0.0; ; {
		if t += interval * between(rng, 0.7, 1.3); t > until {
			return inspections
		}
		inspections = append(inspections, ingest.Event{Time: t, Kind: ingest.Inspection})
	}
}

// findDefect adds a defect to the first of the inspections that finds it before it
// fails, and returns that one, or nil.
func findDefect(rng *rand.Rand, inspections []ingest.Event, failure, detection float64) *ingest.Event {
	for i := 0; i < len(inspections) && inspections[i].Time < failure; i++ {
		if rng.Float64() < detection {
			inspections[i].Found++
			return &inspections[i]
		}
	}
	return nil
}
