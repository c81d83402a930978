package report_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/report"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

func TestFrontPage(t *testing.T) {
	s, r := newStore(t), advised("fan", "pump", "belt", "valve")
	r.Recommendations[0].Evidence = "weak"
	r.Recommendations[2].Action, r.Recommendations[3].Action = "keep", "collect_data"
	r.Changes = []store.Change{{Cohort: "gone", PreviousRunID: 1, Cause: "removed", Message: "No longer in the log."}}
	r.Notes = []store.Note{{Cohort: "fan", Level: "alert", Kind: "frequent_failures", Message: "F-2 fails often."}}
	r.DataIssues = []store.DataIssue{
		{Source: "log.csv", Kind: "duplicate_row", Message: "a repeat"}, {Source: "log.csv", Kind: "duplicate_row", Message: "another"},
		{Source: "log.csv", RowNumber: 7, ColumnName: "time", Kind: "bad_time", Message: "31/02 is no date", Refused: true},
	}
	publish(t, s, today, advised("gone"))
	publish(t, s, today, r)
	front := text(t, write(t, s, today), "index")
	says(t, front, "Data up to 10 March 2024", "Changes advised 2", "Saving a year 3,000 2,000 of it on strong evidence", "Failures expected 14",
		"What to change", "Inspect pump", "Strong evidence", "2,000", "Inspect fan", "Weak evidence",
		"What changed since last time", "gone No longer in the log.", "F-2 fails often.", "Overdue", "valve no. 1", "4 days late", "fan no. 1", "1 day late",
		"Expected failures and spares", "Carry on as today", "belt", "No advice yet", "valve",
		"3 left out", "Dates that cannot be read", "log.csv, row 7, column time", "Repeated rows a repeat log.csv 2")
	omits(t, front, "failed", " old.", "_time")
}

func TestWarnings(t *testing.T) {
	s := newStore(t)
	if err := report.Write(t.Context(), s, filepath.Join(t.TempDir(), "report"), report.Options{}); !errors.Is(err, store.ErrNoRun) {
		t.Errorf("an empty store gives %v", err)
	}
	fail(t, s, "the log is missing")
	says(t, text(t, write(t, s, today), "index"), "The last run failed.", "No advice has been published yet.", "the log is missing")

	publish(t, s, today.AddDate(0, 0, -7), advised("pump"))
	omits(t, text(t, write(t, s, today), "index"), "failed", " old.")
	says(t, text(t, write(t, s, today.AddDate(0, 0, 13)), "index"), "The data is 20 days old.", "3 March 2024")

	publish(t, s, time.Time{}, advised("pump"))
	says(t, text(t, write(t, s, today.AddDate(0, 0, 9)), "index"), "The log has no dates", "The advice is 9 days old.")

	fail(t, s, "first cause")
	fail(t, s, "second cause")
	for _, page := range []string{"index", "groups/pump"} {
		says(t, text(t, write(t, s, today), page), "The last 2 runs failed.", "second cause", "Inspect pump")
	}
}

func TestDatesFollowTheZone(t *testing.T) {
	s, dir := newStore(t), filepath.Join(t.TempDir(), "report")
	publish(t, s, today, advised("pump"))
	testenv.Must(t, report.Write(t.Context(), s, dir, report.Options{Now: today, Zone: time.FixedZone("HST", -10*3600)}))
	says(t, text(t, dir, "index"), "Data up to 9 March 2024", "20:00 HST")
}

func TestAssumedCostsShowNoMoney(t *testing.T) {
	s, r := newStore(t), advised("pump")
	publish(t, s, today, r)
	says(t, text(t, write(t, s, today), "groups/pump"), "Saving a year 1,000", "Cost of one asset a year", "777,000")
	r.Recommendations[0].CostSource = "assumed"
	publish(t, s, today, r)
	dir := write(t, s, today)
	says(t, text(t, dir, "groups/pump"), "with the recommended plan as 100%", "140%")
	for _, page := range []string{"index", "groups/pump"} {
		omits(t, text(t, dir, page), "Saving a year", "1,000", "777,000", "Cost of one asset")
	}
}

func TestPastAdvice(t *testing.T) {
	s := newStore(t)
	for day, interval := range []float64{60, 60, 60, 28} {
		r := advised("pump", "fan")
		r.Recommendations[0].RecommendedInterval = number(interval)
		publish(t, s, today.AddDate(0, 0, day-3), r)
	}
	dir := write(t, s, today)
	says(t, text(t, dir, "groups/pump"), "past runs", "10 Mar 2024 Inspect every 28 days 1", "7 Mar 2024 to 9 Mar 2024 Inspect every 60 days 3", "Date of the data")
	says(t, text(t, dir, "groups/fan"), "the same in the last 4 runs, since the data of 7 March 2024")
}

func TestLongListsAreCut(t *testing.T) {
	s, r := newStore(t), advised("pump")
	for i := range 999 {
		r.AssetForecasts = append(r.AssetForecasts, store.AssetForecast{Cohort: "pump", Asset: fmt.Sprintf("P-%03d", i), Horizon: number(90), FailureProbability: number(float64(i) / 1000)})
	}
	publish(t, s, today, r)
	dir := write(t, s, today)
	page := text(t, dir, "groups/pump")
	says(t, page, "pump no. 1", "P-998", "P-950", "The first 50 of 1,000", "pitstop export asset_forecasts")
	omits(t, page, "P-949")
	says(t, text(t, dir, "index"), "Most likely to fail", "P-998", "The first 200 of")
}

