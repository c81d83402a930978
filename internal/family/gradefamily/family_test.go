package gradefamily_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/gradefamily"
	rt "github.com/pitstop-reliability/pitstop/internal/familytest"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

const (
	public = "../../../configs/public/"
	priced = "costs: {failure: 12000, preventive: 1500, inspection: 80}"
)

// panel makes a cohort of units graded once a time unit. Letters are other events,
// and a grade after + is a second one at the same time.
func panel(units ...string) *ingest.Cohort {
	kinds := map[rune]ingest.Kind{'i': ingest.Install, 'f': ingest.Failure, 'r': ingest.Replacement, 's': ingest.Service}
	c := &ingest.Cohort{Name: "all"}
	for i, unit := range units {
		h := ingest.History{Asset: "u" + strconv.Itoa(i+1), End: -1}
		for _, mark := range unit {
			if mark == '+' {
				h.End--
				continue
			}
			h.End++
			e := ingest.Event{Time: h.End, Kind: kinds[mark], Found: ingest.Unrecorded}
			if mark <= '9' {
				e.Kind, e.Grade = ingest.Inspection, uint8(mark-'0')
			}
			h.Events = append(h.Events, e)
		}
		c.Histories = append(c.Histories, h)
	}
	return c
}

func panelP(more ...string) *ingest.Cohort {
	return panel(append([]string{"112", "123", "111", "122", "13"}, more...)...)
}

func advise(t testing.TB, c *ingest.Cohort, rule string) *store.Results {
	t.Helper()
	r, _ := rt.Advise(t, c, rule)
	return r
}

func simulated(n int) (cohorts []*ingest.Cohort) {
	for sample := range (simulate.Fleet{Kinds: []string{"degradation"}, Cohorts: n, Seed: 1}).All() {
		records := sample.Records(simulate.Days)
		cohorts = append(cohorts, &records)
	}
	return cohorts
}

func checkRates(t *testing.T, r *store.Results, deviance float64, rates ...float64) {
	t.Helper()
	testenv.Within(t, "-2 log L", -2*r.Fits[0].LogLikelihood.Value, deviance, 1e-3)
	for i, rate := range rates {
		testenv.Close(t, r.Parameters[i].Name, r.Parameters[i].Estimate.Value, rate, 1e-4)
	}
}

func TestPublicData(t *testing.T) {
	checkRates(t, rt.Run(t, public+"msm-cav.yaml"), 3968.798, 0.127874, 0.0424853, 0.225101, 0.342595, 0.0402667, 0.130624, 0.306459)
	checkRates(t, rt.Run(t, public+"ontario-bridges.yaml"), 10001.898, 0.214088, 0.0504883, 0.0513754)
}

func read(t testing.TB, name string, change func(*ingest.Source)) *ingest.Cohort {
	testenv.Data(t)
	cfg, err := config.Load(public + name)
	if err != nil {
		t.Fatal(err)
	}
	change(&cfg.Sources[0])
	log, err := ingest.Read(t.Context(), cfg.Options)
	if err != nil {
		t.Fatal(err)
	}
	return &log.Cohorts[0]
}

func TestPublicDataUnderOtherStructures(t *testing.T) {
	cav := read(t, "msm-cav.yaml", func(s *ingest.Source) { s.Grades.Failed = nil })
	checkRates(t, advise(t, cav, "failed_grade: 4, transitions: [1 to 2, 1 to failed, 2 to 1, 2 to 3, 2 to 4, 3 to 2, 3 to 4]"),
		3986.087, 0.126072, 0.0486417, 0.23789, 0.305059, 0.0758849, 0.150642, 0.334388)
	bridges := read(t, "ontario-bridges.yaml", func(*ingest.Source) {})
	checkRates(t, advise(t, bridges, "transitions: [1 to 2, 2 to 1, 2 to 3, 3 to 1, 3 to 2, 3 to 4, 4 to 1, 4 to 3]"),
		18721.676, 0.222896, 0.0250687, 0.0585359, 0.0381268, 0.12883, 0.0569248, 0.0782401, 0.160088)
}

func TestKnownTruth(t *testing.T) {
	var expected map[string]struct {
		LogLikelihood float64 `json:"log_likelihood"`
		Best          struct {
			Interval float64
			Limit    int64   `json:"control_limit"`
			CostRate float64 `json:"cost_rate"`
		} `json:"optimum_at_mle"`
	}
	data, err := os.ReadFile(testenv.Data(t, "known-truth", "degradation", "expected.json"))
	if err == nil {
		err = json.Unmarshal(data, &expected)
	}
	if err != nil {
		t.Fatal(err)
	}
	r := rt.Run(t, testenv.Data(t, "known-truth", "degradation", "pitstop.yaml"))
	for i, row := range r.Recommendations {
		want := expected[row.Cohort]
		testenv.Within(t, "log-likelihood", r.Fits[i].LogLikelihood.Value, want.LogLikelihood, 1e-4)
		testenv.Close(t, "interval", row.BestInterval.Value, want.Best.Interval, 1e-4)
		testenv.Close(t, "cost rate", row.BestCostRate.Value, want.Best.CostRate, 1e-5)
		if row.ControlLimit != want.Best.Limit || row.CurrentControlLimit != 4 {
			t.Errorf("%s: the limit goes from %d to %d", row.Cohort, row.CurrentControlLimit, row.ControlLimit)
		}
	}
}

