package store

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"
)

const lockPoll = 50 * time.Millisecond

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
	unlock, err := s.engine.tryLock(ctx, conn)
	for errors.Is(err, ErrBusy) && time.Now().Before(deadline) {
		select {
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-time.After(lockPoll):
			unlock, err = s.engine.tryLock(ctx, conn)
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
