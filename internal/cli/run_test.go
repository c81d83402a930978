package cli

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/store"
)

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

func TestRunThatCannotPrintSaysThatItPublished(t *testing.T) {
	t.Chdir(t.TempDir())
	s := storeShell{t, "a.db"}
	s.expect(exitOK, "Wrote", "simulate", "--kind", "memoryless", "--assets", "3")
	var errs strings.Builder
	code := Run(t.Context(), []string{"run", "--store", s.location}, strings.NewReader(""), fullDisk{}, &errs)
	if code != exitPublished || !strings.Contains(errs.String(), "the run was published") {
		t.Errorf("exit %d: %s", code, &errs)
	}
	s.expect(exitOK, "published", "query", "select status from runs")
}

func TestSuggestedCommandsSurviveAShell(t *testing.T) {
	for g, want := range map[globals]string{
		{config: "site/pitstop.yaml"}:        " --config site/pitstop.yaml",
		{job: "north", store: "plant(2).db"}: " --job north --store 'plant(2).db'",
		{store: "Ann's store.db"}:            ` --store 'Ann'\''s store.db'`,
		{store: "postgres://a:secret@h/db"}:  " --store postgres://a:xxxxx@h/db",
	} {
		if got := g.again(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestUnknownNaiveScoreIsNotPrintedAsZero(t *testing.T) {
	var out strings.Builder
	err := printBacktests(&out, []store.Backtest{{Ranking: store.Finite(0.7)}}, time.UTC)
	if err != nil || !strings.Contains(out.String(), "0.70 (-)") {
		t.Errorf("got %v:\n%s", err, &out)
	}
}