func TestRowsWithNothingKnown(t *testing.T) {
	s, r := newStore(t), advised("pump")
	r.Recommendations = append(r.Recommendations, store.Recommendation{Cohort: "bare", Action: "start", Policy: "new_policy", TimeUnit: "km"})
	r.CostCurves = append(r.CostCurves, store.CostPoint{Cohort: "bare"})
	r.FitChecks = []store.FitCheck{{Cohort: "bare", Curve: "survival", X: number(0), Observed: number(1)}, {Cohort: "bare", Curve: "new_curve", X: number(1), Observed: number(0)}}
	r.FitChecks = append(r.FitChecks, r.FitChecks...)
	r.Parameters = []store.Parameter{{Cohort: "bare", Selected: true, Name: "new_name", Estimator: "mle", Estimate: number(1.23456)}}
	r.SystemForecasts = []store.SystemForecast{{System: "line", Scenario: "current", Note: "Not worked out: no such cohort."}}
	publish(t, s, today, r)
	dir := write(t, s, today)
	says(t, text(t, dir, "groups/bare"), "New curve", "New name 1.23 ")
	omits(t, read(t, pages(t, dir, "groups/bare")[0]), "NaN ", `"NaN`, "Inf")
	says(t, text(t, dir, "systems/line"), "No forecast", "no such cohort")
}

func TestEveryFamilysPage(t *testing.T) {
	dir := wholeFleet(t)
	for page, chart := range map[string]string{
		"component": "Failures by time since an inspection", "plant": "What inspections find", "degradation": "Grades seen at inspections",
		"hidden": "Tests that found a failure", "life": "Weibull probability plot", "repairable": "Failures as they add up",
	} {
		says(t, text(t, dir, "groups/"+page), "evidence", "How cost depends on the interval", "How well the model matches", chart, "What to expect",
			"The assets", "past runs", "How past forecasts did", "Assumptions and warnings", "Parameters")
	}
	says(t, text(t, dir, "systems/cooling"), "without an outage", "Time in service", "Average time to an outage", "as recommended", "Which units matter most", "life-1")
	slips := regexp.MustCompile(`NaN|\bInf\b|%!|\de[-+]\d|\d\.\d{7}|\b(mle|umvue|collect_data|age_replacement|marginal_testing)\b`)
	for _, path := range append(pages(t, dir, "*/"), pages(t, dir, "index")...) {
		if slip := slips.FindString(text(t, "", strings.TrimSuffix(path, ".html"))); slip != "" {
			t.Errorf("%s shows %q", filepath.Base(path), slip)
		}
	}
}

func TestPostgresGivesTheSamePages(t *testing.T) {
	var dirs []string
	for _, s := range []*store.Store{newStore(t), open(t, pgtest.URL(t))} {
		publish(t, s, today, advised("pump"))
		publish(t, s, today, advised("pump", "fan"))
		dirs = append(dirs, write(t, s, today))
	}
	for _, page := range []string{"index", "groups/pump"} {
		if read(t, pages(t, dirs[0], page)[0]) != read(t, pages(t, dirs[1], page)[0]) {
			t.Errorf("%s differs", page)
		}
	}
}

func TestCommands(t *testing.T) {
	dir, config := simulated(t, "--kind", "life")
	out := filepath.Join(dir, "pages")
	if code, output := pitstop(t, "report", "--config", config, out); code != 1 || !strings.Contains(output, "no run has been published") {
		t.Errorf("before any run: exit %d: %s", code, output)
	}

	code, output := pitstop(t, "run", "--config", config, "--report", dir)
	if says(t, output, "Run 1 is published", "the run was published, but its report was not written", "no part of a pitstop report"); code == 0 {
		t.Errorf("a report that is refused: exit %d", code)
	}

	testenv.Must(t, os.WriteFile(config, []byte(read(t, config)+"report: pages\n"), 0o600))
	succeed(t, "report", "--config", config)
	omits(t, text(t, out, "index"), "run failed")

	logs, _ := filepath.Glob(filepath.Join(dir, "*.csv"))
	for _, log := range logs {
		testenv.Must(t, os.Truncate(log, 0))
	}
	if code, output := pitstop(t, "run", "--config", config); code == 0 {
		t.Fatalf("an empty log was published: %s", output)
	}
	says(t, text(t, out, "index"), "The last run failed.", "life-1")
}

func TestOverdueTasksSayWhatToDo(t *testing.T) {
	s, results := newStore(t), advised("belt", "valve")
	results.Recommendations[0].Policy, results.Recommendations[1].Policy = "age_replacement_discrete", "check_out"
	publish(t, s, today, results)
	says(t, text(t, write(t, s, today), "index"), "Overdue under", "Test every 28 days", "Replace at 28 days")
}

func TestHeadlineOwnsUpToGroupsWithNoForecast(t *testing.T) {
	s, results := newStore(t), advised("belt", "valve")
	results.Forecasts = results.Forecasts[:2]
	publish(t, s, today, results)
	says(t, text(t, write(t, s, today), "index"), "Failures expected 2 in the next 90 days", "1 group not counted", "What to change")
}
