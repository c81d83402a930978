package delayfamily_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
)

// These logs cannot show that their delay is exponential, and the cost of inspecting
// far more often depends on that.
func TestDoubtAboutTheDelaysShapeWidensTheRange(t *testing.T) {
	var open, pinned float64
	width := func(s simulate.Sample, rule string) float64 {
		r := advise(t, s.Records(simulate.Days), "model: delay_time_component, costs: {failure: 8000, preventive: 900, inspection: 80}, allowed_intervals: [28], max_interval: 28"+rule).Recommendations[0]
		return math.Log(r.CostRateHigh.Value / r.CostRateLow.Value)
	}
	for s := range (simulate.Fleet{Kinds: []string{"component"}, Cohorts: 10, Seed: 1}).All() {
		open, pinned = open+width(s, ""), pinned+width(s, ", delay_distribution: exponential")
	}
	if open < 1.1*pinned {
		t.Errorf("the ranges have a mean log width of %.3f, and %.3f with the shape known", open/10, pinned/10)
	}
}

// overInspected simulates parts whose defects fail after about 80 days, seldom much
// sooner, and are nearly all found at inspections 40 days apart.
func overInspected(seed uint64) ingest.Cohort {
	rng, c := rand.New(rand.NewPCG(seed, 5)), ingest.Cohort{Name: "seal", Class: "seal"}
	weibull := func(shape, scale float64) float64 { return scale * math.Pow(rng.ExpFloat64(), 1/shape) }
	for a := range 40 {
		h := ingest.History{Asset: strconv.Itoa(a), End: 1800, Events: []ingest.Event{{Kind: ingest.Install}}}
		for now, onset, delay := 0.0, weibull(2, 450), weibull(4, 90); now+40 < h.End; {
			e := ingest.Event{Time: now + 40, Kind: ingest.Inspection}
			if onset+delay < e.Time {
				e = ingest.Event{Time: onset + delay, Kind: ingest.Failure}
			} else if onset < e.Time {
				e.Found = 1
			}
			if h.Events, now = append(h.Events, e), e.Time; onset < now {
				onset, delay = now+weibull(2, 450), weibull(4, 90)
			}
		}
		c.Histories = append(c.Histories, h)
	}
	return c
}

// An exponential delay fitted to such a log lasts for years.
func TestAnUnseenDelayIsApproachedInSteps(t *testing.T) {
	const rule = part + "inspection_clock: renewal, costs: {failure: 8000, preventive: 900, inspection: 80}"
	stepped := 0
	for seed := range uint64(6) {
		rows := advise(t, overInspected(seed), rule)
		r := rows.Recommendations[0]
		if r.Action == "stop" || r.RecommendedInterval.Value > 60 {
			t.Errorf("seed %d: %s", seed, r.Reason)
		}
		if note(rows, "first_step") == "" {
			continue
		}
		stepped++
		says(t, r.Reason+r.Evidence, "has not yet shown how long a defect takes to fail", "weak")
		for _, lifted := range []string{", max_step: 5", ", min_interval: 100"} {
			if r := advise(t, overInspected(seed), rule+lifted).Recommendations[0]; !(r.RecommendedInterval.Value > 60) {
				t.Errorf("seed %d%s: %s", seed, lifted, r.Reason)
			}
		}
	}
	if stepped == 0 {
		t.Error("no advice was held to a step")
	}
}

func TestAShapeWithNoMaximumStillCarriesDoubt(t *testing.T) {
	weight := 0.0
	for seed := range uint64(12) {
		for _, f := range advise(t, overInspected(seed), part+"inspection_clock: renewal").Fits {
			if f.Status == "no_maximum" && strings.Contains(f.Variant, "weibull_delay") {
				if weight += f.Weight.Value; f.Selected {
					t.Errorf("seed %d selects %+v", seed, f)
				}
			}
		}
	}
	if weight == 0 {
		t.Error("no such fit has any weight")
	}
}

// This simulated log, whose delay is exponential, has a false peak at a lognormal
// delay of almost exactly 83 days.
func TestADelayThatNeverVariesIsNotSelected(t *testing.T) {
	for s := range (simulate.Fleet{Kinds: []string{"component"}, Cohorts: 1, Seed: 1}).All() {
		rows := advise(t, s.Records(simulate.Days), "model: delay_time_component")
		for _, p := range rows.Parameters {
			if p.Name == "delay_sigma" && p.Estimate.Value < 0.05 {
				t.Errorf("%+v", p)
			}
		}
		if !rows.Recommendations[0].RecommendedInterval.Valid {
			t.Error(rows.Recommendations[0].Reason)
		}
	}
}
