package distribute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/store"
)

// Coordinator hands the cohorts of a configuration's run to workers.
type Coordinator struct {
	Config   *config.Config
	Version  string
	Log      *slog.Logger
	Progress pipeline.Progress
}

// run is the [pipeline.Executor] of one distributed run.
type run struct {
	Coordinator
	pool    *pgxpool.Pool
	client  *river.Client[pgx.Tx]
	id      int64
	batches [][]string // the names of each one's cohorts
}

// Start uploads a log, as [pipeline.Job.Distribute] asks. The caller holds the store's run lock.
func (c Coordinator) Start(ctx context.Context, runID int64, s *advice.Settings, log pipeline.Parts) (pipeline.Executor, func(), error) {
	pool, err := connect(ctx, c.Config.Store)
	if err != nil {
		return nil, nil, err
	}
	r := &run{Coordinator: c, pool: pool}
	if err := r.register(ctx, runID, s); err != nil {
		pool.Close()
		return nil, nil, fmt.Errorf("cannot queue the run: %w", err)
	}
	stop := every(ctx, abandoned/20, func(ctx context.Context) {
		_, _ = pool.Exec(ctx, "update runs set seen = now() where id = $1", r.id) // the next beat may get through
	})
	done := func() {
		stop()
		r.clear(ctx)
		pool.Close()
	}
	if err := r.upload(ctx, log); err != nil {
		done()
		return nil, nil, fmt.Errorf("cannot send the cohorts to the workers: %w", cmp.Or(context.Cause(ctx), err))
	}
	return r, done, nil
}

// register records the run, in place of any earlier one of the same store, which must have died.
func (r *run) register(ctx context.Context, runID int64, s *advice.Settings) error {
	settings, err := packSettings(s)
	if err != nil {
		return err
	}
	if r.client, err = river.NewClient(riverpgxv5.New(r.pool), &river.Config{Schema: queueSchema, Logger: r.Log}); err != nil {
		return err
	}
	err = r.pool.QueryRow(ctx, `with dead as (delete from runs where store_schema = $1)
		insert into runs (store_schema, store_run, version, settings) values ($1, $2, $3, $4) returning id`,
		cmp.Or(r.Config.Schema, database.DefaultSchema), runID, r.Version, settings).Scan(&r.id)
	if err != nil {
		return err
	}
	return sweep(ctx, r.pool)
}

func (r *run) clear(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), queryTimeout)
	defer cancel()
	_, err := r.pool.Exec(ctx, "delete from runs where id = $1", r.id)
	if err = errors.Join(err, sweep(ctx, r.pool)); err != nil {
		r.Log.Warn("the run's batches are left for a worker or the next run to clear", "error", err)
	}
}

// upload holds one part of the log at a time.
func (r *run) upload(ctx context.Context, log pipeline.Parts) error {
	for i := range log.Parts() {
		cohorts, err := log.Part(ctx, i)
		if err != nil {
			return err
		}
		for _, batch := range split(cohorts) {
			data, err := pack(batch)
			if err != nil {
				return err
			}
			if _, err := r.pool.Exec(ctx, "insert into batches values ($1, $2, $3)", r.id, len(r.batches), data); err != nil {
				return err
			}
			names := make([]string, len(batch))
			for j := range batch {
				names[j] = batch[j].Name
			}
			r.batches = append(r.batches, names)
		}
	}
	return nil
}

// Summaries implements [pipeline.Executor].
func (r *run) Summaries(ctx context.Context) ([]advice.Summary, error) {
	parts, err := ask[[]advice.Summary](ctx, r, summaries, "fitting", &advice.Guide{})
	return slices.Concat(parts...), err
}

// Demands implements [pipeline.Executor].
func (r *run) Demands(ctx context.Context, g *advice.Guide) ([]advice.Demand, error) {
	parts, err := ask[[]advice.Demand](ctx, r, demands, "sharing hours", g)
	return slices.Concat(parts...), err
}

// Advise implements [pipeline.Executor].
func (r *run) Advise(ctx context.Context, g *advice.Guide) (*store.Results, error) {
	parts, err := ask[*store.Results](ctx, r, advise, "advising", g)
	if err != nil {
		return nil, err
	}
	return pipeline.Merge(parts), nil
}

// ask has the workers do a round, and returns each batch's answer, in order.
func ask[T any](ctx context.Context, r *run, name round, stage string, g *advice.Guide) ([]T, error) {
	var tick func()
	if r.Progress != nil {
		tick = r.Progress(stage+" on workers", len(r.batches))
	}
	answers := make([]T, len(r.batches))
	err := pgx.BeginFunc(ctx, r.pool, func(tx pgx.Tx) error { return r.enqueue(ctx, tx, name, g) })
	if err == nil {
		err = r.await(ctx, name, tick)
	}
	for i := 0; i < len(answers) && err == nil; i++ {
		var data []byte
		err = r.pool.QueryRow(ctx, "select answer from tasks where (run, round, batch) = ($1, $2, $3)", r.id, name, i).Scan(&data)
		if err == nil {
			answers[i], err = unpack[T](data)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s on workers: %w", stage, cmp.Or(context.Cause(ctx), err))
	}
	return answers, nil
}

func (r *run) enqueue(ctx context.Context, tx pgx.Tx, name round, g *advice.Guide) error {
	if len(r.batches) == 0 {
		return nil
	}
	options := &river.InsertOpts{Queue: queueOf(r.Version), MaxAttempts: maxAttempts}
	jobs := make([]river.InsertManyParams, len(r.batches))
	_, err := tx.CopyFrom(ctx, pgx.Identifier{"tasks"}, []string{"run", "round", "batch", "guide"},
		pgx.CopyFromSlice(len(jobs), func(i int) ([]any, error) {
			jobs[i] = river.InsertManyParams{Args: task{Run: r.id, Round: name, Batch: i}, InsertOpts: options}
			guide, err := pack(narrow(g, r.batches[i]))
			return []any{r.id, string(name), i, guide}, err
		}))
	if err == nil {
		_, err = r.client.InsertManyFastTx(ctx, tx, jobs)
	}
	return err
}
