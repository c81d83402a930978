// Package store publishes runs to SQLite or Postgres, and reads them back.
//
// A run is recorded by [Store.Begin], and ends with [Draft.Publish] or
// [Draft.Fail]. Publishing is one transaction, so a reader sees the last whole
// run or this one, and never a mixture. Both databases hold the same views with
// the same values.
//
// Values are stored in the form that both databases can hold: times in UTC to
// the second, NaN and infinity as NULL, and NUL or invalid UTF-8 in text as
// U+FFFD. Passwords are masked in errors, in the names of sources and in
// messages.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/pressly/goose/v3"

	"github.com/pitstop-reliability/pitstop/internal/redact"
)

var (
	// ErrBusy means that another process holds the store's run lock.
	ErrBusy = errors.New("another run is in progress")
	// ErrNoRun means that nothing has been published. A read-only [Open] of a
	// store that is missing or empty returns it too.
	ErrNoRun = errors.New("no run has been published")
	// ErrNewer means that a later release of pitstop has migrated the store.
	ErrNewer = errors.New("it was written by a newer pitstop")
)

// The values of [Run.Status].
const (
	StatusRunning   = "running"
	StatusPublished = "published"
	StatusFailed    = "failed"
)

// Options say which store to open, and how.
type Options struct {
	// Location is a SQLite file's path, or a postgres:// URL. A password may
	// also come from PGPASSWORD or the usual Postgres files.
	Location string
	// Schema holds the views in Postgres. It defaults to "pitstop".
	Schema string
	// ReadOnly opens a store that is already there, and never changes it.
	ReadOnly bool
}

// Store is an open store. It is safe for concurrent use.
type Store struct {
	db       *sql.DB
	engine   engine
	name     string // says which store this is, with no password
	readOnly bool

	mu    sync.Mutex
	draft *Draft // the last one begun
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
	insert(ctx context.Context, t transaction, b batch) error
	// confine readies a connection to run a user's query as one statement that
	// can only read.
	confine(conn *sql.Conn, query string) error
}

// keywords matches a connection string, which must not become a file's name.
var keywords = regexp.MustCompile(`(?i)(^|\s)(host|dbname|password|service)\s*=`)

// Open opens a store. Unless it is read-only, it is created or migrated as
// needed, under a lock, so that processes may start together.
func Open(ctx context.Context, o Options) (*Store, error) {
	s, err := connect(o)
	if err != nil {
		return nil, redacted{err}
	}
	s.readOnly = o.ReadOnly
	// A store is used seldom. With no idle connections, none is stale after a
	// restart, and none keeps a lock or a confinement from its last use.
	s.db.SetMaxIdleConns(0)
	if err := s.migrate(ctx); err != nil {
		_ = s.db.Close()
		return nil, s.fault("open", err)
	}
	return s, nil
}

func connect(o Options) (*Store, error) {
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
func (s *Store) String() string { return s.name }

// Close closes the store. A draft that has not ended is abandoned, and the next
// run marks it failed.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.draft != nil {
		s.draft.release()
	}
	return s.db.Close()
}

// fault says what could not be done, and to which store. It keeps nil as nil.
func (s *Store) fault(action string, err error) error {
	if err == nil {
		return nil
	}
	return redacted{fmt.Errorf("cannot %s the store %s: %w", action, s.name, err)}
}

// redacted is an error whose text holds no password.
type redacted struct{ cause error }

func (r redacted) Error() string { return redact.Text(r.cause.Error()) }
func (r redacted) Unwrap() error { return r.cause }

// transaction is a transaction and the connection that it runs on.
type transaction struct {
	*sql.Tx
	conn *sql.Conn
}

// transact does work in one transaction on conn, and commits it if work returns
// nil. A read-only one sees a single snapshot, and is always rolled back.
func transact(ctx context.Context, conn *sql.Conn, readOnly bool, work func(transaction) error) error {
	options := &sql.TxOptions{ReadOnly: readOnly}
	if readOnly {
		options.Isolation = sql.LevelRepeatableRead
	}
	tx, err := conn.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err = work(transaction{tx, conn}); err == nil && !readOnly {
		err = tx.Commit()
	}
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx) // and not how the driver came to notice
	}
	return err
}

var errReadOnly = errors.New("it was opened read-only")

func (s *Store) read(ctx context.Context, work func(transaction) error) error {
	return s.onConnection(ctx, true, work)
}

func (s *Store) write(ctx context.Context, work func(transaction) error) error {
	if s.readOnly {
		return errReadOnly
	}
	return s.onConnection(ctx, false, work)
}

func (s *Store) onConnection(ctx context.Context, readOnly bool, work func(transaction) error) error {
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return transact(ctx, conn, readOnly, work)
}
