package delayfamily_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// run analyses the log of a configuration file.
func run(t *testing.T, path string) *store.Results {
	t.Helper()
	c, err := config.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	log, err := ingest.Read(t.Context(), c.Options)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := pipeline.Analysis{Settings: pipeline.Settings(c), Log: pipeline.InMemory(log.Cohorts)}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestKnownTruth(t *testing.T) {
	for _, kind := range []string{"plant", "component"} {
		var expected map[string]struct {
			LogLikelihood float64 `json:"log_likelihood"`
		}
		data, err := os.ReadFile(testenv.Data(t, "known-truth", kind, "expected.json"))
		if err != nil || json.Unmarshal(data, &expected) != nil {
			t.Fatal("expected.json cannot be read", err)
		}
		rows := run(t, testenv.Data(t, "known-truth", kind, "pitstop.yaml"))
		for cohort, want := range expected {
			if !slices.ContainsFunc(rows.Fits, func(f store.Fit) bool {
				return f.Cohort == cohort && math.Abs(f.LogLikelihood.Value-want.LogLikelihood) < 1e-3
			}) {
				t.Errorf("no fit of %s reaches %g", cohort, want.LogLikelihood)
			}
		}
		for _, r := range rows.Recommendations {
			if !r.RecommendedInterval.Valid || strings.Contains(r.Reason, "no benefit") {
				t.Error(r.Reason)
			}
		}
	}
}

func TestLiftsShowNoBenefit(t *testing.T) {
	testenv.Data(t)
	r := run(t, "../../../configs/public/mta-lift-outages.yaml").Recommendations[0]
	if says(t, r.Reason, "no benefit"); r.Model != "delay_time_plant" || r.Action == "shorten" || r.AnnualSaving.Value > 0 {
		t.Errorf("%s advises %s, saving %v", r.Model, r.Action, r.AnnualSaving)
	}
}

func TestEachKindIsRecognisedAndExplained(t *testing.T) {
	for kind, assets := range map[string]int{"plant": 6, "component": 40} {
		c, truth := fleet(simulate.Kinds()[kind], assets)
		rows := advise(t, c, costs)
		if r := rows.Recommendations[0]; r.Model != truth.Model {
			t.Fatalf("a %s is taken for %s", kind, r.Model)
		}
		for _, curve := range []string{"failures_since_inspection", "finds_per_inspection"} {
			if !slices.ContainsFunc(rows.FitChecks, func(k store.FitCheck) bool { return k.Curve == curve && k.Fitted.Value > 0 }) {
				t.Errorf("a %s has no curve %s", kind, curve)
			}
		}
		if !slices.ContainsFunc(rows.Fits, func(f store.Fit) bool { return f.Selected && f.FitPValue.Value > 0.001 }) {
			t.Errorf("a %s has no p-value, or a poor one", kind)
		}
		for _, a := range rows.AssetForecasts {
			if p := a.DefectProbability.Value; !(p > 0 && p < 1 && a.FailureProbability.Value > 0) || a.NextDue.IsZero() {
				t.Fatalf("%+v", a)
			}
		}
	}
}

func TestFindsThatDoNotFailShowNoBenefit(t *testing.T) {
	c, _ := fleet(simulate.Plant, 12)
	rng, doubted := rand.New(rand.NewPCG(4, 2)), 0
	const logs = 20
	for range logs {
		r := advise(t, edited(c, func(e *ingest.Event) bool {
			if e.Kind == ingest.Failure {
				e.Time = simulate.Days * rng.Float64()
			}
			return true
		}), plant+costs+"delay_distribution: exponential").Recommendations[0]
		if strings.Contains(r.Reason, "no benefit") && r.Action != "shorten" && r.AnnualSaving.Value == 0 {
			doubted++
		}
	}
	// In one log in twenty the failures rise by chance, and in a few more they might.
	if doubted < 3*logs/4 {
		t.Errorf("only %d of %d logs are said to show no benefit", doubted, logs)
	}
}

func TestUnrecordedFindings(t *testing.T) {
	c, truth := fleet(simulate.Plant, 30)
	whole := advise(t, c, plant+costs).Recommendations[0].BestInterval.Value
	c = edited(c, unrecorded)
	says(t, note(advise(t, c, plant+costs), "inseparable"), "defect_rate", "detection", "Record how many")

	known := fmt.Sprintf("fixed: {defect_rate: %g}, priors: {detection: {low: 0.6, high: 0.9}}", truth.Truth["defect_rate"])
	rows := advise(t, c, plant+costs+known)
	testenv.Close(t, "interval", rows.Recommendations[0].RecommendedInterval.Value, whole, 0.25)
	if r := advise(t, c, costs).Recommendations[0]; strings.HasPrefix(r.Model, "delay_time") {
		t.Errorf("auto chose %s", r.Model)
	}
}

func TestReplacementsStandForFindings(t *testing.T) {
	c, _ := fleet(simulate.Component, 20)
	want := advise(t, c, part+costs).Recommendations[0].BestInterval.Value
	for i := range c.Histories {
		h := &c.Histories[i]
		for _, e := range h.Events {
			if e.Found > 0 {
				h.Events = append(h.Events, ingest.Event{Time: e.Time, Kind: ingest.Replacement})
			}
		}
	}
	testenv.Close(t, "interval", advise(t, edited(c, unrecorded), part+costs).Recommendations[0].BestInterval.Value, want, 1e-4)
}

func TestJudgementStandsInForInspections(t *testing.T) {
	c, _ := fleet(simulate.Plant, 4)
	c = edited(c, func(e *ingest.Event) bool { return e.Kind != ingest.Inspection })
	interval := func(days float64) float64 {
		judgement := fmt.Sprintf("judgement: {histogram: [{up_to: %g, count: 40}, {up_to: %g, count: 25}, {count: 35}]}", days, 2*days)
		r := advise(t, c, plant+costs+judgement).Recommendations[0]
		if r.Action != "start" {
			t.Fatal(r.Reason)
		}
		return r.RecommendedInterval.Value
	}
	// The best interval goes about as the root of the delay.
	testenv.Close(t, "ratio", interval(80)/interval(20), 2, 0.3)
}

func TestJudgementIsStretchedToTheLog(t *testing.T) {
	c, truth := fleet(simulate.Plant, 8)
	half := truth.Truth["delay_scale"] * math.Ln2 / 3
	rows := advise(t, c, plant+costs+fmt.Sprintf("fixed: {detection: %g}, judgement: {histogram: [{up_to: %g, count: 50}, {count: 50}]}", truth.Truth["detection"], half))
	i := slices.IndexFunc(rows.Measures, func(m store.Measure) bool { return m.Name == "judgement_stretch" })
	if says(t, note(rows, "judgement"), "multiplied"); i < 0 {
		t.Fatal("no stretch")
	}
	testenv.Close(t, "stretch", rows.Measures[i].Value.Value, 3, 0.2)
}

func TestPlantSettingsReachTheCosts(t *testing.T) {
	c, _ := fleet(simulate.Plant, 2)
	const known = plant + "current_interval: 10, fixed: {defect_rate: 0.2, delay_scale: 20, detection: 1, zero_delay: 0}, defect_arrivals: steady, delay_distribution: exponential, "
	const stakes = "costs: {failure: 1000, preventive: 0, inspection: 200}, "
	failures, foundAges := 2*0.21306132, 0.2*400*(1-1.5*math.Exp(-0.5))
	for rule, want := range map[string]float64{
		"":                             (200 + 1000*failures) / 10,
		"downtime: {inspection: 0.25}": (200 + 1000*failures) / 10.25,
		"repair_cost_growth: 7":        (200 + 1000*failures + 7*foundAges) / 10,
		"planning_horizon: 40":         (3*200 + 4*1000*failures) / 40,
	} {
		testenv.Close(t, rule, advise(t, c, known+stakes+rule).Recommendations[0].CurrentCostRate.Value, want, 1e-6)
	}
	basic := advise(t, c, known+stakes).Recommendations[0]
	byDowntime := advise(t, c, known+"objective: downtime, downtime: {failure: 0.01, inspection: 0.002}").Recommendations[0]
	testenv.Close(t, "least downtime", byDowntime.BestInterval.Value, basic.BestInterval.Value, 1e-3)
	if r := advise(t, c, known+stakes+"opportunistic: true").Recommendations[0]; !(r.CurrentCostRate.Value < 0.95*basic.CurrentCostRate.Value) {
		t.Errorf("opportunistic inspection costs %v", r.CurrentCostRate)
	}
	repeating := strings.Replace(known, "fixed: {", "demand_interval: 0.01, fixed: {fix_chance: 0.5, ", 1)
	testenv.Close(t, "temporary fixes", advise(t, c, repeating+stakes).Recommendations[0].CurrentCostRate.Value, (200+2000*failures)/10, 0.01)
}

func TestComponentPolicies(t *testing.T) {
	c, _ := fleet(simulate.Component, 10)
	const known = part + costs + "inspection_clock: renewal, fixed: {onset_shape: 3, onset_scale: 400, delay_scale: 60, detection: 0.7, zero_delay: 0}, delay_distribution: exponential, "
	even := advise(t, c, known).Recommendations[0].CostRate.Value
	for policy, last := range map[string]string{"inspection_schedule": "inspect", "inspection_replacement": "replace"} {
		rows := advise(t, c, known+"policy: "+policy)
		steps := rows.Schedules
		if r := rows.Recommendations[0]; r.Policy != policy || !(r.CostRate.Value < 0.98*even) || len(steps) == 0 || steps[len(steps)-1].Task != last {
			t.Errorf("%s costs %v against %g, in steps %+v", r.Policy, r.CostRate, even, steps)
		}
	}
	if steps := advise(t, c, known).Schedules; len(steps) < 3 || !(steps[2].IntervalLength.Value < steps[0].IntervalLength.Value) {
		t.Errorf("an ageing part's schedule is %+v", steps)
	}
}

func TestOddLogsAreSurvived(t *testing.T) {
	var rules []*advice.Settings
	for _, rule := range []string{plant, part, plant + "opportunistic: true, fixed: {delay_scale: 2}", plant + "demand_interval: 2", plant + "defect_arrivals: ageing",
		part + "policy: inspection_replacement, delay_distribution: exponential", part + "priors: {delay_scale: {low: 2, high: 20}}", plant + "judgement: {at_failures: [2, 3, 9]}"} {
		rules = append(rules, settings(t, rule))
	}
	testenv.Property(t, func(t *rapid.T) {
		c := ingest.Cohort{Name: "odd", Resolution: float64(rapid.IntRange(0, 1).Draw(t, "resolution"))}
		for i := range rapid.IntRange(1, 3).Draw(t, "assets") {
			h := ingest.History{Asset: fmt.Sprint(i), Start: float64(rapid.IntRange(0, 30).Draw(t, "start")), End: 30}
			for range rapid.IntRange(0, 20).Draw(t, "events") {
				e := ingest.Event{Time: float64(rapid.IntRange(0, 30).Draw(t, "time")), Found: ingest.Unrecorded,
					Kind: rapid.SampledFrom([]ingest.Kind{ingest.Inspection, ingest.Failure, ingest.Replacement, ingest.Service}).Draw(t, "kind")}
				if e.Kind == ingest.Inspection {
					e.Found = rapid.Int32Range(-1, 2).Draw(t, "found")
				}
				h.Events = append(h.Events, e)
			}
			slices.SortStableFunc(h.Events, inOrder)
			c.Histories = append(c.Histories, h)
		}
		rows, _ := advice.Fit(&c, rules[rapid.IntRange(0, len(rules)-1).Draw(t, "rule")]).Advise(&advice.Guide{})
		if message := note(rows, "not_analysed"); message != "" || strings.Contains(rows.Recommendations[0].Reason, "NaN") {
			t.Fatal(message, rows.Recommendations[0].Reason)
		}
	})
}

// BenchmarkCohort fits and advises cohorts of about 2,000 events.
func BenchmarkCohort(b *testing.B) {
	for kind, assets := range map[string]int{"plant": 25, "component": 50} {
		c, truth := fleet(simulate.Kinds()[kind], assets)
		s := settings(b, "model: "+truth.Model+", "+costs)
		b.Run(kind+"/fit", func(b *testing.B) {
			for b.Loop() {
				advice.Fit(&c, s)
			}
		})
		b.Run(kind+"/advise", func(b *testing.B) {
			for fitted := advice.Fit(&c, s); b.Loop(); {
				fitted.Advise(&advice.Guide{})
			}
		})
	}
}
