package store

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"
)

const lockPoll = 50 * time.Millisecond

// lockName tells a store's locks apart.
type lockName string

const (
	runLock  lockName = "run"
	turnLock lockName = "turn"
)

// TakeTurn lets one process at a time look at [Store.Runs] and then act on what it
// saw, so that two schedulers do not both find a run due. It returns [ErrBusy] if
// it is another's turn. A turn lasts until end is called or the process ends. It
// holds back no run or reader that does not ask for one.
func (s *Store) TakeTurn(ctx context.Context) (end func(), err error) {
	if s.readOnly {
		return nil, s.fault("take a turn at", errReadOnly)
	}
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return nil, s.fault("take a turn at", err)
	}
	unlock, err := s.engine.tryLock(ctx, conn, turnLock)
	if err != nil {
		_ = conn.Close()
		return nil, s.fault("take a turn at", err)
	}
	return sync.OnceFunc(func() {
		unlock()
		_ = conn.Close()
	}), nil
}

// session is a connection that holds the run lock.
type session struct {
	conn    *sql.Conn
	release func() // may be called more than once
}

// lock takes the run lock, and readies the store to be written. While another
// holds the lock, it tries again until its patience is over.
func (s *Store) lock(ctx context.Context, patience time.Duration) (session, error) {
	if s.readOnly {
		return session{}, errReadOnly
	}
	conn, err := s.db.Conn(ctx)
	if err != nil {
		return session{}, err
	}
	deadline := time.Now().Add(patience)
	unlock, err := s.engine.tryLock(ctx, conn, runLock)
	for errors.Is(err, ErrBusy) && time.Now().Before(deadline) {
		select {
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-time.After(lockPoll):
			unlock, err = s.engine.tryLock(ctx, conn, runLock)
		}
	}
	if err != nil {
		_ = conn.Close()
		return session{}, err
	}
	release := sync.OnceFunc(func() {
		unlock()
		_ = conn.Close()
	})
	if err := s.engine.prepare(ctx, conn); err != nil {
		release()
		return session{}, err
	}
	return session{conn, release}, nil
}
