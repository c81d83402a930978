package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestReadOnlyOpenCreatesNothing(t *testing.T) {
	t.Parallel()
	dir, server := t.TempDir(), pgtest.URL(t)
	testenv.Must(t, os.WriteFile(filepath.Join(dir, "empty.db"), nil, 0o666))
	for _, location := range []string{filepath.Join(dir, "new", "missing.db"), filepath.Join(dir, "empty.db"), server} {
		if _, err := Open(t.Context(), Options{Location: location, ReadOnly: true}); !errors.Is(err, ErrNoRun) {
			t.Errorf("%s gave %v", location, err)
		}
	}
	files, err := os.ReadDir(dir)
	testenv.Must(t, err)
	testenv.Equal(t, "files", len(files), 1)
	pgtest.Exec(t, server, "create schema pitstop")
}

func TestReadOnlyStoreRefusesToWrite(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		open(t, o)
		o.ReadOnly = true
		s := open(t, o)
		_, err := s.Begin(t.Context(), Run{})
		testenv.WantError(t, err, "opened read-only")
		testenv.WantError(t, s.SaveBacktests(t.Context(), nil), "opened read-only")
	})
}

func TestProcessesMayCreateAStoreTogether(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		var group errgroup.Group
		for range 6 {
			group.Go(func() error {
				s, err := Open(t.Context(), o)
				if err != nil {
					return err
				}
				return s.Close()
			})
		}
		testenv.Must(t, group.Wait())
		wantRows(t, open(t, o), "select count(*) from pitstop_migrations where version_id = 1", "1")
	})
}

func TestNewerStoreIsRefusedByName(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		s := open(t, o)
		execute(t, s, "insert into pitstop_migrations (version_id, is_applied) values (99, true)")
		_, writing := Open(t.Context(), o)
		o.ReadOnly = true
		_, reading := Open(t.Context(), o)
		_, alreadyOpen := s.Begin(t.Context(), Run{})
		for _, err := range []error{writing, reading, alreadyOpen} {
			testenv.WantError(t, err, s.String())
			testenv.WantError(t, err, "format 99")
			testenv.Equal(t, "is ErrNewer", errors.Is(err, ErrNewer), true)
		}
	})
}

func TestOddFileNamesAreTakenAsWritten(t *testing.T) {
	t.Parallel()
	o := Options{Location: filepath.Join(t.TempDir(), "new folder", "50% of #1?mode=memory.db")}
	publish(t, open(t, o), nil, 0)
	o.ReadOnly = true
	wantRows(t, open(t, o), "select status from runs", "published")
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	t.Parallel()
	o, log := sqliteStore(t), strings.Repeat("asset,time,event\n", 50)
	testenv.Must(t, os.WriteFile(o.Location, []byte(log), 0o666))
	_, err := Open(t.Context(), o)
	testenv.WantError(t, err, "not a database")
	after, err := os.ReadFile(o.Location)
	testenv.Must(t, err)
	testenv.Equal(t, "the file", string(after), log)
	_, err = Open(t.Context(), Options{Location: t.TempDir()})
	testenv.WantError(t, err, "not a file")
}

func TestSchemasAreSeparateStores(t *testing.T) {
	t.Parallel()
	server := pgtest.URL(t)
	first, second := open(t, Options{Location: server}), open(t, Options{Location: server, Schema: `Plant "B".x; --`})
	begin(t, first)
	publish(t, second, filled(2, 0), 0)
	wantRows(t, first, "select count(*) from fits", "0")
	wantRows(t, second, "select count(*) from fits", "2")
	_, err := Open(t.Context(), Options{Location: server, Schema: strings.Repeat("x", 64)})
	testenv.WantError(t, err, "at most 63 bytes")
}

func TestPasswordsWorkAndAreNeverShown(t *testing.T) {
	server := pgtest.Private(t).URL()
	pgtest.Exec(t, server, "create role ann superuser login password 'sesame'")
	_, address, _ := strings.Cut(server, "@")
	host, _, _ := strings.Cut(address, "/")
	t.Chdir(t.TempDir())
	for _, location := range []string{
		"postgres://ann:not-sesame@" + address,
		"postgres://ann@" + address + "&password=not-sesame",
		"postgres://ann:sesame@" + host + "/absent",
		"postgres://ann:sesame@" + host + "/postgres?sslmode=wrong",
		"postgres://ann:open sesame%@" + address,
		"postgres://" + host + "/sesame@" + address,
		"postgres://" + host + "?sesame@" + address,
		"postgres://" + host + "#sesame@" + address,
		"mysql://ann:sesame@" + address,
		"dbname=postgres password=sesame",
	} {
		if _, err := Open(t.Context(), Options{Location: location}); err == nil || strings.Contains(err.Error(), "sesame") {
			t.Errorf("%s gave %v", location, err)
		}
	}
	if name := open(t, Options{Location: "postgres://ann:sesame@" + address}).String(); strings.Contains(name, "sesame") {
		t.Errorf("the store is called %s", name)
	}
	t.Setenv("PGPASSWORD", "sesame")
	open(t, Options{Location: "postgres://ann@" + address})
}
