package advice

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// settings reads the keys of a rule, written as the inside of a YAML mapping.
func settings(t *testing.T, rule string) *Settings {
	t.Helper()
	c, err := config.Parse([]byte("horizons: [20, 365]\ndefaults: {"+rule+"}"), "")
	if err == nil {
		err = Validate(&c.Analysis)
	}
	if err != nil {
		t.Fatal(err)
	}
	return &Settings{Analysis: c.Analysis, TimeUnit: "day"}
}

func advise(t *testing.T, records ingest.Cohort, rule string, last ...store.Recommendation) (store.Recommendation, *store.Results) {
	t.Helper()
	guide := &Guide{Previous: map[string]store.Recommendation{}}
	for _, r := range last {
		guide.Previous[r.Cohort] = r
	}
	rows, _ := Fit(&records, settings(t, rule)).Advise(guide)
	return rows.Recommendations[0], rows
}

func simulated(kind string, n int) (cohorts []ingest.Cohort) {
	for s := range (simulate.Fleet{Kinds: []string{kind}, Cohorts: n, Seed: 1}).All() {
		cohorts = append(cohorts, s.Records(simulate.Days))
	}
	return cohorts
}

// lives is a table of failures, then of units still running.
func lives(failed []float64, running ...float64) ingest.Cohort {
	c := ingest.Cohort{Name: "fan", Class: "fan"}
	for _, t := range failed {
		c.Lifetimes = append(c.Lifetimes, ingest.Lifetime{Lower: t, Upper: t, Count: 1})
	}
	for _, t := range running {
		c.Lifetimes = append(c.Lifetimes, ingest.Lifetime{Asset: "a", Lower: t, Upper: math.Inf(1), Count: 1})
	}
	return c
}

func note(rows *store.Results, kind string) string {
	if i := slices.IndexFunc(rows.Notes, func(n store.Note) bool { return n.Kind == kind }); i >= 0 {
		return rows.Notes[i].Message
	}
	return ""
}

// known is a Weibull life with its parameters given. The best age is 493.047.
const known = "model: life, fixed: {shape: 2.5, scale: 1000}, costs: {failure: 5, preventive: 1}"

var someLives = lives([]float64{400, 900, 1500}, 80)

func TestDecisionsAtKnownParameters(t *testing.T) {
	for rule, want := range map[string][2]float64{
		"fixed: {shape: 0.8, scale: 1000}, costs: {failure: 5, preventive: 1}": {0, 0.00441305},
		"fixed: {shape: 1, scale: 1000}, costs: {failure: 5, preventive: 1}":   {0, 0.005},
		"fixed: {shape: 2.5, scale: 1000}, costs: {failure: 5, preventive: 1}": {493.047, 0.00346204},
		"fixed: {shape: 2.5, scale: 0.5}, costs: {failure: 10, preventive: 1}": {0.177287, 9.50109},
	} {
		r, _ := advise(t, someLives, "model: life, "+rule)
		testenv.Close(t, rule, r.BestInterval.Value, want[0], 1e-5)
		testenv.Close(t, rule, r.BestCostRate.Value, want[1], 1e-5)
		testenv.Close(t, "the round interval's cost", r.CostRate.Value, want[1], 0.005)
		if (want[0] == 0) != (r.Policy == runToFailure) || r.BestInterval.Valid != r.RecommendedInterval.Valid {
			t.Errorf("%s: %s", rule, r.Reason)
		}
	}
}

func TestForecastStartsFromThePresentAge(t *testing.T) {
	_, rows := advise(t, someLives, "model: life, fixed: {shape: 2, scale: 100}")
	testenv.Close(t, "chance of failure", rows.AssetForecasts[0].FailureProbability.Value, 0.302324, 1e-5)
	testenv.Close(t, "remaining life", rows.AssetForecasts[0].RemainingLife.Value, 43.3454, 1e-3)
}

func TestNearBestRangeCostsTwoPercentMore(t *testing.T) {
	r, _ := advise(t, someLives, known)
	for _, end := range []store.Number{r.NearBestLow, r.NearBestHigh} {
		at, _ := advise(t, someLives, known+", current_interval: "+fmt.Sprint(end.Value))
		testenv.Within(t, "excess cost", at.CurrentCostRate.Value/0.00346204-1, 0.02, 0.001)
	}
}

func TestLimits(t *testing.T) {
	for limits, want := range map[string]struct {
		interval float64
		binding  string
	}{
		"max_interval: 333":                         {333, "max_interval"},
		"min_interval: 800":                         {800, "min_interval"},
		"max_interval: 5000":                        {480, ""},
		"allowed_intervals: [100, 365, 1000]":       {365, "allowed_intervals"},
		"min_reliability: 0.98":                     {180, "min_reliability"}, // R(210) is just short
		"current_interval: 1000, max_step: 0.25":    {800, "max_step"},
		"min_interval: 300, min_reliability: 0.999": {300, "min_reliability"},
	} {
		r, rows := advise(t, someLives, known+", "+limits)
		if r.RecommendedInterval.Value != want.interval || r.BindingLimit != want.binding ||
			(want.binding != "") != (r.LimitCost.Value > 0) || !strings.Contains(note(rows, "binding_limit"), want.binding) {
			t.Errorf("%s: cost %v, binding %q: %s", limits, r.LimitCost, r.BindingLimit, r.Reason)
		}
	}
}