func TestGradesWithNoFailuresAreForecastAndAskForTheFailedOne(t *testing.T) {
	r := advise(t, panelP(), "")
	checkRates(t, r, 16.86822, 0.843424, 0.600121)
	if row := r.Recommendations[0]; row.Model != "degradation" || row.Action != "collect_data" || !strings.Contains(row.Reason, "failed_grade") {
		t.Errorf("got %+v", row)
	}
	first := r.GradeForecasts[0] // one unit is in grade 1
	testenv.Close(t, "assets in grade 1", first.ExpectedAssets.Value, math.Exp(-0.843424*first.Horizon.Value), 1e-4)
}

func TestAStepNeverSeenRestsOnItsBound(t *testing.T) {
	c := panel("112", "122", "111", "122", "12")
	c.Grades = []string{"good", "fair", "poor"}
	for _, rule := range []string{"", "failed_grade: poor"} {
		r := advise(t, c, rule)
		testenv.Close(t, "rate_1_2", r.Parameters[0].Estimate.Value, 0.847298, 1e-6)
		life := rt.Find(t, r.Measures, func(m store.Measure) bool { return m.Name == "mean_life" })
		if fit := r.Fits[0]; fit.Status != "boundary" || !strings.Contains(fit.Note, "rate_2_3") || life.Value.Valid || r.Recommendations[0].RecommendedInterval.Valid {
			t.Errorf("%q gives %+v and a mean life of %v", rule, fit, life.Value)
		}
	}
}

func TestOddRecordsFollowOneStatedRule(t *testing.T) {
	for _, c := range []struct {
		unit, issue string
		readAs      []string
	}{
		{"121", "grade_improved", []string{"12", "1"}},
		{"11+22", "two_grades", []string{"122"}},
		{"12s12", "", []string{"12", "12"}},
		{"12+r12", "", []string{"12", "112"}},
		{"i+23", "", []string{"23"}},
	} {
		r := advise(t, panelP(c.unit), "")
		testenv.Within(t, c.unit, r.Fits[0].LogLikelihood.Value, advise(t, panelP(c.readAs...), "").Fits[0].LogLikelihood.Value, 1e-9)
		if named := len(r.DataIssues) == 1 && r.DataIssues[0].Kind == c.issue && strings.Contains(r.DataIssues[0].Message, "u6"); named != (c.issue != "") {
			t.Errorf("%s gives %+v", c.unit, r.DataIssues)
		}
	}
	if r := advise(t, panelP("121"), "misgrading: true"); len(r.DataIssues) > 0 || r.Parameters[2].Estimate.Value == 0 {
		t.Errorf("misgrading does not explain an improvement: %+v", r.Parameters)
	}
}

func TestGradesThatAreNotUsedAreLeftOut(t *testing.T) {
	r := advise(t, panel("114", "147", "111", "144", "17"), "")
	if checkRates(t, r, 16.86822, 0.843424, 0.600121); r.Parameters[1].Name != "rate_4_7" {
		t.Errorf("got %s", r.Parameters[1].Name)
	}
}

func TestAFailedGradeGivesALifeAndAdvice(t *testing.T) {
	c := panelP(slices.Repeat([]string{"i1112223+r", "i11223+r", "i1222224+r", "i11111223+r12"}, 10)...)
	for _, rule := range []string{"costs: {failure: 50, preventive: 5, inspection: 0.2}", "costs: {failure: 9, preventive: 40, inspection: 1, downtime: 20}"} {
		r := advise(t, c, "failed_grade: 3, "+rule)
		life := rt.Find(t, r.Measures, func(m store.Measure) bool { return m.Name == "mean_life" })
		testenv.Close(t, "mean life", life.Value.Value, 1/r.Parameters[0].Estimate.Value+1/r.Parameters[1].Estimate.Value, 1e-9)
		wantLimit := int64(2 + strings.Count(rule, "downtime")) // early work does not pay if it costs more
		if row := r.Recommendations[0]; !row.RecommendedInterval.Valid || row.ControlLimit != wantLimit || row.CurrentControlLimit != 3 {
			t.Errorf("%s: %s", rule, row.Reason)
		}
	}
}

