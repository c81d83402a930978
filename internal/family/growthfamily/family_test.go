package growthfamily_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate/growthfit"
	"github.com/pitstop-reliability/pitstop/ingest"
	rt "github.com/pitstop-reliability/pitstop/internal/familytest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// system fails at the evenly spaced quantiles of a Goel-Okumoto curve, up to day 40.
func system(faults, detection float64) *ingest.Cohort {
	h := ingest.History{Asset: "app", End: 40, Events: []ingest.Event{{Kind: ingest.Install}}}
	for found := 0.5; found < -faults*math.Expm1(-detection*h.End); found++ {
		h.Events = append(h.Events, ingest.Event{Time: -math.Log1p(-found/faults) / detection, Kind: ingest.Failure})
	}
	return &ingest.Cohort{Name: "app", Histories: []ingest.History{h}}
}

func remaining(t *testing.T, r *store.Results) store.Measure {
	return rt.Find(t, r.Measures, func(m store.Measure) bool { return m.Name == "remaining_faults" })
}

func TestPublicData(t *testing.T) {
	const dir = "../../../configs/public/software-"
	sys1 := rt.Run(t, dir+"sys1.yaml")
	rt.CheckFit(t, sys1, "goel_okumoto", -975.3637, 141.933, 3.48084e-05)
	testenv.Within(t, "remaining faults", remaining(t, sys1).Value.Value, 141.933-136, 1e-3)
	rt.CheckFit(t, rt.Run(t, dir+"tohma.yaml"), "goel_okumoto", -359.8777, 497.295, 0.0307959)
	if r := rt.Run(t, dir+"sys1g.yaml"); r.Fits[0].Status != "no_maximum" || r.Recommendations[0].Action != "collect_data" {
		t.Errorf("sys1g: %+v, %+v", r.Fits, r.Recommendations)
	}
}

func TestReleaseTime(t *testing.T) {
	const rule = "model: growth, growth_curve: goel_okumoto, fixed: {faults: 1000, detection_rate: 0.05}, " +
		"costs: {failure: 20, testing: 10}, warranty: 1000"
	for more, want := range map[string]float64{
		"":                             20 * math.Log(100),
		", fixes_after_release: false": 20 * math.Log(5000),
		// A continuous rate of 0.001 a day.
		", fixes_after_release: false, discount_rate: 0.105170918, units_per_year: 100": 161.5664,
	} {
		r, _ := rt.Advise(t, system(1000, 0.05), rule+more)
		testenv.Close(t, "best further testing"+more, r.Recommendations[0].BestInterval.Value, want-40, 1e-5)
		f := r.Forecasts[len(r.Forecasts)-1]
		if more == "" {
			testenv.Close(t, "forecast", f.ExpectedFailures.Value, 1000*math.Exp(-2)*-math.Expm1(-0.05*f.Horizon.Value), 1e-6)
		}
	}
}

func TestReliabilityTargetDelaysRelease(t *testing.T) {
	r, _ := rt.Advise(t, system(1000, 0.05), "model: growth, growth_curve: goel_okumoto, fixed: {faults: 1000, detection_rate: 0.05}, "+
		"costs: {failure: 20, testing: 10}, min_reliability: 0.9")
	mission := r.Forecasts[0].Horizon.Value
	least := 20*math.Log(-1000*math.Expm1(-0.05*mission)/-math.Log(0.9)) - 40
	if got := r.Recommendations[0].RecommendedInterval.Value; got < least || got > 1.25*least {
		t.Errorf("test for %g more, want a little over %g", got, least)
	}
}

func TestEveryVariantCanBeChosen(t *testing.T) {
	for _, v := range growthfit.Variants() {
		r, _ := rt.Advise(t, system(200, 0.05), fmt.Sprintf("model: growth, growth_curve: %s", v))
		if len(r.Fits) != 1 || r.Fits[0].Variant != string(v) || strings.Contains(r.Recommendations[0].Reason, "error") {
			t.Errorf("%s: %+v: %s", v, r.Fits, r.Recommendations[0].Reason)
		}
	}
}

func TestOnlyAClearFallIsGrowth(t *testing.T) {
	r, _ := rt.Advise(t, system(600, 0.1), "")
	rt.Find(t, r.Fits, func(f store.Fit) bool { return f.Model == "growth" })
	steady, _ := rt.Advise(t, system(1e5, 1e-5), "")
	for _, f := range steady.Fits {
		if f.Model == "growth" {
			t.Errorf("growth was tried on a steady rate: %+v", f)
		}
	}
}

func TestNoReleaseWithoutGrowth(t *testing.T) {
	r, _ := rt.Advise(t, system(1e5, 1e-5), "model: growth")
	if row := r.Recommendations[0]; row.Action != "collect_data" || !strings.Contains(row.Reason, "do not yet thin out") {
		t.Errorf("%s: %s", row.Action, row.Reason)
	}
}
