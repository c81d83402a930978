package report

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/pitstop-reliability/pitstop/store"
)

func TestFigures(t *testing.T) {
	n, day := store.Finite, unit("day")
	for _, c := range [][2]string{
		{tally(0), "0"}, {tally(0.04), "under 0.1"}, {tally(5.678), "5.7"}, {tally(12.4), "12"}, {tally(12345), "12,300"},
		{chance(0), "under 0.1%"}, {chance(0.0042), "0.4%"}, {chance(0.456), "46%"}, {chance(0.996), "over 99%"},
		{uptime(0.5), "50%"}, {uptime(0.9731), "97.3%"}, {uptime(0.999876), "99.988%"}, {uptime(1), "over 99.9999%"},
		{likely(n(196.2), n(1296), day.about), "likely 196 to 1,300 days"}, {likely(n(3), store.Number{}, whole), "likely 3 or more"},
		{likely(n(0.995), n(0.999), chance), ""}, {day.rate(0.01), "3.65 a year"}, {unit("km").rate(0.002), "2 per 1,000 km"},
		{unit("year").next(1), "year"}, {variantWords("weibull_onset+zero_delay"), "Weibull time to a defect, some failures without warning"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAFailureHalfWayChangesNothing(t *testing.T) {
	dir, full := filepath.Join(t.TempDir(), "report"), errors.New("the disk is full")
	fill := func(words string, then error) func(string) error {
		return func(draft string) error {
			return errors.Join(os.WriteFile(filepath.Join(draft, FrontPage), []byte(words), 0o600), then)
		}
	}
	holds := func(want string) {
		t.Helper()
		got, err := os.ReadFile(filepath.Join(dir, FrontPage))
		if beside, _ := os.ReadDir(filepath.Dir(dir)); string(got) != want || len(beside) != 1 {
			t.Errorf("the page is %q (%v), want %q, among %v", got, err, want, beside)
		}
	}
	if err := errors.Join(replace(dir, fill("old", nil)), replace(dir, fill("half", full))); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	holds("old")

	draft := t.TempDir()
	if err := errors.Join(fill("new", nil)(draft), swapInSteps(draft, dir)); err != nil {
		t.Fatal(err)
	}
	holds("new")
}
