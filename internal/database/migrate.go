package database

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/pressly/goose/v3"

	"github.com/pitstop-reliability/pitstop/migrations"
)

// Format is the version of the store's layout that this release reads and writes.
const Format = 1

const (
	versionTable = "pitstop_migrations"
	// migrationWait is how long to wait for another process's run or migration.
	migrationWait = 5 * time.Minute
)

// migrate brings the store to the current format. It does so under the run
// lock, so neither two migrations nor a migration and a run ever overlap.
func (d *DB) migrate(ctx context.Context) error {
	deadline := time.Now().Add(migrationWait)
	for {
		format, err := d.format(ctx)
		if err != nil {
			return err
		}
		if format >= Format || d.readOnly {
			return checkFormat(format)
		}
		// Whoever holds the lock may migrate and go straight on to a long run,
		// so look at the format again between tries.
		err = d.upgrade(ctx)
		if err != nil && (!errors.Is(err, ErrBusy) || time.Now().After(deadline)) {
			return err
		}
	}
}

// upgrade applies the next migration, unless another process has just done so.
func (d *DB) upgrade(ctx context.Context) error {
	held, err := d.lockRun(ctx, lockPoll)
	if err != nil {
		return err
	}
	defer held.Release()
	if format, err := d.format(ctx); err != nil || format >= Format {
		return err
	}
	dialect, folder := d.engine.migrations()
	files, err := fs.Sub(migrations.Files, folder)
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(dialect, d.pool, files,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	_, err = provider.UpByOne(ctx)
	return err
}

// format returns the version of the store's layout, which is 0 for an empty one.
func (d *DB) format(ctx context.Context) (format int, err error) {
	if ok, err := d.engine.hasTable(ctx, d.pool, versionTable); !ok {
		return 0, err
	}
	err = d.pool.QueryRowContext(ctx, formatQuery).Scan(&format)
	return format, err
}

const formatQuery = "select coalesce(max(version_id), 0) from " + versionTable

// CheckFormat fails if a newer release has migrated the store since it was opened.
func (t Tx) CheckFormat(ctx context.Context) error {
	var format int
	if err := t.QueryRowContext(ctx, formatQuery).Scan(&format); err != nil {
		return err
	}
	return checkFormat(format)
}

// checkFormat says why this release cannot use a store as it stands.
func checkFormat(format int) error {
	switch {
	case format == 0:
		return fmt.Errorf("it is empty, and %w: use 'pitstop run' first", ErrNoRun)
	case format < Format:
		return fmt.Errorf("it has format %d and this pitstop reads %d: use 'pitstop migrate' first", format, Format)
	case format > Format:
		return fmt.Errorf("%w (it has format %d and this one knows up to %d): upgrade pitstop", ErrNewer, format, Format)
	}
	return nil
}
