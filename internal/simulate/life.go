package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/pitstop-reliability/pitstop/ingest"
)

// Life is thirty assets with Weibull lives that wear out. In about half of such
// cohorts, units are replaced at an age.
func Life(rng *rand.Rand) Cohort {
	return weibullCohort(rng, 30, between(rng, 1.8, 4), between(rng, 400, 900), 0.5)
}

// Memoryless is thirty assets with exponential lives: no replacement can pay.
func Memoryless(rng *rand.Rand) Cohort {
	return weibullCohort(rng, 30, 1, between(rng, 400, 900), 0.5)
}

// Sparse is three assets, too few to fit alone. Such cohorts have similar Weibull shapes.
func Sparse(rng *rand.Rand) Cohort {
	return weibullCohort(rng, 3, 2.6*math.Exp(0.15*rng.NormFloat64()), between(rng, 400, 900), 0.75)
}

// Unlisted is thirty assets that age in a way that no candidate law describes: the
// hazard is constant until an age, and from there rises in a straight line.
func Unlisted(rng *rand.Rand) Cohort {
	scale := between(rng, 400, 900)
	base, onset, rise := between(rng, 0.05, 0.3)/scale, between(rng, 0.3, 0.6)*scale, between(rng, 0.35, 0.7)*scale
	c := renewingCohort(rng, 30, scale, 0.5, func(rng *rand.Rand) float64 {
		return min(rng.ExpFloat64()/base, onset+weibull(rng, 2, rise))
	})
	c.Survival = func(age float64) float64 {
		worn := max(age-onset, 0) / rise
		return math.Exp(-base*max(age, 0) - worn*worn)
	}
	return c
}

func weibullCohort(rng *rand.Rand, assets int, shape, scale, planned float64) Cohort {
	c := renewingCohort(rng, assets, scale, planned, func(rng *rand.Rand) float64 { return weibull(rng, shape, scale) })
	c.Truth = map[string]float64{"shape": shape, "scale": scale}
	c.Survival = func(age float64) float64 { return math.Exp(-math.Pow(max(age, 0)/scale, shape)) }
	return c
}

// renewingCohort is assets whose units start as new after each failure. With the
// chance planned, they are also replaced at an age near the scale of their lives.
func renewingCohort(rng *rand.Rand, assets int, scale, planned float64, life func(*rand.Rand) float64) Cohort {
	interval := math.Inf(1)
	if rng.Float64() < planned {
		interval = math.Round(oneOf(rng, 0.8, 1.2) * scale)
	}
	return Cohort{
		Model: "life", Costs: Costs{Failure: math.Round(between(rng, 4000, 12000)), Preventive: 1000},
		Interval: interval, Assets: assets,
		Asset: func(rng *rand.Rand, until float64) []ingest.Event {
			now := between(rng, 0, 200)
			events := []ingest.Event{event(now, ingest.Install)}
			for now <= until {
				lasted, end := life(rng), ingest.Failure
				if lasted > interval {
					lasted, end = interval, ingest.Replacement
				}
				now += lasted
				events = append(events, event(now, end))
			}
			return inOrder(events, until)
		},
	}
}