func TestBadSettingsAreExplained(t *testing.T) {
	for rule, want := range map[string]string{
		"failed_grade: broken":                   "whole number",
		"transitions: [1 to failed]":             "no failures",
		"transitions: [one to 2]":                "two different grade numbers",
		"transitions: [3 to 2], failed_grade: 3": "ends at failed_grade",
	} {
		if reason := advise(t, panelP(), rule).Recommendations[0].Reason; !strings.Contains(reason, want) {
			t.Errorf("%s: %s", rule, reason)
		}
	}
}

func TestEachPolicyAdvisesAndForecasts(t *testing.T) {
	c := simulated(1)[0]
	for _, rule := range []string{"", "policy: random_checks", "policy: inspection_by_grade", "inspection_clock: renewal", "planning_horizon: 1500", "skips: true, recovery: true"} {
		r, a := rt.Advise(t, c, priced+", "+rule)
		if a == nil || a.Recommended.Plan.Idle() {
			t.Fatalf("%q: %s", rule, r.Recommendations[0].Reason)
		}
		total := 0.0
		for _, row := range r.GradeForecasts[len(r.GradeForecasts)-4:] {
			total += row.ExpectedAssets.Value
		}
		testenv.Close(t, rule+" assets in all grades", total, 80, 1e-9)
		if strings.Contains(rule, "horizon") {
			continue
		}
		policy, plan := a.Recommended.Policy, a.Recommended.Plan
		late := policy.Forecast(a.Best, plan, []int{0}, []float64{5000, 25000})[0]
		testenv.Close(t, rule+" late forecast against the long run", (late[1].Cost-late[0].Cost)/20000, policy.Rates(a.Best)(plan).Cost, 0.02)
	}
}

func TestTheNextInspectionFollowsTheLastGrade(t *testing.T) {
	c := simulated(1)[0]
	r, a := rt.Advise(t, c, priced+", policy: inspection_by_grade")
	for i, unit := range a.Study.Fitted().Units {
		row := rt.Find(t, r.AssetForecasts, func(f store.AssetForecast) bool { return f.Asset == unit.Asset })
		step := rt.Find(t, r.Schedules, func(s store.ScheduleStep) bool { return s.Grade == row.Grade })
		since := family.Since(&c.Histories[i], ingest.Inspection, ingest.Failure)
		testenv.Within(t, unit.Asset, row.DueIn.Value, step.IntervalLength.Value-since, 1e-9)
	}
	if first, second := r.Schedules[0].IntervalLength.Value, r.Schedules[1].IntervalLength.Value; first <= second {
		t.Errorf("a new unit waits %g, and a worn one %g", first, second)
	}
}

func study(t testing.TB, c *ingest.Cohort, rule config.Rule) (family.Study, *family.Advised) {
	cohort := &family.Cohort{Cohort: c, Rule: rule, Confidence: 0.9}
	s, err := gradefamily.Families()[0].Study(cohort)
	if err != nil {
		t.Fatal(err)
	}
	best := family.Point{Values: s.Fitted().Candidates[0].Values()}
	return s, &family.Advised{Cohort: cohort, Study: s, Best: best, Centre: best}
}

func TestTheChecksAreCalibrated(t *testing.T) {
	var pValues []float64
	var expected, observed float64
	for _, c := range simulated(100) {
		s, a := study(t, c, config.Rule{})
		pValues = append(pValues, s.Explain(a).PValue.Value)
		for i := range c.Histories {
			expected += s.Expected(a.Best, i, 900)
			observed += family.FailuresSince(&c.Histories[i], 900)
		}
	}
	t.Logf("mean p-value %.2f", stat.Mean(pValues, nil))
	testenv.Within(t, "mean p-value under the true model", stat.Mean(pValues, nil), 0.5, 0.1)
	testenv.Close(t, "expected failures", expected, observed, 0.04)
	s, a := study(t, panel(slices.Repeat([]string{"i1122334", "i11222334", "i11122334"}, 20)...), config.Rule{})
	if p := s.Explain(a).PValue; !p.Valid || p.Value > 1e-6 {
		t.Errorf("wear like clockwork passes for a Markov chain: p = %v", p)
	}
}

func BenchmarkFitTransplants(b *testing.B) {
	c, yes := read(b, "msm-cav.yaml", func(*ingest.Source) {}), true
	for b.Loop() {
		study(b, c, config.Rule{ConditionRule: config.ConditionRule{Recovery: &yes}})
	}
}

func BenchmarkCohort(b *testing.B) {
	c, cfg := simulated(1)[0], config.Default()
	for b.Loop() {
		advice.Fit(c, pipeline.Settings(cfg)).Advise(&advice.Guide{})
	}
}
