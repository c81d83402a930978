package database

import (
	"context"
	"database/sql"
	"errors"
)

// Tx is a transaction.
type Tx struct {
	*sql.Tx
	conn   *sql.Conn
	engine engine
}

var (
	snapshot = sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead}
	writing  = sql.TxOptions{}

	errReadOnly = errors.New("it was opened read-only")
)

// Read does work in a transaction that sees a single snapshot. Its error names the store.
func (d *DB) Read(ctx context.Context, work func(Tx) error) error {
	return d.Fault("read", d.onConnection(ctx, snapshot, work))
}

// Visit is Read on behalf of a caller's function. An error given to passOn is the
// caller's own, and is returned as it is.
func (d *DB) Visit(ctx context.Context, work func(t Tx, passOn func(error) error) error) error {
	var theirs error
	err := d.Read(ctx, func(t Tx) error {
		return work(t, func(err error) error {
			theirs = err
			return err
		})
	})
	if theirs != nil {
		return theirs
	}
	return err
}

// Write does work in one transaction, and commits it if work returns nil. It does
// not take the run lock.
func (d *DB) Write(ctx context.Context, work func(Tx) error) error {
	if d.readOnly {
		return errReadOnly
	}
	return d.onConnection(ctx, writing, work)
}

func (d *DB) onConnection(ctx context.Context, options sql.TxOptions, work func(Tx) error) error {
	conn, err := d.pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return d.transact(ctx, conn, options, work)
}

// transact commits a transaction only if it may write and work returns nil.
func (d *DB) transact(ctx context.Context, conn *sql.Conn, options sql.TxOptions, work func(Tx) error) error {
	tx, err := conn.BeginTx(ctx, &options)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err = work(Tx{tx, conn, d.engine}); err == nil && !options.ReadOnly {
		err = tx.Commit()
	}
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx) // and not how the driver came to notice
	}
	return err
}

// Exclude makes any other transaction that calls it wait for this one to end. It
// does so by writing a row that is always there.
func (t Tx) Exclude(ctx context.Context) error {
	_, err := t.ExecContext(ctx, "update "+versionTable+" set version_id = 1 where version_id = 1")
	return err
}

// LatestRun returns the ID of the latest published run, if there is one.
func (t Tx) LatestRun(ctx context.Context) (id sql.NullInt64, err error) {
	err = t.QueryRowContext(ctx, "select max(run_id) from stored_runs where status = 'published'").Scan(&id)
	return id, err
}
