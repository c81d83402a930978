package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

const (
	// failTimeout bounds the recording of a failure, which outlives its context.
	failTimeout = 30 * time.Second

	diedMessage = "the run ended without a result: its process was killed, or lost the store"
)

// Draft is a run in progress. It holds the store's run lock until Publish or
// Fail returns. Its methods must not be called at the same time.
type Draft struct {
	lock    *database.Lock
	store   *Store
	id      int64
	started time.Time
	ended   bool
}

// Begin takes the run lock, marks as failed any run that died, and records this
// one as running. It returns [ErrBusy] if another run holds the lock. The
// store sets the run's ID and Status, and StartedAt if that is zero.
func (s *Store) Begin(ctx context.Context, run Run) (*Draft, error) {
	held, err := s.db.LockRun(ctx)
	if err != nil {
		return nil, s.db.Fault("start a run in", err)
	}
	d := &Draft{lock: held, store: s, started: run.StartedAt}
	if d.started.IsZero() {
		d.started = time.Now()
	}
	if err := held.Write(ctx, func(t database.Tx) error { return d.begin(ctx, t, run) }); err != nil {
		d.lock.Release()
		return nil, s.db.Fault("start a run in", err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.draft = d
	return d, nil
}

func (d *Draft) begin(ctx context.Context, t database.Tx, run Run) error {
	if err := t.CheckFormat(ctx); err != nil {
		return err
	}
	_, err := t.ExecContext(ctx, "update stored_runs set status = 'failed', error = $1 where status = 'running'", diedMessage)
	if err != nil {
		return err
	}
	err = t.QueryRowContext(ctx, "insert into stored_runs (status) values ('running') returning run_id").Scan(&d.id)
	if err != nil {
		return err
	}
	return d.record(ctx, t, run, StatusRunning)
}

// ID returns the run's ID. Later runs have larger ones.
func (d *Draft) ID() int64 { return d.id }

// Publish makes results the latest run, in one transaction, and releases the
// lock. The same transaction deletes the runs beyond [Options.KeepRuns].
//
// If it fails, nothing is published, and the run is recorded as failed where the
// store can still be reached. Fail may then be called to say more.
func (d *Draft) Publish(ctx context.Context, run Run, results *Results) error {
	if d.ended {
		return fmt.Errorf("run %d has already ended", d.id)
	}
	defer d.end()
	if results == nil {
		results = &Results{}
	}
	err := d.lock.Write(ctx, func(t database.Tx) error {
		if err := d.record(ctx, t, run, StatusPublished); err != nil {
			return err
		}
		if err := prune(ctx, t, d.store.keepRuns); err != nil {
			return err
		}
		return d.insert(ctx, t, results)
	})
	if err == nil {
		return nil
	}
	err = d.store.db.Fault("publish to", err)
	run.Error = err.Error()
	if errors.Is(d.fail(ctx, run, nil), errPublished) {
		return nil // the commit went through, and only its answer was lost
	}
	return err
}

// Fail records that the run failed, with run.Error as the cause and the issues
// that it met, and releases the lock. The latest published run stays as it is.
// Fail works with a context that has ended, and after the run's connection has
// broken. After a successful Publish it does nothing.
func (d *Draft) Fail(ctx context.Context, run Run, issues []DataIssue) error {
	defer d.end()
	if err := d.fail(ctx, run, issues); !errors.Is(err, errPublished) {
		return d.store.db.Fault("record the failed run in", err)
	}
	return nil
}

func (d *Draft) fail(ctx context.Context, run Run, issues []DataIssue) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), failTimeout)
	defer cancel()
	attempt := func(issues []DataIssue) error {
		return d.store.db.Write(ctx, func(t database.Tx) error {
			if err := d.record(ctx, t, run, StatusFailed); err != nil {
				return err
			}
			if _, err := t.ExecContext(ctx, "delete from stored_data_issues where run_id = $1", d.id); err != nil {
				return err
			}
			return d.insert(ctx, t, &Results{DataIssues: issues})
		})
	}
	err := attempt(issues)
	if err != nil && len(issues) > 0 {
		_ = attempt(nil) // a full disk may still have room for the cause
	}
	return err
}

func (d *Draft) end() {
	d.ended = true
	d.lock.Release()
}

var (
	errPublished = errors.New("the run is already published")
	errOvertaken = errors.New("the run lost its lock, and a later run has taken over")
)

// record writes the run's row. A published run is never changed, and a run that
// a later one has marked failed is never published.
func (d *Draft) record(ctx context.Context, t database.Tx, run Run, status Status) error {
	// An update waits for the outcome of any commit that is still under way.
	var was Status
	err := t.QueryRowContext(ctx, "update stored_runs set status = status where run_id = $1 returning status", d.id).Scan(&was)
	switch {
	case errors.Is(err, sql.ErrNoRows), was == StatusFailed && status != StatusFailed:
		return errOvertaken
	case err != nil:
		return err
	case was == StatusPublished:
		return errPublished
	}
	run.ID, run.Status = d.id, status
	if run.StartedAt.IsZero() {
		run.StartedAt = d.started
	}
	if run.FinishedAt.IsZero() && status != StatusRunning {
		run.FinishedAt = time.Now()
	}
	runs := schema().runs
	cells := make([]database.Cell, len(runs.fields))
	runs.encode(reflect.ValueOf(&run).Elem(), cells)
	assignments, arguments := make([]string, len(cells)), make([]any, len(cells))
	for i, f := range runs.fields { // the first is run_id
		assignments[i], arguments[i] = fmt.Sprintf("%s = $%d", f.Name, i+1), cells[i].Argument(f.Type)
	}
	_, err = t.ExecContext(ctx, "update stored_runs set "+strings.Join(assignments, ", ")+" where run_id = $1", arguments...)
	return err
}

func (d *Draft) insert(ctx context.Context, t database.Tx, results *Results) error {
	for _, v := range schema().results {
		if rows := v.in(results); rows.Len() > 0 {
			if err := t.Insert(ctx, v.batch(database.Cell{Valid: true, Integer: d.id}, rows)); err != nil {
				return fmt.Errorf("%s: %w", v.name, err)
			}
		}
	}
	return nil
}

// prune deletes every run before the oldest of the last keep published ones.
func prune(ctx context.Context, t database.Tx, keep int) error {
	if keep <= 0 {
		return nil
	}
	var oldest int64
	err := t.QueryRowContext(ctx,
		"select run_id from stored_runs where status = 'published' order by run_id desc limit 1 offset $1", keep-1).Scan(&oldest)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	for _, v := range schema().all() {
		if err == nil && v.name != schema().backtests.name {
			_, err = t.ExecContext(ctx, "delete from "+database.Table(v.name)+" where run_id < $1", oldest)
		}
	}
	return err
}
