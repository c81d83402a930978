package database

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func sqliteStore(t testing.TB) Options {
	return Options{Location: filepath.Join(t.TempDir(), "pitstop.db")}
}

func postgresStore(t testing.TB) Options { return Options{Location: pgtest.URL(t)} }

// onBoth runs a test on each database, where there is no store yet.
func onBoth(t *testing.T, test func(*testing.T, Options)) {
	t.Parallel()
	for name, place := range map[string]func(testing.TB) Options{"sqlite": sqliteStore, "postgres": postgresStore} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, place(t))
		})
	}
}

func open(t testing.TB, o Options) *DB {
	t.Helper()
	s, err := Open(t.Context(), o)
	testenv.Must(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// addFits publishes a run that has two fits.
func addFits(t testing.TB, s *DB) {
	t.Helper()
	testenv.Must(t, s.Write(t.Context(), func(tx Tx) error {
		run := Cell{Valid: true}
		err := tx.QueryRowContext(t.Context(), "insert into stored_runs (status) values ('published') returning run_id").Scan(&run.Integer)
		if err != nil {
			return err
		}
		return tx.Insert(t.Context(), Batch{View: "fits", Run: run, Columns: []Column{{"n_assets", Integer}}, Len: 2,
			Fill: func(row int, cells []Cell) { cells[0] = Cell{Valid: true, Integer: int64(row)} }})
	}))
}

// lines returns each row as its values with a | between them.
func lines(rows Rows) (out []string, err error) {
	for values, err := range rows.All {
		if err != nil {
			return nil, err
		}
		cells := make([]string, len(values))
		for i, v := range values {
			cells[i] = fmt.Sprint(v)
		}
		out = append(out, strings.Join(cells, "|"))
	}
	return out, nil
}

func tryQuery(t testing.TB, s *DB, query string) (out []string, err error) {
	err = s.Query(t.Context(), query, func(rows Rows) error {
		out, err = lines(rows)
		return err
	})
	return out, err
}

func ask(t testing.TB, s *DB, query string) []string {
	t.Helper()
	out, err := tryQuery(t, s, query)
	testenv.Must(t, err)
	return out
}

func wantRows(t testing.TB, s *DB, query string, want ...string) {
	t.Helper()
	testenv.Equal(t, query, ask(t, s, query), want)
}
