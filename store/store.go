// Package store publishes runs to SQLite or Postgres, and reads them back.
//
// A run is recorded by [Store.Begin], and ends with [Draft.Publish] or
// [Draft.Fail]. Publishing is one transaction, so a reader sees the last whole
// run or this one, and never a mixture. Both databases hold the same views with
// the same values, which any SQL client can read.
//
// Values are stored in the form that both databases can hold: times in UTC to
// the second, NaN and infinity as NULL, and NUL or invalid UTF-8 in text as
// U+FFFD. Passwords are masked in errors, in the names of sources and in
// messages.
package store

import (
	"context"
	"sync"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

var (
	// ErrBusy means that another process holds the store's run lock.
	ErrBusy = database.ErrBusy
	// ErrNoRun means that nothing has been published. A read-only [Open] of a
	// store that is missing or empty returns it too.
	ErrNoRun = database.ErrNoRun
	// ErrNewer means that a later release of pitstop has migrated the store.
	ErrNewer = database.ErrNewer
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
	// KeepRuns is the number of published runs that [Draft.Publish] keeps, with the
	// failed runs that came after the first of them. 0 keeps every run.
	KeepRuns int
}

// Store is an open store. It is safe for concurrent use.
type Store struct {
	db       *database.DB
	keepRuns int

	mu    sync.Mutex
	draft *Draft // the last one begun
}

// Open opens a store. Unless it is read-only, it is created or migrated as
// needed, under a lock, so that processes may start together.
func Open(ctx context.Context, o Options) (*Store, error) {
	db, err := database.Open(ctx, database.Options{Location: o.Location, Schema: o.Schema, ReadOnly: o.ReadOnly})
	if err != nil {
		return nil, err
	}
	return &Store{db: db, keepRuns: o.KeepRuns}, nil
}

// String says which store this is. It holds no password.
func (s *Store) String() string { return s.db.String() }

// Close closes the store. A draft that has not ended is abandoned, and the next
// run marks it failed.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.draft != nil {
		s.draft.lock.Release()
	}
	return s.db.Close()
}