func TestActions(t *testing.T) {
	for more, want := range map[string]string{
		"": start, ", current_interval: 510": keep, ", current_interval: 900": shorten, ", current_interval: 100": lengthen,
		", current_interval: 100, policy: run_to_failure": stop,
	} {
		if r, _ := advise(t, someLives, known+more); r.Action != want {
			t.Errorf("%q gives %s, want %s: %s", more, r.Action, want, r.Reason)
		}
	}
}

func TestAdviceStaysUnlessNewAdviceIsBetterByAMargin(t *testing.T) {
	last, _ := advise(t, someLives, known)
	for interval, want := range map[float64]float64{420: 420, 300: 480} {
		last.RecommendedInterval = store.Finite(interval)
		r, _ := advise(t, someLives, known, last)
		changes := Changes(7, map[string]store.Recommendation{"fan": last}, []store.Recommendation{r})
		if r.RecommendedInterval.Value != want || (len(changes) == 0) != (interval == want) {
			t.Errorf("after %g: %s; changes %v", interval, r.Reason, changes)
		}
	}
}

func TestChangesSayWhy(t *testing.T) {
	last, _ := advise(t, someLives, known)
	dearer, _ := advise(t, someLives, strings.Replace(known, "failure: 5", "failure: 50", 1))
	limited, _ := advise(t, someLives, known+", max_interval: 100")
	failing, other := last, last
	failing.NFailures, failing.RecommendedInterval, other.Cohort = 5, store.Finite(90), "pump"
	for want, now := range map[string]store.Recommendation{"costs": dearer, "configuration": limited, "new_failures": failing, "new_cohort": other} {
		if changes := Changes(1, map[string]store.Recommendation{"fan": last}, []store.Recommendation{now}); changes[0].Cause != want {
			t.Errorf("want %s, got %+v", want, changes)
		}
	}
}

func TestAChangeInTheCostOfDowntimeIsOneOfCosts(t *testing.T) {
	valves := simulated("hidden", 1)[0]
	last, _ := advise(t, valves, "costs: {inspection: 50, downtime: 10}")
	now, _ := advise(t, valves, "costs: {inspection: 50, downtime: 500}", last)
	if changes := Changes(1, map[string]store.Recommendation{last.Cohort: last}, []store.Recommendation{now}); len(changes) != 1 || changes[0].Cause != "costs" {
		t.Errorf("got %+v", changes)
	}
}

