package repairfamily_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/ingest"
	rt "github.com/pitstop-reliability/pitstop/internal/familytest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// oddCohort draws a few short histories on a coarse clock, so that events often tie.
func oddCohort(t *rapid.T) *ingest.Cohort {
	tick := rapid.SampledFrom([]float64{1, 1e-9, 1e9}).Draw(t, "tick")
	kinds := []ingest.Kind{ingest.Install, ingest.Failure, ingest.Failure, ingest.Failure, ingest.Failure, ingest.Service, ingest.Replacement}
	c := cohort()
	c.Resolution = tick * float64(rapid.IntRange(0, 1).Draw(t, "resolution"))
	for range rapid.IntRange(1, 4).Draw(t, "assets") {
		end := rapid.IntRange(0, 40).Draw(t, "end")
		h := history(tick * float64(end))
		h.Start, h.Retired = tick*float64(rapid.IntRange(0, end/3).Draw(t, "start")), rapid.Bool().Draw(t, "retired")
		for range rapid.IntRange(0, 20).Draw(t, "events") {
			h.Events = append(h.Events, at(tick*float64(rapid.IntRange(0, end).Draw(t, "time")), rapid.SampledFrom(kinds).Draw(t, "kind")))
		}
		slices.SortFunc(h.Events, func(a, b ingest.Event) int {
			return int(math.Round((a.Time-b.Time)/tick))*10 + int(a.Kind) - int(b.Kind)
		})
		c.Histories = append(c.Histories, h)
	}
	return c
}

func TestOddLogsAreAnswered(t *testing.T) {
	rules := []string{"model: growth", "policy: periodic_service, fixed: {service_effect: 0.5}",
		"model: repairable", "policy: sequential_age, fixed: {service_effect: 0.5}",
		"policy: sequential_hazard, service_factors: [1.2, 1.5]", "policy: shock, fixed: {service_effect: 0.5}"}
	for _, p := range []string{"log_linear", "power_law", "kijima_1", "kijima_2"} {
		rules = append(rules, "model: repairable, process: "+p)
	}
	testenv.Property(t, func(drawn *rapid.T) {
		rule := rapid.SampledFrom(rules).Draw(drawn, "rule")
		r, _ := rt.Advise(t, oddCohort(drawn), fmt.Sprintf("%s, %s", priced, rule))
		if reason := r.Recommendations[0].Reason; strings.Contains(reason, "error") || strings.Contains(reason, "NaN") || strings.Contains(reason, "cannot be worked") {
			drawn.Fatal(reason)
		}
		for _, f := range r.Fits {
			if strings.Contains(f.Note, "record") || strings.Contains(f.Note, "could not be computed") {
				drawn.Fatal(f.Note)
			}
		}
		for _, a := range r.AssetForecasts {
			if p := a.FailureProbability; p.Value < 0 || p.Value > 1 || a.ExpectedFailures.Value < 0 {
				drawn.Fatalf("%+v", a)
			}
		}
	})
}
