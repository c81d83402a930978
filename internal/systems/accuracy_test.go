package systems

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func plant() map[string]truth {
	return map[string]truth{
		"pump":  {shape: 2.5, scale: 200, ages: []float64{150, 20, 90, 0, 60}, repair: 6, sigma: 0.7},
		"motor": {shape: 1.5, scale: 900, ages: []float64{700, 100, 300}, repair: 3, sigma: 0.4},
		"valve": {shape: 1, scale: 150, ages: []float64{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}, repair: 8, sigma: 1},
	}
}

// layouts lists systems, each with the share by which its risks may be wrong: the
// figures that the manual states.
func layouts() []struct {
	keys    string
	allowed float64
} {
	const train = "{series: [{cohort: valve}, {cohort: motor}]}"
	return []struct {
		keys    string
		allowed float64
	}{
		{"repair: false, k_of_n: [{cohort: pump, assets: [a, b, c]}], need: 2", 0.01},
		{"repair: false, standby: [{cohort: pump, assets: [a, c, b]}], switch_failure: 0.05", 0.01},
		{"repair: false, standby: [{cohort: pump, assets: [a]}, " + train + "], spare_load: 0.3, switch_failure: 0.1", 0.01},
		{"repair: false, standby: [{cohort: valve, count: 5}], need: 2, spare_load: 0.2", 0.01},
		{"series: [{cohort: pump, assets: [a, b]}, {cohort: motor, count: 2}]", 0.1},
		{"parallel: [{cohort: valve, count: 2}], crews: 1", 0.05},
		{"parallel: [{cohort: pump, assets: [a, c]}], crews: 1", 0.1},
		{"k_of_n: [{cohort: pump, count: 4}], need: 3", 0.1},
		{"crews: 1, series: [{cohort: motor, assets: [a]}, {parallel: [{cohort: valve, count: 2}]}, {k_of_n: [{cohort: pump, count: 3}], need: 2}]", 0.1},
		{"standby: [" + train + ", " + train + "], spare_load: 0.2, switch_failure: 0.05, crews: 1", 0.1},
		{"standby: [{cohort: pump, assets: [a]}, {cohort: valve}], priority: true, switch_failure: 0.02", 0.1},
		{"standby: [{cohort: pump, assets: [a, d]}], crews: 1, switch_failure: 0.01", 0.1},
		{"standby: [{cohort: pump, assets: [b, a]}], crews: 1, switch_failure: 0.01", 0.1},
		{"k_of_n: [{cohort: valve, assets: [a, b, c, d, e, f, g, h, i, j, k, l]}], need: 10, crews: 3", 0.1},
	}
}

func againstEvents(t *testing.T, runs int) {
	const horizon = 180
	cohorts := fitted(plant())
	for _, layout := range layouts() {
		row, s, rng := work(t, layout.keys, cohorts, horizon), parse(t, layout.keys), numeric.Seeded(layout.keys)
		var seen [4][]float64
		for range runs {
			h, failed := live(s, plant(), horizon, rng), 0.0
			if h.first <= horizon {
				failed = 1
			}
			for i, x := range [...]float64{failed, h.first, h.downtime / horizon, h.outages} {
				seen[i] = append(seen[i], x)
			}
		}
		got := []float64{1 - row.Reliability.Value, row.MeanTimeToFailure.Value, 1 - row.Availability.Value, row.ExpectedOutages.Value}
		if s.Repair != nil {
			got = got[:2]
		}
		t.Log(layout.keys, ":", row.Method)
		for i, x := range got {
			name := [...]string{"unreliability", "mean time", "unavailability", "outages"}[i]
			want, sd := stat.MeanStdDev(seen[i], nil)
			noise := sd / math.Sqrt(float64(runs))
			t.Logf("%16s %.4g, %+.1f%% ± %.1f%%", name, x, 100*(x/want-1), 100*noise/want)
			testenv.Within(t, name, x, want, layout.allowed*want+4*noise)
		}
	}
}

func TestAgainstEventSimulation(t *testing.T) { againstEvents(t, 2000) }

func TestAgainstLongEventSimulation(t *testing.T) {
	testenv.Long(t)
	againstEvents(t, 50_000)
}
