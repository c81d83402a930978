package store

import (
	"database/sql"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// The fixtures are a small store of each format, kept to show that every later
// release can migrate it. Their values are made up by populate.

func fixture(format int, extension string) string {
	return fmt.Sprintf("testdata/format%d.%s", format, extension)
}

func fixtureRun(seed int) Run { return filledRow[Run](schema().runs, seed) }

// populate gives a store two published runs, a failed one and a backtest.
func populate(t *testing.T, s *Store) {
	for seed := range 2 {
		testenv.Must(t, begin(t, s).Publish(t.Context(), fixtureRun(seed), filled(2, seed)))
	}
	testenv.Must(t, begin(t, s).Fail(t.Context(), fixtureRun(2), filled(2, 2).DataIssues))
	testenv.Must(t, s.SaveBacktests(t.Context(), []Backtest{filledRow[Backtest](schema().backtests, 0)}))
}

// writeFixtures replaces the fixtures of the current format.
func writeFixtures(t *testing.T) {
	o := sqliteStore(t)
	populate(t, open(t, o))
	_ = os.Remove(fixture(database.Format, "db"))
	file, err := sql.Open("sqlite", o.Location)
	testenv.Must(t, err)
	defer file.Close()
	_, err = file.Exec("pragma page_size = 512; vacuum into '" + fixture(database.Format, "db") + "'")
	testenv.Must(t, err)

	server := pgtest.Private(t)
	populate(t, open(t, Options{Location: server.URL()}))
	dump, err := exec.Command(server.Tool("pg_dump"), "--schema=pitstop", "--inserts", "--no-owner", "--no-comments", server.URL()).Output()
	testenv.Must(t, err)
	dump = regexp.MustCompile(`(?m)^(--.*|\\.*|SET .*|)\n`).ReplaceAll(dump, nil)
	testenv.Must(t, os.WriteFile(fixture(database.Format, "sql"), dump, 0o666))
}

func TestFixturesOfEveryFormatMigrate(t *testing.T) {
	t.Parallel()
	if *update {
		writeFixtures(t)
	}
	for format := 1; format <= database.Format; format++ {
		file, err := os.ReadFile(fixture(format, "db"))
		testenv.Must(t, err)
		dump, err := os.ReadFile(fixture(format, "sql"))
		testenv.Must(t, err)
		t.Run(fmt.Sprint("sqlite ", format), func(t *testing.T) {
			o := sqliteStore(t)
			testenv.Must(t, os.WriteFile(o.Location, file, 0o666))
			checkFixture(t, open(t, o), dump)
		})
		t.Run(fmt.Sprint("postgres ", format), func(t *testing.T) {
			o := postgresStore(t)
			pgtest.Exec(t, o.Location, string(dump))
			checkFixture(t, open(t, o), dump)
		})
	}
}

// checkFixture shows that a migrated store has kept its rows, and takes a run.
// The dump says which columns its format had.
func checkFixture(t *testing.T, s *Store, dump []byte) {
	checkViews(t, s)
	run, got, err := s.Latest(t.Context())
	testenv.Must(t, err)
	testenv.Equal(t, "as_of", run.AsOf, fixtureRun(1).AsOf)
	want := filled(2, 1)
	for _, v := range schema().results {
		// What the fixture's format did not have must come back empty.
		table := regexp.MustCompile(`(?s)CREATE TABLE pitstop\.` + database.Table(v.name) + ` \(.*?\);`).Find(dump)
		if table == nil {
			v.in(want).SetZero()
			continue
		}
		for i, f := range v.fields {
			if !regexp.MustCompile(`\n +"?` + f.Name + `"? `).Match(table) {
				v.in(want).Index(0).Field(i).SetZero()
			}
		}
	}
	testenv.Equal(t, "results", got, want)
	wantRows(t, s, "select count(*) from backtests", "1")
	testenv.Equal(t, "the next run", publish(t, s, filled(2, 0), 2), 4)
	wantRows(t, s, "select run_id, status from runs order by run_id", "2|published", "3|failed", "4|published")
}
