package store

import (
	"context"
	"fmt"
	"reflect"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

// SaveBacktests stores scores in one transaction, in place of any that have the
// same cutoffs. They belong to no run's results: publishing and retention leave
// them be, and saving them does not need the run lock.
func (s *Store) SaveBacktests(ctx context.Context, scores []Backtest) error {
	return s.db.Fault("save backtests to", s.db.Write(ctx, func(t database.Tx) error {
		if err := t.Exclude(ctx); err != nil {
			return err
		}
		if err := deleteCutoffs(ctx, t, scores); err != nil {
			return err
		}
		run, err := t.LatestRun(ctx)
		if err != nil {
			return err
		}
		return t.Insert(ctx, schema().backtests.batch(database.Cell{Valid: run.Valid, Integer: run.Int64}, reflect.ValueOf(scores)))
	}))
}

func deleteCutoffs(ctx context.Context, t database.Tx, scores []Backtest) error {
	done := map[database.Cell]bool{}
	for i, score := range scores {
		cutoff := timeCell(score.Cutoff)
		if !cutoff.Valid {
			return fmt.Errorf("score %d has no cutoff", i+1)
		}
		if done[cutoff] {
			continue
		}
		done[cutoff] = true
		if _, err := t.ExecContext(ctx, "delete from stored_backtests where cutoff = $1", cutoff.Argument(database.Time)); err != nil {
			return err
		}
	}
	return nil
}

// Backtests returns every saved score, by cutoff and then in the order saved.
func (s *Store) Backtests(ctx context.Context) ([]Backtest, error) {
	return readAll[Backtest](ctx, s, schema().backtests, "order by cutoff, "+s.db.Ordinal())
}
