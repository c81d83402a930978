package database

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
)

// HistorySuffix names the twin of a view that holds every kept run.
const HistorySuffix = "_history"

// Views returns the name of every view that the migrations make, twins aside.
func Views() []string {
	return []string{
		"recommendations", "fits", "parameters", "measures", "fit_checks", "policies", "schedules", "cost_curves",
		"forecasts", "asset_forecasts", "grade_forecasts", "system_forecasts", "system_units",
		"changes", "notes", "data_issues", "sources", "runs", "backtests",
	}
}

// IsView reports whether a name is that of a view or its twin.
func IsView(name string) bool {
	return slices.Contains(Views(), strings.TrimSuffix(name, HistorySuffix))
}

// Table returns the name of the table that lies behind a view and its twin.
func Table(view string) string { return "stored_" + view }

// Export passes each named view or twin to use, whole, in the order in which its
// rows were published. All come from one snapshot. It returns [ErrNoRun] for a view
// of the latest published run if there is none. A run other than 0 is one that the
// caller has already read from, and must still be the latest.
func (d *DB) Export(ctx context.Context, run int64, views []string, use func(view string, rows Rows) error) error {
	return d.Visit(ctx, func(t Tx, passOn func(error) error) error {
		latest, err := t.LatestRun(ctx)
		if err != nil {
			return err
		}
		if run != 0 && run != latest.Int64 {
			return fmt.Errorf("run %d was published during the export; export again", latest.Int64)
		}
		for _, name := range views {
			query, err := t.inOrder(ctx, name, latest)
			if err != nil {
				return err
			}
			if err := t.Select(ctx, query, func(rows Rows) error { return passOn(use(name, d.blamed(rows))) }); err != nil {
				return err
			}
		}
		return nil
	})
}

// inOrder returns the query that gives a view's rows in their published order. It
// reads the table, since the view hides that order.
func (t Tx) inOrder(ctx context.Context, name string, latest sql.NullInt64) (query string, err error) {
	view, history := strings.CutSuffix(name, HistorySuffix)
	clause := "order by run_id, " + t.engine.ordinal()
	switch {
	case !IsView(name):
		return "", fmt.Errorf("it has no view %q", name)
	case view == "runs":
		clause = "order by run_id"
	case view == "backtests":
		clause = "order by cutoff, " + t.engine.ordinal()
	case !history && !latest.Valid:
		return "", ErrNoRun
	case !history:
		clause = fmt.Sprintf("where run_id = %d %s", latest.Int64, clause)
	}
	err = t.Select(ctx, "select * from "+view+" limit 0", func(none Rows) error {
		query = fmt.Sprintf("select %s from %s %s", List(none.Columns), Table(view), clause)
		return nil
	})
	return query, err
}
