package pipeline

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/export"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

var fleet = simulate.Fleet{Kinds: []string{"life", "plant", "repairable"}, Cohorts: 3, Seed: 1}

// example writes the fleet to a new folder as CSV and Parquet, and configures the CSV.
func example(t *testing.T, more string) *config.Config {
	dir := t.TempDir()
	testenv.Must(t, export.ToFile(filepath.Join(dir, "log.csv"), func(w io.Writer) error { return export.CSV(w, fleet.Log(), true) }))
	testenv.Must(t, export.ToFile(filepath.Join(dir, "log.parquet"), func(w io.Writer) error { return export.Parquet(w, fleet.Log()) }))
	c, err := config.Parse([]byte(fleet.Config("log.csv", false)+more), dir)
	testenv.Must(t, err)
	return c
}

func latest(t *testing.T, c *config.Config) (store.Run, *store.Results) {
	t.Helper()
	s, err := store.Open(t.Context(), store.Options{Location: c.Store, ReadOnly: true})
	testenv.Must(t, err)
	defer s.Close()
	run, results, err := s.Latest(t.Context())
	testenv.Must(t, err)
	results.Sources, results.DataIssues = nil, nil // they name the source
	return run, results
}

func publish(t *testing.T, c *config.Config) *store.Results {
	t.Helper()
	_, err := Job{Config: c}.Run(t.Context())
	testenv.Must(t, err)
	run, results := latest(t, c)
	if run.RowsRead == 0 || run.RowsRead != run.RowsUsed+run.RowsIgnored+run.RowsRejected {
		t.Errorf("the rows do not add up: %+v", run)
	}
	return results
}

func same(t *testing.T, what string, got, want *store.Results) {
	t.Helper()
	for i, view := range reflect.VisibleFields(reflect.TypeFor[store.Results]()) {
		if !reflect.DeepEqual(reflect.ValueOf(*got).Field(i).Interface(), reflect.ValueOf(*want).Field(i).Interface()) {
			t.Errorf("%s: %s differ", what, view.Name)
		}
	}
}

func TestOneLogGivesOneAnswer(t *testing.T) {
	want := publish(t, example(t, ""))
	if len(want.Recommendations) != 9 || len(want.AssetForecasts) == 0 {
		t.Fatalf("%d recommendations, %d asset forecasts", len(want.Recommendations), len(want.AssetForecasts))
	}
	t.Run("from Parquet", func(t *testing.T) {
		c := example(t, "")
		c.Sources[0].Path = "log.parquet"
		same(t, "Parquet", publish(t, c), want)
	})
	t.Run("on another number of cores", func(t *testing.T) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		same(t, "one core", publish(t, example(t, "")), want)
		runtime.GOMAXPROCS(7)
		same(t, "seven", publish(t, example(t, "")), want)
	})
	t.Run("from Postgres into Postgres", func(t *testing.T) {
		c, url := example(t, ""), pgtest.URL(t)
		pgtest.Exec(t, url, "create table log (asset text, class text, time timestamptz, event text, found int, grade int)")
		conn, err := pgx.Connect(t.Context(), url)
		testenv.Must(t, err)
		defer func() { testenv.Must(t, conn.Close(context.Background())) }()
		csv, err := os.Open(filepath.Join(c.Dir, "log.csv"))
		testenv.Must(t, err)
		defer csv.Close()
		_, err = conn.PgConn().CopyFrom(t.Context(), csv, "copy log from stdin (format csv, header)")
		testenv.Must(t, err)
		c.Sources, c.Store = []ingest.Source{{Postgres: url, Table: "log"}}, url
		same(t, "Postgres", publish(t, c), want)
	})
}

// singly is a log with a part for each cohort.
type singly []ingest.Cohort

func (s singly) Parts() int { return len(s) }

func (s singly) Part(_ context.Context, i int) ([]ingest.Cohort, error) { return s[i : i+1], nil }

func TestInspectionHoursAreSharedAcrossParts(t *testing.T) {
	c := example(t, "max_inspection_hours: 90\n")
	log, err := Read(t.Context(), c.Options)
	testenv.Must(t, err)
	whole, err := Analysis{Settings: Settings(c), Log: InMemory(log.Cohorts)}.Run(t.Context())
	testenv.Must(t, err)
	parted, err := Analysis{Settings: Settings(c), Log: singly(log.Cohorts)}.Run(t.Context())
	testenv.Must(t, err)
	same(t, "in parts", parted, whole)
	hours := 0.0
	for _, r := range whole.Recommendations {
		if r.Policy == "inspection" {
			hours += float64(r.NAssets) * 365.25 / r.RecommendedInterval.Value
		}
	}
	if hours > 90 || hours < 80 {
		t.Errorf("the advice takes %g hours a year of the 90 allowed", hours)
	}
}

func TestAShrunkenLogLeavesTheLastAdvice(t *testing.T) {
	c := example(t, "")
	want := publish(t, c)
	path := filepath.Join(c.Dir, "log.csv")
	text, err := os.ReadFile(path)
	testenv.Must(t, err)
	lines := strings.SplitAfter(string(text), "\n")
	for _, kept := range []int{1, len(lines) / 10} {
		testenv.Must(t, os.WriteFile(path, []byte(strings.Join(lines[:kept], "")), 0o600))
		out, err := Job{Config: c}.Run(t.Context())
		if err == nil || kept > 1 && !errors.Is(err, ErrShrunk) || out.Run.Status != store.StatusFailed {
			t.Errorf("with %d lines: %v", kept, err)
		}
		_, got := latest(t, c)
		same(t, "after a failed run", got, want)
	}
	out, err := Job{Config: c, AllowShrink: true}.Run(t.Context())
	testenv.Must(t, err)
	if !slices.ContainsFunc(out.Results.Changes, func(c store.Change) bool { return c.Cause == "removed" }) {
		t.Errorf("no cohort is reported gone: %v", out.Results.Changes)
	}
}

func TestASecondRunChangesNothing(t *testing.T) {
	c := example(t, "")
	first := publish(t, c)
	same(t, "the second run", publish(t, c), first)
}

func TestABadCohortStopsNoOther(t *testing.T) {
	c := example(t, "  - match: {class: life-1}\n    objective: downtime\n  - match: {class: lief}\n    max_interval: 9\n")
	out, err := Job{Config: c}.Run(t.Context())
	testenv.Must(t, err)
	for _, r := range out.Results.Recommendations {
		if (r.Cohort == "life-1") != strings.HasPrefix(r.Reason, "No advice") {
			t.Error(r.Reason)
		}
	}
	if !slices.ContainsFunc(out.Results.DataIssues, func(i store.DataIssue) bool { return i.Kind == "unmatched_rule" }) {
		t.Error("the misspelt rule goes unremarked")
	}
}
