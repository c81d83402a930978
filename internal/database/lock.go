package database

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"
)

const (
	lockPoll = 50 * time.Millisecond
	// lockGrace covers the moment that a server takes to notice a dead process.
	lockGrace = time.Second
)

// lockName tells a store's locks apart.
type lockName string

const (
	runLock  lockName = "run"
	turnLock lockName = "turn"
)

// Lock is a lock on a store, and the connection that holds it. It lasts until it is
// released or the process ends.
type Lock struct {
	db      *DB
	conn    *sql.Conn
	release func()
}

// Release frees the lock. It may be called more than once.
func (l *Lock) Release() { l.release() }

// Write is [DB.Write] under the run lock. If the connection has broken since the
// lock was taken, it takes the lock again for the transaction, so that a long run
// is not lost.
func (l *Lock) Write(ctx context.Context, work func(Tx) error) error {
	if l.conn.PingContext(ctx) == nil {
		return l.db.transact(ctx, l.conn, writing, work)
	}
	l.Release()
	again, err := l.db.LockRun(ctx)
	if err != nil {
		return err
	}
	defer again.Release()
	return l.db.transact(ctx, again.conn, writing, work)
}

// TakeTurn lets one process at a time look at the runs and then act on what it saw,
// so that two schedulers do not both find a run due. It returns [ErrBusy] if it is
// another's turn, and holds back no run or reader that does not ask for one.
func (d *DB) TakeTurn(ctx context.Context) (end func(), err error) {
	turn, err := d.lock(ctx, turnLock, 0)
	if err != nil {
		return nil, d.Fault("take a turn at", err)
	}
	return turn.Release, nil
}

// LockRun takes the run lock, and readies the store to be written. It returns
// [ErrBusy] if another holds the lock.
func (d *DB) LockRun(ctx context.Context) (*Lock, error) { return d.lockRun(ctx, lockGrace) }

func (d *DB) lockRun(ctx context.Context, patience time.Duration) (*Lock, error) {
	held, err := d.lock(ctx, runLock, patience)
	if err != nil {
		return nil, err
	}
	if err := d.engine.prepare(ctx, held.conn); err != nil {
		held.Release()
		return nil, err
	}
	return held, nil
}

// lock takes a lock. While another holds it, it tries again until its patience is over.
func (d *DB) lock(ctx context.Context, name lockName, patience time.Duration) (*Lock, error) {
	if d.readOnly {
		return nil, errReadOnly
	}
	conn, err := d.pool.Conn(ctx)
	if err != nil {
		return nil, err
	}
	deadline := time.Now().Add(patience)
	unlock, err := d.engine.tryLock(ctx, conn, name)
	for errors.Is(err, ErrBusy) && time.Now().Before(deadline) {
		select {
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-time.After(lockPoll):
			unlock, err = d.engine.tryLock(ctx, conn, name)
		}
	}
	if err != nil {
		_ = conn.Close()
		return nil, err
	}
	return &Lock{d, conn, sync.OnceFunc(func() {
		unlock()
		_ = conn.Close()
	})}, nil
}
