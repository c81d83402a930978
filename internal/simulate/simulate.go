// Package simulate makes the logs of fleets whose truth is known. It draws events
// one at a time and shares no code with the models, so it can check them.
package simulate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pitstop-reliability/pitstop/ingest"
)

// Days is the length of a simulated record: five years from day 0.
const Days = 1826

// Costs are those of a simulated cohort.
type Costs struct{ Failure, Preventive, Inspection, Downtime float64 }

// Cohort is a simulated cohort and the truth behind it.
type Cohort struct {
	// Model is the true family, and Settings any keys that its rule needs besides
	// the costs, as lines of YAML.
	Model    string
	Settings []string
	Costs    Costs
	// Truth holds the true parameters, by their names in the parameters view.
	Truth map[string]float64
	// Survival is that of a new unit, where failures renew; otherwise nil.
	Survival func(age float64) float64
	// Interval and Limit are the practice that the log follows; the interval is
	// +Inf where nothing is planned.
	Interval float64
	Limit    int
	// Assets is how many the cohort has, and Asset draws the events of one, in
	// order, from its install up to a day.
	Assets int
	Asset  func(rng *rand.Rand, until float64) []ingest.Event
}

// Kind draws a cohort's truth at random.
type Kind func(rng *rand.Rand) Cohort

func between(rng *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*rng.Float64() }

func oneOf(rng *rand.Rand, choices ...float64) float64 { return choices[rng.IntN(len(choices))] }

func weibull(rng *rand.Rand, shape, scale float64) float64 {
	return scale * math.Pow(rng.ExpFloat64(), 1/shape)
}

func event(time float64, kind ingest.Kind) ingest.Event {
	return ingest.Event{Time: time, Kind: kind, Found: ingest.Unrecorded}
}

// inOrder sorts events, and drops those after a day.
func inOrder(events []ingest.Event, until float64) []ingest.Event {
	events = slices.DeleteFunc(events, func(e ingest.Event) bool { return e.Time > until })
	slices.SortStableFunc(events, func(a, b ingest.Event) int {
		if a.Time != b.Time {
			return int(math.Copysign(1, a.Time-b.Time))
		}
		return int(a.Kind) - int(b.Kind)
	})
	return events
}
