package delayfamily_test

import (
	"math"
	"testing"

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
