package report_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/report"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func entries(t *testing.T, dir string) int {
	t.Helper()
	found, err := os.ReadDir(dir)
	testenv.Must(t, err)
	return len(found)
}

func TestNamesStayInsideTheFolder(t *testing.T) {
	s := newStore(t)
	publish(t, s, today, advised(awkwardNames...))
	dir := write(t, s, today)
	if n := entries(t, filepath.Join(dir, "groups")); n != len(awkwardNames) {
		t.Errorf("%d names have %d pages", len(awkwardNames), n)
	}
	if beside, within := entries(t, filepath.Dir(dir)), entries(t, dir); beside != 1 || within != 4 {
		t.Errorf("there are %d entries beside the report, and %d in it", beside-1, within)
	}
	testenv.Must(t, report.Write(t.Context(), s, dir, report.Options{})) // it knows each page for its own
}

func TestTheSiteIsReplacedWhole(t *testing.T) {
	s := newStore(t)
	publish(t, s, today, advised("pump", "fan"))
	dir := write(t, s, today)
	testenv.Must(t, os.Chmod(dir, 0o750))
	publish(t, s, today, advised("belt"))

	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := report.Write(stopped, s, dir, report.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped write gives %v", err)
	}
	says(t, text(t, dir, "index"), "Inspect pump")

	link, killed := filepath.Join(t.TempDir(), "link"), filepath.Join(filepath.Dir(dir), ".report.pitstop-KILLED")
	testenv.Must(t, os.Symlink(dir, link))
	testenv.Must(t, os.CopyFS(killed, os.DirFS(dir)))
	testenv.Must(t, os.Chtimes(killed, time.Time{}, time.Now().Add(-2*time.Hour)))
	testenv.Must(t, report.Write(t.Context(), s, link, report.Options{}))
	says(t, text(t, dir, "index"), "Inspect belt")
	if groups, beside := entries(t, filepath.Join(dir, "groups")), entries(t, filepath.Dir(dir)); groups != 1 || beside != 1 {
		t.Errorf("%d pages of groups and %d drafts are left", groups, beside-1)
	}
	if info, err := os.Stat(dir); err != nil || info.Mode().Perm() != 0o750 {
		t.Errorf("the folder's permissions were not kept: %v, %v", info, err)
	}
}

func TestOtherFilesAreNeverDeleted(t *testing.T) {
	s := newStore(t)
	publish(t, s, today, advised("pump"))
	for name, c := range map[string]struct{ dir, file string }{
		"another site":         {t.TempDir(), "index.html"},
		"a file in a report":   {write(t, s, today), "notes.txt"},
		"a page in a report":   {write(t, s, today), "groups/mine.html"},
		"a file, in its place": {filepath.Join(t.TempDir(), "report"), ""},
	} {
		path := filepath.Join(c.dir, c.file)
		testenv.Must(t, os.WriteFile(path, []byte("mine"), 0o600))
		if err := report.Write(t.Context(), s, c.dir, report.Options{}); err == nil || read(t, path) != "mine" {
			t.Errorf("%s: got %v", name, err)
		}
	}
	testenv.Must(t, report.Write(t.Context(), s, t.TempDir(), report.Options{})) // an empty folder will do
}
