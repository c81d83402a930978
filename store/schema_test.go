package store

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite testdata: the views' columns, and the fixtures of the current format")

// declared returns the columns that the row type gives a view.
func declared(v view) []database.Column {
	columns := []database.Column{{Name: "run_id", Type: database.Integer}}
	for _, f := range v.fields {
		if f.Name != "run_id" {
			columns = append(columns, f.Column)
		}
	}
	return columns
}

// checkViews holds a store's views against the row types.
func checkViews(t *testing.T, s *Store) {
	t.Helper()
	for _, v := range schema().all() {
		for _, name := range []string{v.name, v.name + database.HistorySuffix} {
			testenv.Must(t, s.db.Query(t.Context(), "select * from "+name, func(rows database.Rows) error {
				testenv.Equal(t, "columns of "+name, rows.Columns, declared(v))
				return nil
			}))
		}
	}
	list := "select name from sqlite_schema where type = 'view'"
	if inPostgres(s) {
		list = "select viewname from pg_views where schemaname = current_schema()"
	}
	testenv.Equal(t, "number of views", len(ask(t, s, list)), 2*len(database.Views()))
}

func TestEveryViewHasARowType(t *testing.T) {
	var names []string
	for _, v := range schema().all() {
		names = append(names, v.name)
	}
	testenv.Equal(t, "views", names, database.Views())
}

// Users' queries are written against these columns: review any change with care.
func TestColumnsAreAsRecorded(t *testing.T) {
	var got []string
	for _, v := range schema().all() {
		for _, c := range declared(v) {
			got = append(got, fmt.Sprintf("%s.%s %s", v.name, c.Name, c.Type))
		}
	}
	const golden = "testdata/columns.txt"
	if *update {
		testenv.Must(t, os.WriteFile(golden, []byte(strings.Join(got, "\n")+"\n"), 0o666))
	}
	text, err := os.ReadFile(golden)
	testenv.Must(t, err)
	want := strings.Split(strings.TrimSpace(string(text)), "\n")
	if !slices.Equal(got, want) {
		missing := func(from, in []string) []string {
			return slices.DeleteFunc(slices.Clone(from), func(line string) bool { return slices.Contains(in, line) })
		}
		t.Errorf("the columns or their order changed; if that is meant, run go test ./store -update\nadded %q\nremoved %q",
			missing(got, want), missing(want, got))
	}
}

func TestViewsHaveTheSameColumnsAndValuesInBothDatabases(t *testing.T) {
	t.Parallel()
	file, server := open(t, sqliteStore(t)), open(t, postgresStore(t))
	for _, s := range []*Store{file, server} {
		checkViews(t, s)
		populate(t, s)
	}
	for _, name := range database.Views() {
		for _, name := range []string{name, name + database.HistorySuffix} {
			var exported []string
			testenv.Must(t, server.db.Export(t.Context(), 0, []string{name}, func(_ string, rows database.Rows) (err error) {
				exported, err = lines(rows)
				return err
			}))
			if len(exported) == 0 {
				t.Errorf("%s is empty", name)
			}
			slices.Sort(exported)
			for _, s := range []*Store{file, server} {
				testenv.Equal(t, fmt.Sprint(name, " in ", s), slices.Sorted(slices.Values(ask(t, s, "select * from "+name))), exported)
			}
		}
	}
}

// documented returns what the manual says of a view, then each of its columns
// as name|type|meaning.
func documented(section string) (about string, columns []string) {
	section = strings.ReplaceAll(section, "`", "")
	about, _, _ = strings.Cut(strings.TrimSpace(section), "\n")
	for _, m := range regexp.MustCompile(`(?m)^\| (\w+) \| (\w+) \| (.+) \|$`).FindAllStringSubmatch(section, -1) {
		if m[1] != "column" {
			columns = append(columns, strings.Join(m[1:], "|"))
		}
	}
	return about, columns
}

func TestManualAndPostgresCommentsDescribeEveryColumnAlike(t *testing.T) {
	t.Parallel()
	manual := sections(t, "views.md")
	testenv.Equal(t, "views in the manual", len(manual), len(database.Views()))
	s := open(t, postgresStore(t))
	for _, v := range schema().all() {
		about, columns := documented(manual[v.name])
		for _, name := range []string{v.name, v.name + database.HistorySuffix} {
			comments := ask(t, s, fmt.Sprintf(`select coalesce(description, '') from generate_series(0, %d) n
				left join pg_description on objoid = '%s'::regclass and objsubid = n order by n`, len(declared(v)), name))
			if about == "" || !strings.HasPrefix(comments[0], about) || slices.Contains(comments, "") {
				t.Errorf("%s: the manual says %q, and the comments are %q", name, about, comments)
			}
			var want []string
			for i, c := range declared(v)[1:] { // the manual describes run_id once
				want = append(want, fmt.Sprintf("%s|%s|%s", c.Name, c.Type, comments[i+2]))
			}
			testenv.Equal(t, "the manual's columns of "+name, columns, want)
		}
	}
}

func TestViewsUseIndexesAfterAYearOfNights(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		const count = "with recursive n(i) as (select 1 union all select i + 1 from n where i < %d) "
		execute(t, s, fmt.Sprintf(count, 365)+"insert into stored_runs (run_id, status) select i, 'published' from n")
		explain, ordinal, zero := "explain query plan ", "", ""
		if inPostgres(s) {
			explain, ordinal, zero = "explain ", ", ordinal", ", 0"
		}
		execute(t, s, fmt.Sprintf(count+"insert into stored_recommendations (run_id, cohort, reason%s) select run_id, 'c' || i, '%s'%s from stored_runs, n order by 1, 2",
			150, ordinal, strings.Repeat("x", 200), zero))
		if ordinal != "" {
			execute(t, s, "analyze stored_runs, stored_recommendations") // as autovacuum would
		}
		for _, query := range []string{"select * from recommendations", "select * from recommendations_history where cohort = 'c7'"} {
			plan := strings.Join(ask(t, s, explain+query), "\n")
			if strings.Contains(plan, "SCAN stored_recommendations") || !strings.Contains(plan, "stored_recommendations_run") {
				t.Errorf("%s reads the whole table:\n%s", query, plan)
			}
		}
	})
}
