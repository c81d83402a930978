package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/pitstop-reliability/pitstop/ingest"
)

// Degradation is a cohort that wears through four grades and can fail from each.
// It is inspected at uneven gaps, and replaced when it is seen in the last grade.
func Degradation(rng *rand.Rand) Cohort {
	wear := []float64{1 / between(rng, 150, 350), 1 / between(rng, 150, 350), 1 / between(rng, 150, 350), 0}
	failure := []float64{1 / 20000.0, 1 / 6000.0, 1 / between(rng, 1000, 2500), 1 / between(rng, 80, 200)}
	c := Cohort{
		Model:    "degradation",
		Costs:    Costs{Failure: 12000, Preventive: math.Round(between(rng, 1000, 2500)), Inspection: math.Round(between(rng, 40, 150))},
		Truth:    map[string]float64{},
		Interval: oneOf(rng, 90, 180), Limit: len(failure), Assets: 80,
	}
	for i, rate := range failure {
		if c.Truth[fmt.Sprintf("rate_%d_failed", i+1)] = rate; wear[i] > 0 {
			c.Truth[fmt.Sprintf("rate_%d_%d", i+1, i+2)] = wear[i]
		}
	}
	c.Asset = func(rng *rand.Rand, until float64) []ingest.Event {
		events, grade := []ingest.Event{event(0, ingest.Install)}, 0
		for now, look := 0.0, c.Interval*between(rng, 0.7, 1.3); now <= until; {
			leaving := wear[grade] + failure[grade]
			switch now += rng.ExpFloat64() / leaving; {
			case now >= look:
				seen := event(look, ingest.Inspection)
				seen.Grade = uint8(grade + 1)
				if events = append(events, seen); grade+1 >= c.Limit {
					events, grade = append(events, event(look, ingest.Replacement)), 0
				}
				now, look = look, look+c.Interval*between(rng, 0.7, 1.3)
			case rng.Float64()*leaving < failure[grade]:
				events, grade = append(events, event(now, ingest.Failure)), 0
			default:
				grade++
			}
		}
		return inOrder(events, until)
	}
	return c
}

// Hidden is a cohort of standby units with Weibull lives, whose failures wait for
// a test to find them. A unit found failed is renewed.
func Hidden(rng *rand.Rand) Cohort {
	shape, scale := oneOf(rng, 1, 1.5, 2.5), between(rng, 700, 2000)
	c := Cohort{
		Model:    "hidden_failure",
		Costs:    Costs{Failure: math.Round(between(rng, 300, 900)), Inspection: math.Round(between(rng, 30, 120)), Downtime: math.Round(between(rng, 20, 200))},
		Truth:    map[string]float64{"shape": shape, "scale": scale},
		Interval: oneOf(rng, 90, 180), Assets: 60,
	}
	c.Asset = func(rng *rand.Rand, until float64) []ingest.Event {
		events, fails := []ingest.Event{event(0, ingest.Install)}, weibull(rng, shape, scale)
		for now := 0.0; now <= until; {
			now += c.Interval * between(rng, 0.8, 1.2)
			test := event(now, ingest.Inspection)
			if test.Found = 0; fails <= now {
				test.Found, fails = 1, now+weibull(rng, shape, scale)
			}
			events = append(events, test)
		}
		return inOrder(events, until)
	}
	return c
}
