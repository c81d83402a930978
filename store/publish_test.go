package store

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestEveryColumnComesBackAsPublished(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		if _, _, err := s.Latest(t.Context()); !errors.Is(err, ErrNoRun) {
			t.Errorf("an empty store gave %v", err)
		}
		publish(t, s, filled(2, 9), 0)
		// 131 rows take two of SQLite's long statements, and three short ones.
		d, run, want := begin(t, s), filledRow[Run](schema().runs, 1), filled(131, 0)
		testenv.Must(t, d.Publish(t.Context(), run, want))
		run.ID, run.Status = 2, StatusPublished

		gotRun, got, err := s.Latest(t.Context())
		testenv.Must(t, err)
		testenv.Equal(t, "run", gotRun, run)
		testenv.Equal(t, "results", got, want)

		_, got, err = s.Latest(t.Context(), "fits")
		testenv.Must(t, err)
		testenv.Equal(t, "one view", got, &Results{Fits: want.Fits})
		_, _, err = s.Latest(t.Context(), "fit")
		testenv.WantError(t, err, `"fit" is not a view`)

		testenv.WantError(t, d.Publish(t.Context(), run, want), "already ended")
		testenv.Must(t, d.Fail(t.Context(), Run{Error: "too late"}, nil))
		wantRows(t, s, "select status from runs order by run_id", "published", "published")
	})
}

func TestAwkwardValuesAreStoredAlike(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		random, long := rand.New(rand.NewPCG(1, 1)), ""
		for range 3000 {
			long += string(rune(0x4e00 + random.IntN(20000)))
		}
		publish(t, s, &Results{
			AssetForecasts: []AssetForecast{
				{Asset: "a\x00b\xff", Age: Number{math.NaN(), true}, NextDue: day.AddDate(9000, 0, 0)},
				{Asset: "007", Age: Finite(math.Copysign(0, -1)), NextDue: day.Add(time.Millisecond).In(time.FixedZone("", 7200))},
				{Asset: "'); drop table stored_runs; --", Age: Finite(5e-324), Overdue: true},
			},
			Notes: []Note{{Cohort: long + "a"}, {Cohort: long + "b"}},
		}, 0)
		wantRows(t, s, "select asset, age, next_due, overdue, grade, cohort from asset_forecasts order by length(asset)",
			"007|0|2024-03-01 00:00:00 +0000 UTC|false|<nil>|<nil>",
			"a\uFFFDb\uFFFD|<nil>|<nil>|false|<nil>|<nil>",
			"'); drop table stored_runs; --|5e-324|<nil>|true|<nil>|<nil>")
		wantRows(t, s, "select asset from asset_forecasts where next_due = '2024-03-01T00:00:00Z'", "007")
		wantRows(t, s, "select count(distinct cohort) from notes", "2")
	})
}

func TestFailedRunLeavesTheLastAdviceAndHoldsNoPassword(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		publish(t, s, &Results{DataIssues: []DataIssue{{Kind: "old"}}}, 1)
		d := begin(t, s)
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if err := d.Publish(ended, Run{}, filled(3, 0)); !errors.Is(err, context.Canceled) {
			t.Fatalf("a cancelled publish gave %v", err)
		}
		wantRows(t, s, "select status from runs order by run_id", "published", "failed")

		const source = "postgres://ann:opensesame@db/logs"
		testenv.Must(t, d.Fail(ended, Run{Error: "cannot read " + source}, []DataIssue{{Source: source, Kind: "new", Message: "password=opensesame"}}))
		wantRows(t, s, "select kind from data_issues", "old")
		wantRows(t, s, "select source, kind, message from data_issues_history where run_id = 2", "postgres://ann:xxxxx@db/logs|new|password=xxxxx")
		runs, err := s.Runs(t.Context())
		testenv.Must(t, err)
		testenv.Equal(t, "error", runs[1].Error, "cannot read postgres://ann:xxxxx@db/logs")
		if runs[1].StartedAt.IsZero() || runs[1].FinishedAt.IsZero() {
			t.Errorf("the run has no times: %+v", runs[1])
		}
		testenv.Equal(t, "the next run", publish(t, s, nil, 0), 3)
	})
}

func TestPublishThatFailsHalfWayChangesNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		want := filled(2, 0)
		publish(t, s, want, 1)
		execute(t, s, "create unique index refuse_twins on stored_sources (run_id, source)")
		bad := filled(3, 5)
		bad.Sources[1] = bad.Sources[0]
		testenv.WantError(t, begin(t, s).Publish(t.Context(), Run{}, bad), "sources")
		_, got, err := s.Latest(t.Context())
		testenv.Must(t, err)
		testenv.Equal(t, "results", got, want)
		wantRows(t, s, "select distinct run_id from recommendations_history", "1")
		if cause := ask(t, s, "select error from runs where status = 'failed'"); len(cause) != 1 || !strings.Contains(cause[0], "cannot publish") {
			t.Errorf("the failure was recorded as %q", cause)
		}
	})
}

func TestRetentionKeepsTheLastPublishedRuns(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		for i := range 3 {
			testenv.Must(t, begin(t, s).Fail(t.Context(), Run{}, []DataIssue{{Kind: "x"}}))
			publish(t, s, filled(2, i), 2)
		}
		wantRows(t, s, "select run_id, status from runs_history order by run_id", "4|published", "5|failed", "6|published")
		for _, v := range schema().results {
			wantRows(t, s, "select min(run_id) from "+database.Table(v.name), "4")
		}
		var got []Recommendation
		testenv.Must(t, s.History(t.Context(), 0, func(_ Run, r *Results) error {
			got = append(got, r.Recommendations[0])
			return nil
		}, "recommendations"))
		testenv.Equal(t, "history", got, []Recommendation{filled(2, 1).Recommendations[0], filled(2, 2).Recommendations[0]})
	})
}

func TestBacktestsReplaceTheirCutoffAndOutliveRuns(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		late := filledRow[Backtest](schema().backtests, 1)
		testenv.Must(t, s.SaveBacktests(t.Context(), []Backtest{late, {Cohort: "old", Cutoff: day}, {Cutoff: day}}))
		publish(t, s, nil, 1)
		testenv.Must(t, s.SaveBacktests(t.Context(), []Backtest{{Cohort: "new", Cutoff: day.Local()}}))
		publish(t, s, nil, 1)
		testenv.Must(t, s.SaveBacktests(t.Context(), nil))
		testenv.WantError(t, s.SaveBacktests(t.Context(), []Backtest{{Cutoff: day}, {}}), "score 2 has no cutoff")
		got, err := s.Backtests(t.Context())
		testenv.Must(t, err)
		testenv.Equal(t, "backtests", got, []Backtest{{Cohort: "new", Cutoff: day}, late})
		wantRows(t, s, "select run_id from backtests order by cutoff", "1", "<nil>")
	})
}
