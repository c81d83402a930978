package store

import (
	"context"
	"database/sql"
	"fmt"
	"reflect"
)

// SaveBacktests stores scores in one transaction, in place of any that have the
// same cutoffs. They belong to no run's results: publishing and retention leave
// them be, and saving them does not need the run lock.
func (s *Store) SaveBacktests(ctx context.Context, scores []Backtest) error {
	return s.fault("save backtests to", s.write(ctx, func(t transaction) error {
		// Writing a row that is always there makes two savers take turns.
		if _, err := t.ExecContext(ctx, "update "+versionTable+" set version_id = 1 where version_id = 1"); err != nil {
			return err
		}
		if err := deleteCutoffs(ctx, t, scores); err != nil {
			return err
		}
		var run sql.NullInt64
		if err := t.QueryRowContext(ctx, latestRunQuery).Scan(&run); err != nil {
			return err
		}
		return s.engine.insert(ctx, t, batch{schema().backtests, cell{valid: run.Valid, integer: run.Int64}, reflect.ValueOf(scores)})
	}))
}

const latestRunQuery = "select max(run_id) from stored_runs where status = 'published'"

func deleteCutoffs(ctx context.Context, t transaction, scores []Backtest) error {
	done := map[cell]bool{}
	for i, score := range scores {
		cutoff := timeCell(score.Cutoff)
		if !cutoff.valid {
			return fmt.Errorf("score %d has no cutoff", i+1)
		}
		if done[cutoff] {
			continue
		}
		done[cutoff] = true
		if _, err := t.ExecContext(ctx, "delete from stored_backtests where cutoff = $1", cutoff.argument(Time)); err != nil {
			return err
		}
	}
	return nil
}

// Backtests returns every saved score, by cutoff and then in the order saved.
func (s *Store) Backtests(ctx context.Context) ([]Backtest, error) {
	return readAll[Backtest](ctx, s, schema().backtests, "order by cutoff, "+s.engine.ordinal())
}
