package systems

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// observe returns a simulated log of 12 assets over 1,000 days, and sets their ages.
func (c *truth) observe(rng *rand.Rand) *ingest.Cohort {
	const days = 1000
	log := &ingest.Cohort{Name: "pump", Class: "pump"}
	for i := range 12 {
		h := ingest.History{Asset: string(rune('a' + i)), End: days, Events: []ingest.Event{{Kind: ingest.Install, Found: ingest.Unrecorded}}}
		for t := c.remaining(rng, 0); t < days; t += c.remaining(rng, 0) {
			h.Events = append(h.Events, ingest.Event{Time: t, Kind: ingest.Failure, Found: ingest.Unrecorded})
			log.RepairTimes = append(log.RepairTimes, c.repair*math.Exp(c.sigma*rng.NormFloat64()-c.sigma*c.sigma/2))
		}
		log.Histories, c.ages = append(log.Histories, h), append(c.ages, days-h.Events[len(h.Events)-1].Time)
	}
	return log
}

// coverage fits simulated logs as a run does, and counts the 90% intervals that hold
// the system's figures at the true parameters.
func coverage(t *testing.T, logs int) {
	const keys = "k_of_n: [{cohort: pump, assets: [a, b, c]}], need: 2, crews: 1"
	settings, err := config.Parse([]byte("{horizons: [180], defaults: {model: life, costs: {failure: 10, preventive: 1}}}"), "")
	if err != nil {
		t.Fatal(err)
	}
	var held [4]float64
	for i := range logs {
		c := truth{shape: 2.5, scale: 200, repair: 2, sigma: 0.7}
		log := c.observe(numeric.Seeded(fmt.Sprint(i)))
		_, a := advice.Fit(log, &advice.Settings{Analysis: settings.Analysis, TimeUnit: "day"}).Advise(&advice.Guide{})
		rows, _ := Forecast(parse(t, keys), map[string]*family.Advised{"pump": a}, []float64{180}, 0.9)
		got, want := rows[0], work(t, keys, fitted(map[string]truth{"pump": c}), 180)
		if !(rows[1].ExpectedOutages.Value < got.ExpectedOutages.Value) {
			t.Errorf("replacing worn units prevents no outage: %+v", rows)
		}
		for k, x := range [...][3]store.Number{
			{got.ReliabilityLow, want.Reliability, got.ReliabilityHigh},
			{got.AvailabilityLow, want.Availability, got.AvailabilityHigh},
			{got.MeanTimeLow, want.MeanTimeToFailure, got.MeanTimeHigh},
			{got.OutagesLow, want.ExpectedOutages, got.OutagesHigh},
		} {
			if x[0].Value < x[1].Value && x[1].Value < x[2].Value {
				held[k] += 1 / float64(logs)
			}
		}
	}
	for k, name := range [...]string{"reliability", "availability", "mean time", "outages"} {
		t.Logf("%s: %.1f%%", name, 100*held[k])
		testenv.Within(t, name, held[k], 0.9, 0.02+3*math.Sqrt(0.09/float64(logs)))
	}
}

func TestIntervalsCover(t *testing.T) { coverage(t, 6) }

func TestIntervalsCoverOverManyLogs(t *testing.T) {
	testenv.Long(t)
	coverage(t, 200)
}
