package backtest

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/export"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var fleet = simulate.Fleet{Kinds: []string{"life"}, Cohorts: 6, Seed: 1}

// configure writes the fleet's log, with some rows added.
func configure(t *testing.T, more string) *config.Config {
	dir := t.TempDir()
	err := export.ToFile(filepath.Join(dir, "log.csv"), func(w io.Writer) error {
		if err := export.CSV(w, fleet.Log(), true); err != nil {
			return err
		}
		_, err := io.WriteString(w, more)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	c, err := config.Parse([]byte(fleet.Config("log.csv", true)+"horizons: [365]"), dir)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestScoresCountWhatCameAndUseNothingOfIt(t *testing.T) {
	const cutoff, day = "2024-01-01", 1095
	rows, err := Run(t.Context(), configure(t, ""), []string{cutoff}, nil)
	if err != nil {
		t.Fatal(err)
	}
	came := 0.0
	for s := range fleet.All() {
		for _, events := range s.Events {
			for _, e := range events {
				if e.Kind == ingest.Failure && e.Time > day && e.Time <= day+365 {
					came++
				}
			}
		}
	}
	whole := rows[0]
	testenv.Within(t, "failures", whole.ObservedFailures.Value, came, 0)
	if len(rows) != 7 || whole.Cohort != "" || whole.Ranking.Value < max(0.6, whole.NaiveRanking.Value) {
		t.Errorf("%d rows; the fleet's is %+v", len(rows), whole)
	}
	later, err := Run(t.Context(), configure(t, "life-1/01,life-1,2024-01-02T00:00:00Z,failure,,\n"), []string{cutoff}, nil)
	if err != nil {
		t.Fatal(err)
	}
	testenv.Within(t, "failures with one more", later[0].ObservedFailures.Value, came+1, 0)
	testenv.Within(t, "the forecast with one more", later[0].ExpectedFailures.Value, whole.ExpectedFailures.Value, 0)
}

func TestACutoffNeedsAWholeHorizonAfterIt(t *testing.T) {
	if _, err := Run(t.Context(), configure(t, ""), []string{"2025-06-01"}, nil); err == nil || !strings.Contains(err.Error(), "nothing to score") {
		t.Error(err)
	}
}

func TestRankingCountsTiesHalf(t *testing.T) {
	trials := []trial{{seen: 1, risk: 3}, {seen: 2, risk: 2}, {risk: 2}, {risk: 1}, {risk: 9, left: true}}
	got, _ := rankings(trials)
	testenv.Close(t, "ranking", got.Value, 3.5/4, 1e-12)
}
