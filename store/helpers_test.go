package store

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var day = time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)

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

func open(t testing.TB, o Options) *Store {
	t.Helper()
	s, err := Open(t.Context(), o)
	testenv.Must(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func begin(t testing.TB, s *Store) *Draft {
	t.Helper()
	d, err := s.Begin(t.Context(), Run{})
	testenv.Must(t, err)
	return d
}

func publish(t testing.TB, s *Store, r *Results, keep int) int64 {
	t.Helper()
	s.keepRuns = keep
	d := begin(t, s)
	testenv.Must(t, d.Publish(t.Context(), Run{}, r))
	return d.ID()
}

func execute(t testing.TB, s *Store, statement string) {
	t.Helper()
	testenv.Must(t, s.db.Write(t.Context(), executing(t, statement)))
}

func executing(t testing.TB, statement string) func(database.Tx) error {
	return func(tx database.Tx) error {
		_, err := tx.ExecContext(t.Context(), statement)
		return err
	}
}

func inPostgres(s *Store) bool { return strings.HasPrefix(s.String(), "postgres://") }

// lines returns each row as its values with a | between them.
func lines(rows database.Rows) (out []string, err error) {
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

func tryQuery(t testing.TB, s *Store, query string) (out []string, err error) {
	err = s.db.Query(t.Context(), query, func(rows database.Rows) error {
		out, err = lines(rows)
		return err
	})
	return out, err
}

func ask(t testing.TB, s *Store, query string) []string {
	t.Helper()
	out, err := tryQuery(t, s, query)
	testenv.Must(t, err)
	return out
}

func wantRows(t testing.TB, s *Store, query string, want ...string) {
	t.Helper()
	testenv.Equal(t, query, ask(t, s, query), want)
}

// filled returns results with n rows in every view. The last row of each is
// zero, and every other value is made from its column's name, its row and seed.
func filled(n, seed int) *Results {
	r := &Results{}
	for _, v := range schema().results {
		rows := v.in(r)
		rows.Set(reflect.MakeSlice(rows.Type(), n, n))
		for i := range n - 1 {
			fill(v, rows.Index(i), seed+n-i)
		}
	}
	return r
}

func fill(v view, row reflect.Value, seed int) {
	for i, f := range v.fields {
		k := seed
		for _, c := range f.Name {
			k += int(c)
		}
		row.Field(i).Set(reflect.ValueOf(map[database.Type]any{
			database.Text:    fmt.Sprint(f.Name, " ", seed),
			database.Integer: int64(k),
			database.Real:    Finite(float64(k) / 7),
			database.Boolean: k%2 == 0,
			database.Time:    day.Add(time.Duration(k) * time.Minute),
		}[f.Type]).Convert(row.Field(i).Type()))
	}
}

func filledRow[Row any](v view, seed int) (row Row) {
	fill(v, reflect.ValueOf(&row).Elem(), seed)
	return row
}
