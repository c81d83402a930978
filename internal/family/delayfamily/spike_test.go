package delayfamily_test

import (
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/simulate"
)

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
