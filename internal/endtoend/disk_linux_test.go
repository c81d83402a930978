package endtoend

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// smallDisk mounts a file system of its own, and returns a function that fills it until free is called.
func smallDisk(t *testing.T) (dir string, fill func() (free func())) {
	dir, err := os.MkdirTemp("", "pitstop-disk") //nolint:usetesting // Postgres may be another user, who cannot enter t.TempDir
	testenv.Must(t, err)
	t.Cleanup(func() { _ = os.Remove(dir) })
	if p := launch(t, "", "sh", "-c", `mount -t tmpfs -o size=32m,mode=777 tmpfs "$0"`, dir); p.code() != 0 {
		t.Skipf("cannot mount a small disk: %s", p)
	}
	t.Cleanup(func() { testenv.Must(t, syscall.Unmount(dir, syscall.MNT_DETACH)) })
	return dir, func() func() {
		ballast := filepath.Join(dir, "ballast")
		_ = os.WriteFile(ballast, make([]byte, 32<<20), 0o600) // as much as fits
		info, err := os.Stat(ballast)
		testenv.Must(t, err)
		testenv.Must(t, os.Truncate(ballast, info.Size()-200<<10)) // room to begin a run, but not to publish
		return func() { testenv.Must(t, os.Remove(ballast)) }
	}
}

func TestFullDiskUnderSQLite(t *testing.T) {
	t.Parallel()
	dir, fill := smallDisk(t)
	w := watch(newSite(t, filepath.Join(dir, "pitstop.db")), "", true)
	free := fill()
	w.run(0).exits(1, "the store", "disk is full")
	free()
	w.recovers()
}

func TestFullDiskUnderPostgres(t *testing.T) {
	t.Parallel()
	dir, fill := smallDisk(t)
	server := pgtest.Private(t)
	s := newSite(t, server.URL())
	conn, err := pgx.Connect(t.Context(), s.store)
	testenv.Must(t, err)
	var home string
	testenv.Must(t, conn.QueryRow(t.Context(), "show data_directory").Scan(&home))
	testenv.Must(t, conn.Close(t.Context()))
	data, err := os.Stat(home)
	testenv.Must(t, err)
	testenv.Must(t, os.Mkdir(dir+"/space", 0o700))
	testenv.Must(t, os.Chown(dir+"/space", int(data.Sys().(*syscall.Stat_t).Uid), -1))
	pgtest.Exec(t, s.store, fmt.Sprintf("create tablespace small location '%s/space'", dir))
	pgtest.Exec(t, s.store, "alter database postgres set default_tablespace = small")
	w := watch(s, "", false)
	free := fill()
	w.run(0).exits(1, "cannot publish to the store", "No space left on device")
	free()
	w.recovers()
	s.want(statuses, "published\npublished\nfailed\npublished")
}
