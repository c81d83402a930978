package database

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestQueryCannotWrite(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o) // for writing, so that only Query stands in the way
		addFits(t, s)
		dir := t.TempDir()
		file := "'" + filepath.Join(dir, "copy") + "'"
		for _, statement := range []string{
			"delete from stored_fits",
			"drop view fits",
			"create temp table mine (x int)",
			"attach " + file + " as other",
			"vacuum into " + file,
			"copy stored_fits to " + file,
			"with x as (select 1) delete from stored_fits",
			"with gone as (delete from stored_fits returning 1) select * from gone",
			"explain analyze delete from stored_fits",
			"select * into mine from fits",
			"pragma user_version = 7",
		} {
			for _, lead := range []string{"", "/* select */ ", "select 1; ", "select 1; commit; "} {
				if _, err := tryQuery(t, s, lead+statement); err == nil {
					t.Errorf("%s was let through", lead+statement)
				}
			}
		}
		wantRows(t, s, "-- still there?\n/* yes **/ SELECT count(*) from fits;", "2")
		files, err := os.ReadDir(dir)
		testenv.Must(t, err)
		testenv.Equal(t, "files made", len(files), 0)
		addFits(t, s)
	})
}

func TestQueryGivesPlainValuesAndClearErrors(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		testenv.Must(t, s.Query(t.Context(), "select 1, 2.5, 'x', null, date('2024-03-01')", func(rows Rows) error {
			for values, err := range rows.All {
				testenv.Must(t, err)
				testenv.Equal(t, "values", values, []any{int64(1), 2.5, "x", nil, "2024-03-01"})
			}
			return nil
		}))
		_, err := tryQuery(t, s, `select "cohrot" from fits`)
		testenv.WantError(t, err, "cohrot")
		wantRows(t, s, `select 'it''s; fine' as "a;b"; -- isn't it; yes`, "it's; fine")
		if _, err := tryQuery(t, s, "select 1; select 2"); err == nil {
			t.Error("two statements were taken for one")
		}
		ignore := func(string, Rows) error { return nil }
		testenv.WantError(t, s.Export(t.Context(), 0, []string{"stored_fits"}, ignore), "no view")
		testenv.Equal(t, "is ErrNoRun", errors.Is(s.Export(t.Context(), 0, []string{"fits"}, ignore), ErrNoRun), true)
		addFits(t, s)
		testenv.Must(t, s.Export(t.Context(), 1, []string{"fits"}, ignore))
		addFits(t, s)
		testenv.WantError(t, s.Export(t.Context(), 1, []string{"fits"}, ignore), "run 2 was published during the export")
	})
}

func TestQueryStreamsUntilCancelled(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		s := open(t, o)
		err := s.Query(ctx, "with recursive n(i) as (select 1 union all select i + 1 from n) select i from n", func(rows Rows) error {
			for _, err := range rows.All {
				if err != nil {
					return err
				}
				cancel()
			}
			return nil
		})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("an endless query ended with %v", err)
		}
		addFits(t, s)
	})
}
