package report_test

import (
	"bytes"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/cli"
	"github.com/pitstop-reliability/pitstop/internal/report"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

var number = store.Finite

// today is the time of the runs that tests publish by hand, and of their reports.
var today = time.Date(2024, 3, 10, 6, 0, 0, 0, time.UTC)

func open(t testing.TB, location string) *store.Store {
	t.Helper()
	s, err := store.Open(t.Context(), store.Options{Location: location})
	testenv.Must(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

func newStore(t testing.TB) *store.Store { return open(t, filepath.Join(t.TempDir(), "pitstop.db")) }

func publish(t testing.TB, s *store.Store, asOf time.Time, results *store.Results) {
	t.Helper()
	run := store.Run{StartedAt: today, FinishedAt: today, AsOf: asOf, Confidence: number(0.9), RowsRead: 100, RowsUsed: 97, RowsRejected: 3}
	draft, err := s.Begin(t.Context(), run)
	testenv.Must(t, err)
	testenv.Must(t, draft.Publish(t.Context(), run, results))
}

func fail(t testing.TB, s *store.Store, cause string) {
	t.Helper()
	run := store.Run{StartedAt: today, FinishedAt: today, Error: cause}
	draft, err := s.Begin(t.Context(), run)
	testenv.Must(t, err)
	testenv.Must(t, draft.Fail(t.Context(), run, nil))
}

func write(t testing.TB, s *store.Store, now time.Time) (dir string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "report")
	testenv.Must(t, report.Write(t.Context(), s, dir, report.Options{Now: now}))
	return dir
}

// advised returns the rows of cohorts that are told to inspect sooner. The first
// saves 1,000 a year, the second 2,000, and so on.
func advised(names ...string) *store.Results {
	r := &store.Results{}
	for i, name := range names {
		r.Recommendations = append(r.Recommendations, store.Recommendation{Cohort: name, Model: "delay_time_plant", Policy: "inspection",
			Objective: "cost", Action: "shorten", Evidence: "strong", CostSource: "configured", TimeUnit: "day", Reason: "Inspect " + name + " every 28 days.",
			RecommendedInterval: number(28), CurrentInterval: number(90), CostRate: number(20), CurrentCostRate: number(30),
			AnnualSaving: number(1000 * float64(i+1)), FailuresAvoided: number(float64(len(names) - i))})
		for _, scenario := range []string{"current", "recommended"} {
			r.Forecasts = append(r.Forecasts, store.Forecast{Cohort: name, Scenario: scenario, Horizon: number(90),
				ExpectedFailures: number(float64(i + 2)), ExpectedCost: number(777_000), Spares: number(9)})
		}
		for _, p := range [][2]float64{{10, 25}, {28, 20}, {90, 30}} {
			r.CostCurves = append(r.CostCurves, store.CostPoint{Cohort: name, Policy: "inspection", IntervalLength: number(p[0]), CostRate: number(p[1])})
		}
		r.AssetForecasts = append(r.AssetForecasts, store.AssetForecast{Cohort: name, Asset: name + " no. 1", Horizon: number(90),
			FailureProbability: number(0.3), DueIn: number(-float64(i + 1)), Overdue: true})
	}
	return r
}

// awkwardNames hold markup, quotes, paths and other scripts, or differ only where a
// file system might not notice.
var awkwardNames = []string{
	`<b>pump</b> & "seal"`, `</title></script><i>`, `it's {{.Title}}`, "../../outside", `..\outside`, "/rooted", "..", ".", "index", "CON",
	"Pump/seal", "pump/seal", "pump seal", "pump  seal", "50%25 #1?", "насос", "ポンプ", "مضخة", "Kühler", strings.Repeat("long", 80),
}

// pitstop runs a command line, and returns its exit code and all that it printed.
func pitstop(t testing.TB, args ...string) (code int, output string) {
	var out bytes.Buffer
	code = cli.Run(t.Context(), args, strings.NewReader(""), &out, &out)
	return code, out.String()
}

func succeed(t testing.TB, args ...string) {
	t.Helper()
	if code, output := pitstop(t, args...); code != 0 {
		t.Fatalf("%v: exit %d: %s", args, code, output)
	}
}

// simulated writes a simulated fleet, and returns its folder and configuration file.
func simulated(t testing.TB, flags ...string) (dir, config string) {
	dir = t.TempDir()
	succeed(t, append([]string{"simulate", "--out", dir}, flags...)...)
	return dir, filepath.Join(dir, "pitstop.yaml")
}

// wholeFleet runs a cohort of every kind, a system and a backtest, and returns the report's folder.
func wholeFleet(t testing.TB) string {
	dir, config := simulated(t, "--kind", "component,degradation,hidden,life,plant,repairable,sparse")
	system := "systems:\n  - {name: cooling, parallel: [{cohort: life-1, count: 2, repair_time: 3}]}\n"
	testenv.Must(t, os.WriteFile(config, []byte(read(t, config)+system), 0o600))
	succeed(t, "backtest", "--config", config, "--cutoff", "2025-01-01")
	succeed(t, "run", "--config", config, "--report", filepath.Join(dir, "report"))
	return filepath.Join(dir, "report")
}

func read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	testenv.Must(t, err)
	return string(data)
}

func pages(t testing.TB, dir, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, pattern+"*.html"))
	if len(paths) == 0 {
		t.Fatalf("no page is like %s: %v", pattern, err)
	}
	return paths
}

var markup = regexp.MustCompile(`(?s)<style>.*?</style>|<script>.*?</script>|<[^>]*>`)

// text returns the words of the first page whose path begins in some way.
func text(t testing.TB, dir, pattern string) string {
	t.Helper()
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(read(t, pages(t, dir, pattern)[0]), " "))), " ")
}

// says checks that a text has some phrases, in their order.
func says(t testing.TB, text string, phrases ...string) {
	t.Helper()
	rest := text
	for _, phrase := range phrases {
		var found bool
		if _, rest, found = strings.Cut(rest, phrase); !found {
			t.Errorf("%q is missing or out of order in:\n%s", phrase, text)
			return
		}
	}
}

func omits(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			t.Errorf("%q should not be in:\n%s", phrase, text)
		}
	}
}
