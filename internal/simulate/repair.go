package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/pitstop-reliability/pitstop/ingest"
)

// Repairable is a cohort whose failures follow a power law under minimal repair.
// It is overhauled to as new, today at about half or one and a half times the best
// interval.
func Repairable(rng *rand.Rand) Cohort {
	shape, scale := between(rng, 1.6, 2.6), between(rng, 150, 300)
	costs := Costs{Failure: 1500, Preventive: math.Round(between(rng, 3000, 7500))}
	best := scale * math.Pow(costs.Preventive/(costs.Failure*(shape-1)), 1/shape)
	interval := math.Round(best * oneOf(rng, 0.5, 1.5) * between(rng, 0.9, 1.1))
	return Cohort{
		Model:    "repairable",
		Costs:    costs,
		Truth:    map[string]float64{"shape": shape, "scale": scale},
		Interval: interval,
		Assets:   10,
		Asset: func(rng *rand.Rand, until float64) []ingest.Event {
			events := []ingest.Event{event(0, ingest.Install)}
			for start := 0.0; start < until; start += interval {
				// The k-th failure comes when the mean reaches a sum of k exponentials.
				for mean := rng.ExpFloat64(); mean < math.Pow(interval/scale, shape); mean += rng.ExpFloat64() {
					events = append(events, event(start+scale*math.Pow(mean, 1/shape), ingest.Failure))
				}
				events = append(events, event(start+interval, ingest.Replacement))
			}
			return inOrder(events, until)
		},
	}
}
