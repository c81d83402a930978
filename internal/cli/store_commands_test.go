package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/store"
)

// storeShell runs commands against one store.
type storeShell struct {
	*testing.T
	location string
}

// expect runs a command, checks its exit code and that it says a text, and
// returns its standard output.
func (s storeShell) expect(code int, text string, args ...string) string {
	s.Helper()
	var out, errs strings.Builder
	got := Run(s.Context(), append(args, "--store", s.location), strings.NewReader("select 41 + 1 as n"), &out, &errs)
	if got != code || !strings.Contains(out.String()+errs.String(), text) {
		s.Errorf("%q gave %d:\n%s%s\nwant %d and %q", args, got, &out, &errs, code, text)
	}
	return out.String()
}

func (s storeShell) publish() {
	db, err := store.Open(s.Context(), store.Options{Location: s.location})
	if err != nil {
		s.Fatal(err)
	}
	defer db.Close()
	draft, err := db.Begin(s.Context(), store.Run{})
	if err == nil {
		err = draft.Publish(s.Context(), store.Run{}, &store.Results{
			Recommendations: []store.Recommendation{{Cohort: "fan", Policy: "overhaul"}},
			AssetForecasts: []store.AssetForecast{{Cohort: "fan", Asset: "=A1\x1b", Age: store.Finite(2), Overdue: true,
				NextDue: time.Date(2024, 3, 1, 23, 0, 0, 0, time.UTC)}},
		})
	}
	if err != nil {
		s.Fatal(err)
	}
}

func TestQueryPrintsAlikeFromEitherStore(t *testing.T) {
	for name, location := range map[string]func(testing.TB) string{"sqlite": func(testing.TB) string { return "a.db" }, "postgres": pgtest.URL} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			s := storeShell{t, location(t)}
			const query = "select asset, age, overdue, next_due, grade from asset_forecasts"
			s.expect(exitFailed, "use 'pitstop run' first", "query", query)
			s.expect(exitOK, "up to date, at format", "migrate")
			s.expect(exitOK, "up to date, at format", "migrate")
			s.expect(exitFailed, "no run has been published", "export", "fits")
			s.publish()
			s.expect(exitOK, `=A1\x1b    2  true     2024-03-01T23:00:00Z`+"\n", "query", query)
			s.expect(exitOK, "\n'=A1\x1b,2,true,2024-03-01T23:00:00Z,\n", "query", "--format", "csv", query)
			s.expect(exitOK, "\n=A1\x1b,2,", "query", "--format", "csv", "--raw", query)
			s.expect(exitOK, `{"asset":"=A1\u001b","age":2,"overdue":true,"next_due":"2024-03-01T23:00:00Z","grade":null}`, "query", "--format", "json", query)
			s.expect(exitOK, "42", "query", "-")
			s.expect(exitFailed, "can only read", "query", "delete from stored_runs")
			s.expect(exitFailed, "nowhere", "query", "select * from nowhere")
			s.expect(exitUsage, "in quotes", "query", "select", "1")
			s.expect(exitUsage, "not one of table, csv, json", "query", "--format", "xml", query)
		})
	}
}

func TestExportChoosesItsFormatAndPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	s := storeShell{t, "a.db"}
	s.publish()
	if err := os.WriteFile(defaultConfig, []byte("timezone: Europe/Berlin\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	s.expect(exitOK, ",overhaul,2024-03-02,", "export", "due_list")
	s.expect(exitOK, "run_id,status,", "export", "runs_history")
	for command, want := range map[string]struct{ file, start string }{
		"due_list --out due.XLSX":           {"due.XLSX", "PK"},
		"--format xlsx":                     {"pitstop-export.xlsx", "PK"},
		"fits --format parquet":             {"fits.parquet", "PAR1"},
		"fits --out one/":                   {"one/fits.csv", "run_id,"},
		"fits --out fits.txt --format json": {"fits.txt", "["},
		"--format parquet --out all":        {"all/due_list.parquet", "PAR1"},
		"fits asset_forecasts_history":      {"pitstop-export/asset_forecasts_history.csv", "run_id,cohort,asset"},
	} {
		s.expect(exitOK, "Wrote "+filepath.FromSlash(want.file), strings.Fields("export "+command)...)
		if data, err := os.ReadFile(want.file); !strings.HasPrefix(string(data), want.start) {
			t.Errorf("export %s: %s does not start with %q (%v)", command, want.file, want.start, err)
		}
	}
	for command, want := range map[string]string{
		"fit":                            `no view "fit"`,
		"fits --out a.db":                "the store itself",
		"--out all.csv":                  "holds one view",
		"fits --out a.csv --format xlsx": "does not match",
		"fits --format xml":              "not one of",
	} {
		s.expect(exitUsage, want, strings.Fields("export "+command)...)
	}
}
