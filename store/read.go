package store

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

// Latest reads the latest published run from one snapshot: the views of [Results]
// that are named, as in SQL, or all of them if none is. Rows come in the order in which
// they were published. It returns [ErrNoRun] if there is no such run.
func (s *Store) Latest(ctx context.Context, views ...string) (run Run, results *Results, err error) {
	err = s.History(ctx, 1, func(r Run, found *Results) error {
		run, results = r, found
		return nil
	}, views...)
	if err == nil && results == nil {
		err = s.db.Fault("read", ErrNoRun)
	}
	return run, results, err
}

// History calls each for the last n published runs, oldest first, with the named
// views of their results as in [Store.Latest]. An n of 0 means every kept run.
// All come from one snapshot, and one run is held in memory at a time.
func (s *Store) History(ctx context.Context, n int, each func(Run, *Results) error, views ...string) error {
	wanted, err := schema().named(views)
	if err != nil {
		return err
	}
	clause := "where status = 'published' order by run_id desc"
	if n > 0 {
		clause += fmt.Sprint(" limit ", n)
	}
	return s.db.Visit(ctx, func(t database.Tx, passOn func(error) error) error {
		runs, err := selectAll[Run](ctx, t, schema().runs, clause)
		if err != nil {
			return err
		}
		for _, run := range slices.Backward(runs) {
			results := &Results{}
			for _, v := range wanted {
				if err := v.selectInto(ctx, t, v.in(results), "where run_id = $1 order by "+s.db.Ordinal(), run.ID); err != nil {
					return err
				}
			}
			if err := passOn(each(run, results)); err != nil {
				return err
			}
		}
		return nil
	})
}

// Runs returns every kept run, failed ones too, oldest first.
func (s *Store) Runs(ctx context.Context) ([]Run, error) {
	return readAll[Run](ctx, s, schema().runs, "order by run_id")
}

func readAll[Row any](ctx context.Context, s *Store, v view, clause string) (rows []Row, err error) {
	err = s.db.Read(ctx, func(t database.Tx) error {
		rows, err = selectAll[Row](ctx, t, v, clause)
		return err
	})
	return rows, err
}

func selectAll[Row any](ctx context.Context, t database.Tx, v view, clause string) (rows []Row, err error) {
	err = v.selectInto(ctx, t, reflect.ValueOf(&rows).Elem(), clause)
	return rows, err
}

// selectInto sets a slice of the view's row type to the rows that a clause picks.
func (v view) selectInto(ctx context.Context, t database.Tx, slice reflect.Value, clause string, args ...any) error {
	query := fmt.Sprintf("select %s from %s %s", database.List(v.columns()), database.Table(v.name), clause)
	return t.Select(ctx, query, func(rows database.Rows) error {
		slice.SetZero()
		for values, err := range rows.All {
			if err != nil {
				return err
			}
			n := slice.Len()
			slice.Grow(1)
			slice.SetLen(n + 1)
			if err := v.decode(slice.Index(n), values); err != nil {
				return err
			}
		}
		return nil
	}, args...)
}
