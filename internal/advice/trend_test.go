package advice

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// mains is 600 simulated pipes, laid up to 40 years before a 20-year watch, with the
// true number of breaks expected in the ten years after it. Each has a factor of its
// own on a yearly rate that depends on its age at the start, and on its age now.
func mains(seed uint64, rate func(entry, age float64) float64) (c ingest.Cohort, expected float64) {
	const year, watch, ahead = 365, 20, 10
	rng := rand.New(rand.NewPCG(seed, 1))
	c.Name, c.Class = "main", "main"
	for a := range 600 {
		entry, own := 40*rng.Float64(), rng.ExpFloat64()
		h := ingest.History{Asset: strconv.Itoa(a), End: watch * year, Events: []ingest.Event{{Kind: ingest.Install, Time: -entry * year}}}
		for t := 0.05; t < watch+ahead; t += 0.1 {
			if chance := 0.1 * own * rate(entry, entry+t); t > watch {
				expected += chance
			} else if rng.Float64() < chance {
				h.Events = append(h.Events, ingest.Event{Time: t * year, Kind: ingest.Failure})
			}
		}
		c.Histories = append(c.Histories, h)
	}
	return c, expected
}

func TestAgeingIsToldFromVintage(t *testing.T) {
	for name, c := range map[string]struct {
		rate func(entry, age float64) float64
		real bool
	}{
		"pipes worsen with age":       {func(_, age float64) float64 { return 0.01 * math.Exp(0.05*age) }, true},
		"pipes improve with age":      {func(_, age float64) float64 { return 0.4 * math.Exp(-0.05*age) }, true},
		"older pipes were made worse": {func(entry, _ float64) float64 { return 0.02 * math.Exp(0.05*entry) }, false},
		"newer pipes were made worse": {func(entry, _ float64) float64 { return 0.25 * math.Exp(-0.05*entry) }, false},
	} {
		t.Run(name, func(t *testing.T) {
			const fleets = 5
			bias := 0.0
			for seed := range uint64(fleets) {
				records, want := mains(seed, c.rate)
				s := settings(t, "model: repairable, costs: {failure: 5, preventive: 10}")
				s.Horizons = []float64{3650}
				rows, _ := Fit(&records, s).Advise(&Guide{})
				bias += (rows.Forecasts[0].ExpectedFailures.Value/want - 1) / fleets
				if r := rows.Recommendations[0]; (note(rows, "unconfirmed_trend") == "") != c.real || !c.real && r.Evidence == strong {
					t.Errorf("seed %d: %s evidence, with notes %v", seed, r.Evidence, rows.Notes)
				}
			}
			t.Logf("bias %.3f", bias)
			testenv.Within(t, "mean error of the ten-year forecast", bias, 0, 0.1)
		})
	}
}

func TestMissingRecordsAreFlagged(t *testing.T) {
	r, rows := advise(t, poissonFleet(func(_ int, day float64) float64 { return plain.Either(day > 400 && day < 600, 0, 0.01) }), constantRate)
	if got := note(rows, "quiet_spell"); !strings.HasPrefix(got, "From about 800 to 600 days before the log's end, it has 0 failures") || r.Evidence == strong {
		t.Errorf("%s evidence, with the note %q", r.Evidence, got)
	}
}

func TestALateStartOfRecordsIsNamed(t *testing.T) {
	records := poissonFleet(func(_ int, day float64) float64 { return plain.Either(day < 600, 0, 0.01) })
	r, rows := advise(t, records, constantRate+", current_interval: 100")
	if !strings.Contains(note(rows, "quiet_spell"), "set observed_from") || !strings.Contains(r.Reason, "if records are missing") {
		t.Errorf("%s, with the note %q", r.Reason, note(rows, "quiet_spell"))
	}
}
