// Package distribute shares a run's cohorts among worker processes, through River
// in the store's database.
//
// The coordinator uploads the cohorts once, in batches. Each round is then one task
// a batch, and one River job a task. A task keeps the first answer that it is given,
// so a job may run any number of times. Workers say every second which jobs they
// hold, and the coordinator requeues those that nobody does.
package distribute

import (
	"cmp"
	"context"
	"crypto/sha256"
	_ "embed"
	"fmt"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

const (
	// queueSchema serves every store in a database, so a worker needs to know of none.
	queueSchema = "pitstop_queue"
	heartbeat   = time.Second
	// silence is how long a worker may go unheard before it is taken for dead.
	silence = 5 * time.Second
	// abandoned is the same for a coordinator, whose run is then cleared away.
	abandoned = 10 * time.Minute
	// maxAttempts ends a run that has a batch which kills every worker that takes it.
	maxAttempts = 8
	// queryTimeout bounds the small queries, which a lost server would leave hanging.
	queryTimeout = 30 * time.Second
)

//go:embed queue.sql
var tables string

// round is one pass over every cohort.
type round string

const (
	summaries round = "summaries"
	demands   round = "demands"
	advise    round = "advise"
)

// task is the arguments of a River job: one round of one batch.
type task struct {
	Run   int64 `json:"run"`
	Round round `json:"round"`
	Batch int   `json:"batch"`
}

// Kind implements river.JobArgs.
func (task) Kind() string { return "pitstop_batch" }

// queueOf names a version's own queue. Versions may differ in their figures, so they never share a run.
func queueOf(version string) string {
	return fmt.Sprintf("v%.8x", sha256.Sum256([]byte(version)))
}

// connect opens the queue in a store's database, and creates it if need be.
func connect(ctx context.Context, location string) (*pgxpool.Pool, error) {
	if _, err := database.ParseURL(location); err != nil {
		return nil, err
	}
	options, err := pgxpool.ParseConfig(location)
	if err != nil {
		return nil, err
	}
	options.MaxConns = 6
	conn := options.ConnConfig
	conn.ConnectTimeout = cmp.Or(conn.ConnectTimeout, queryTimeout)
	conn.RuntimeParams["application_name"] = cmp.Or(conn.RuntimeParams["application_name"], "pitstop queue")
	options.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, "set search_path = "+queueSchema)
		return err
	}
	pool, err := pgxpool.NewWithConfig(context.WithoutCancel(ctx), options)
	if err != nil {
		return nil, err
	}
	if err := migrate(ctx, pool); err != nil {
		pool.Close()
		return nil, fmt.Errorf("cannot open the workers' queue, in the schema %s: %w", queueSchema, err)
	}
	return pool, nil
}

func migrate(ctx context.Context, pool *pgxpool.Pool) error {
	pooled, err := pool.Acquire(ctx)
	if err != nil {
		return err
	}
	conn := pooled.Hijack()
	defer conn.Close(ctx) // and with it the lock
	if _, err := conn.Exec(ctx, "select pg_advisory_lock(hashtextextended($1, 0))", queueSchema); err != nil {
		return err
	}
	if _, err := conn.Exec(ctx, tables); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Schema: queueSchema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

// sweep clears away the runs and workers that have long been silent, and the jobs of runs that are gone.
func sweep(ctx context.Context, pool *pgxpool.Pool) error {
	var batch pgx.Batch
	batch.Queue("delete from runs where seen < now() - $1::interval", abandoned)
	batch.Queue("delete from workers where seen < now() - $1::interval", abandoned)
	batch.Queue("delete from river_job where not exists (select from runs where id = (args->>'run')::bigint)")
	return pool.SendBatch(ctx, &batch).Close()
}

// every calls do at once and then at each interval, until stop is called.
func every(ctx context.Context, interval time.Duration, do func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	done := make(chan struct{})
	go func() {
		defer close(done)
		for ctx.Err() == nil {
			bounded, end := context.WithTimeout(ctx, queryTimeout)
			do(bounded)
			end()
			pause(ctx, interval)
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
