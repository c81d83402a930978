package rareevent

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func agrees(t *testing.T, what string, f figure, want float64) {
	t.Helper()
	if !(math.Abs(f.Estimate-want) <= 4*f.RelativeError*f.Estimate && f.RelativeError < 0.05) {
		t.Errorf("%s = %+v, want %g", what, f, want)
	}
}

// Simple biasing fails both units of the second type about once in 30,000 cycles, and
// that path is 4% of the answer, so it needs many more samples and carries a warning.
func TestEverySchemeFindsTheExactValues(t *testing.T) {
	p := plant{Types: []unitType{{3, 1e-2, 1, 3}, {3, 1e-4, 0.5, 2}}}
	for _, scheme := range []string{"simple", "balanced", "bias2", "distance", "balanced1", "balanced2"} {
		m := method{Scheme: scheme, Samples: 40_000}
		if scheme == "simple" {
			m.Samples = 1_000_000
		}
		got, err := longRun(longRunInput{p, m})
		if err != nil {
			t.Fatal(err)
		}
		if (got.Warning == nil) != strings.HasPrefix(scheme, "balanced") {
			t.Errorf("%s: warning %v", scheme, got.Warning)
		}
		agrees(t, scheme+" unavailability", got.Unavailability, 6.061720e-6)
		agrees(t, scheme+" mean_time_to_failure", got.MeanTime, 169980.9)
	}
}

func TestForcingAndConditioningFindTheExactValues(t *testing.T) {
	p := plant{Types: slices.Repeat([]unitType{{2, 1e-4, 1, 2}}, 2)}
	for time, want := range map[float64]float64{1: 1.471393e-8, 10: 3.599058e-7} {
		for _, timing := range []string{"forcing", "conditioning"} {
			got, err := unreliability(unreliabilityInput{p, time, timing, method{Samples: 20_000}})
			if err != nil {
				t.Fatal(err)
			}
			agrees(t, timing, got.Unreliability, want)
		}
	}
}

// Twenty independent groups of three have 4²⁰ states, and a closed form.
func TestASystemTooLargeToSolve(t *testing.T) {
	const groups, r = 20, 2e-4
	got, err := longRun(longRunInput{plant{Types: slices.Repeat([]unitType{{3, r, 1, 3}}, groups)}, method{Scheme: "distance", Samples: 10_000}})
	if err != nil || got.Unavailability.Exact != nil {
		t.Fatal(err, got.Unavailability.Exact)
	}
	group := 6 * r * r * r / (1 + 3*r + 6*r*r + 6*r*r*r)
	agrees(t, "unavailability", got.Unavailability, -math.Expm1(groups*math.Log1p(-group)))
}
