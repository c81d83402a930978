package cli

import (
	"os"
	"testing"
)

func TestFromAnExportToAdvice(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"plain.csv": "Machine,Date,Action\na,2021-01-01,repair\na,2021-03-01,repair\n",
		"coded.csv": "Machine,Date,Action\na,2021-01-01,repair\na,2021-03-01,ZZ\n",
		"own.csv":   "asset,time,event\na,2021-01-01,failure\na,2021-02-01,failure\na,2021-03-01,zap\na,2021-04-01,zap\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := storeShell{t, "store.db"}
	s.expect(0, "failure: [repair]", "run", "plain.csv")
	s.expect(2, "What is meant by 'ZZ'", "run", "coded.csv")
	s.expect(1, "unknown_event: 2 rows refused", "check", "own.csv")
	s.expect(0, "1 question", "init", "coded.csv")
	s.expect(2, "What is meant by 'ZZ'", "run")
	s.expect(2, "--force", "init", "plain.csv")
	s.expect(0, "Wrote pitstop.yaml", "init", "plain.csv", "--force")
	s.expect(0, "2021-01-01 to 2021-03-01", "check")
	s.expect(0, "unknown_event: 1 row refused", "check", "coded.csv") // read like the configured source
	s.expect(1, "unknown_event: 2 rows refused", "check", "own.csv")
}

func TestCheckGivesAMeteredSpanInItsOwnUnit(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"pitstop.yaml": "{time_unit: km, sources: [{path: log.csv}]}",
		"log.csv":      "asset,time,event,meter\na,2020-01-01,install,0\na,2020-06-01,failure,5000\na,2021-01-01,failure,6000\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	storeShell{t, "store.db"}.expect(0, "up to 6,000 km", "check")
}
