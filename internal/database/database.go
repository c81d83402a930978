// Package database is the SQLite file or Postgres schema under a store: its
// connections, migrations, locks and transactions, and the reading of its views as
// plain rows. It knows nothing of the row types, which package store adds.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/pressly/goose/v3"

	"github.com/pitstop-reliability/pitstop/internal/redact"
)

// The errors that callers tell apart. Package store documents them.
var (
	ErrBusy  = errors.New("another run is in progress")
	ErrNoRun = errors.New("no run has been published")
	ErrNewer = errors.New("it was written by a newer pitstop")
)

// Options say which store to open, and how.
type Options struct {
	Location string // a SQLite file's path, or a postgres:// URL
	Schema   string // in Postgres; by default [DefaultSchema]
	ReadOnly bool
}

// DB is an open store. It is safe for concurrent use.
type DB struct {
	pool     *sql.DB
	engine   engine
	name     string // says which store this is, with no password
	readOnly bool
}

// engine is what differs between the databases.
type engine interface {
	// migrations returns the database's dialect, and the folder of its SQL.
	migrations() (dialect goose.Dialect, folder string)
	// ordinal is the hidden column that gives rows their published order.
	ordinal() string
	// hasTable reports whether the store holds a table.
	hasTable(ctx context.Context, db *sql.DB, name string) (bool, error)
	// prepare readies a store, which may be empty, to be written.
	prepare(ctx context.Context, conn *sql.Conn) error
	// tryLock takes a lock, or returns ErrBusy. The lock goes with the process.
	tryLock(ctx context.Context, conn *sql.Conn, name lockName) (unlock func(), err error)
	// insert adds rows inside a transaction.
	insert(ctx context.Context, t Tx, b Batch) error
	// confine readies a connection to run a user's query as one statement that
	// can only read.
	confine(conn *sql.Conn, query string) error
}

// keywords matches a connection string, which must not become a file's name.
var keywords = regexp.MustCompile(`(?i)(^|\s)(host|dbname|password|service)\s*=`)

// Open opens a store. Unless it is read-only, it is created or migrated as
// needed, under a lock, so that processes may start together.
func Open(ctx context.Context, o Options) (*DB, error) {
	d, err := connect(o)
	if err != nil {
		return nil, redacted{err}
	}
	d.readOnly = o.ReadOnly
	// A store is used seldom. With no idle connections, none is stale after a
	// restart, and none keeps a lock or a confinement from its last use.
	d.pool.SetMaxIdleConns(0)
	if err := d.migrate(ctx); err != nil {
		_ = d.pool.Close()
		return nil, d.Fault("open", err)
	}
	return d, nil
}

func connect(o Options) (*DB, error) {
	scheme, _, isURL := strings.Cut(o.Location, "://")
	switch {
	case isURL && (scheme == "postgres" || scheme == "postgresql"):
		return openPostgres(o)
	case isURL || o.Location == "" || keywords.MatchString(o.Location):
		return nil, errors.New("the store must be a file's path or a postgres:// URL")
	}
	return openSQLite(o)
}

// String says which store this is. It holds no password.
func (d *DB) String() string { return d.name }

// Close closes every connection that is not in use.
func (d *DB) Close() error { return d.pool.Close() }

// Ordinal returns the hidden column that gives a table's rows their published order.
func (d *DB) Ordinal() string { return d.engine.ordinal() }

// Fault says what could not be done, and to which store. It keeps nil as nil.
func (d *DB) Fault(action string, err error) error {
	if err == nil {
		return nil
	}
	return redacted{fmt.Errorf("cannot %s the store %s: %w", action, d.name, err)}
}

// redacted is an error whose text holds no password.
type redacted struct{ cause error }

func (r redacted) Error() string { return redact.Text(r.cause.Error()) }
func (r redacted) Unwrap() error { return r.cause }