func TestTooLittleDataGivesNoInterval(t *testing.T) {
	for name, records := range map[string]ingest.Cohort{
		"no failures": lives(nil, 300, 500, 800, 1000), "one failure": lives([]float64{450}, 200, 700, 900),
	} {
		r, rows := advise(t, records, "")
		if r.Action != collectData || r.Evidence != insufficient || r.RecommendedInterval.Valid || r.AnnualSaving.Valid ||
			!strings.Contains(r.Reason, "more") || len(rows.CostCurves) > 0 {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestAWrongSettingIsNotBlamedOnTheData(t *testing.T) {
	r, _ := advise(t, someLives, "model: life, distribution: weibull, fixed: {shape: -1}")
	if want := "No advice for fan: shape cannot be fixed at -1."; r.Reason != want {
		t.Errorf("got %q, want %q", r.Reason, want)
	}
}

func TestFreeWorkIsNoStrongAdvice(t *testing.T) {
	r, _ := advise(t, simulated("life", 1)[0], "model: life, distribution: weibull, costs: {failure: 5000, preventive: 0}")
	if r.Evidence != weak || r.BestInterval.Valid || !strings.Contains(r.Reason, "priced as free") {
		t.Errorf("%s evidence: %s", r.Evidence, r.Reason)
	}
}

func TestACheckOutNeedsNoCostOfDowntime(t *testing.T) {
	r, _ := advise(t, simulated("hidden", 1)[0], "model: hidden_failure, idle_time: 30, use_time: 1, costs: {failure: 9000, preventive: 300, inspection: 20}")
	if r.CostSource != costsConfigured || !r.AnnualSaving.Valid {
		t.Errorf("%s costs: %s", r.CostSource, r.Reason)
	}
}

func TestATableInMonthsHasAnnualFigures(t *testing.T) {
	saving := func(unit string) float64 {
		s := settings(t, known)
		s.TimeUnit = unit
		rows, _ := Fit(&someLives, s).Advise(&Guide{})
		return rows.Recommendations[0].AnnualSaving.Value
	}
	testenv.Close(t, "saving a year", saving("month"), 12*saving("year"), 1e-9)
}

func TestAssumedCostsClaimNoMoney(t *testing.T) {
	r, rows := advise(t, simulated("life", 1)[0], "model: life")
	if r.CostSource != costsAssumed || r.AnnualSaving.Valid || rows.Forecasts[0].ExpectedCost.Valid || r.Evidence == strong ||
		!(r.CostRatioLow.Value < 5 && r.CostRatioHigh.Value > 5) || !strings.Contains(r.Reason, "assumed") {
		t.Errorf("%+v", r)
	}
}

func TestAPriorMovesTheAdviceAndLeavesTheMLE(t *testing.T) {
	records, rule := lives([]float64{300, 700, 1200, 2000}, 500), "model: life, distribution: weibull, costs: {failure: 9, preventive: 1}"
	_, free := advise(t, records, rule)
	r, rows := advise(t, records, rule+", priors: {shape: {low: 3.8, high: 4.2}}")
	testenv.Close(t, "MLE", parameter(rows, "shape", "mle").Estimate.Value, parameter(free, "shape", "mle").Estimate.Value, 1e-9)
	if shape := parameter(rows, "shape", "posterior").Estimate.Value; shape < 3.7 || r.Action != start {
		t.Errorf("shape %g: %s", shape, r.Reason)
	}
	if r, _ = advise(t, records, rule+", priors: {shape: {low: -1, high: 4}}"); !strings.Contains(r.Reason, "outside the values") {
		t.Error(r.Reason)
	}
}

func parameter(rows *store.Results, name, estimator string) store.Parameter {
	for _, p := range rows.Parameters {
		if p.Variant == "weibull" && p.Name == name && p.Estimator == estimator {
			return p
		}
	}
	return store.Parameter{}
}

func TestUnknownNamesAreRefused(t *testing.T) {
	for rule, want := range map[string]string{
		"model: lief": `"life"`, "model: life, policy: overhaul": "unknown policy", "fixed: {shap: 2}": `"shape"`,
	} {
		c, _ := config.Parse([]byte("defaults: {"+rule+"}"), "")
		if err := Validate(&c.Analysis); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", rule, err)
		}
	}
}

func TestEveryKindGivesOrderedFiniteRows(t *testing.T) {
	for kind := range simulate.Kinds() {
		t.Run(kind, func(t *testing.T) {
			rule := "costs: {failure: 6000, preventive: 900, inspection: 80, downtime: 20}"
			r, rows := advise(t, simulated(kind, 1)[0], rule)
			if _, again := advise(t, simulated(kind, 1)[0], rule); !reflect.DeepEqual(rows, again) {
				t.Error("a second run differs")
			}
			ordered := func(what string, x ...store.Number) {
				if slices.Contains(x, store.Number{}) || x[0].Value > x[1].Value || x[1].Value > x[2].Value {
					t.Errorf("%s: %v (%s)", what, x, r.Reason)
				}
			}
			ordered("cost rate", r.CostRateLow, r.CostRate, r.CostRateHigh)
			ordered("saving", r.AnnualSavingLow, r.AnnualSaving, r.AnnualSavingHigh)
			for _, f := range rows.Forecasts {
				ordered("failures", f.FailuresLow, f.ExpectedFailures, f.FailuresHigh)
				ordered("reliability", f.ReliabilityLow, f.Reliability, f.ReliabilityHigh)
			}
			for _, p := range rows.CostCurves {
				ordered("cost curve", p.CostRateLow, p.CostRate, p.CostRateHigh)
			}
			sum := 0.0
			for _, a := range rows.AssetForecasts {
				if a.Horizon.Value == 365 {
					sum += a.ExpectedFailures.Value
				}
			}
			testenv.Close(t, "the assets' failures", sum, rows.Forecasts[2].ExpectedFailures.Value, 1e-9)
		})
	}
}

func TestRunningToFailureCostsTheSameUnderEveryPolicy(t *testing.T) {
	for _, policy := range []string{"age_replacement", "block_replacement", "block_idle", "block_minimal_repair"} {
		r, _ := advise(t, someLives, "model: life, fixed: {shape: 2.5, scale: 1000}, costs: {failure: 5, preventive: 1, downtime: 9, minimal_repair: 1}, policy: "+policy)
		testenv.Close(t, policy+": "+r.Reason, r.CurrentCostRate.Value, 5/887.2638, 1e-4)
	}
}

func TestAFewFailuresAloneSeldomStopPlannedWork(t *testing.T) {
	for _, records := range simulated("sparse", 150) {
		r, _ := advise(t, records, "model: life, costs: {failure: 5, preventive: 1}")
		if r.Action == stop && r.NFailures < solidEvents && r.SavingProbability.Value < 0.95 {
			t.Errorf("on %d failures: %s", r.NFailures, r.Reason)
		}
	}
}

func TestNoBetIsTakenOnAgesNeverSeen(t *testing.T) {
	records := lives([]float64{30, 55, 70}, slices.Repeat([]float64{80}, 300)...)
	r, rows := advise(t, records, "distribution: weibull, costs: {failure: 5, preventive: 1}")
	if r.Action != keep || r.Evidence != weak || !r.BestInterval.Valid || !strings.Contains(r.Reason, "not yet seen") {
		t.Errorf("%+v", r)
	}
	if rows.Forecasts[0].Extrapolated || !rows.Forecasts[2].Extrapolated {
		t.Errorf("only the longer horizon extrapolates: %+v", rows.Forecasts)
	}
}
