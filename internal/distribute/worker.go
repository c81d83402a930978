package distribute

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
)

// batchesAtOnce keeps the cores busy with one batch while another is fetched or saved.
const batchesAtOnce = 2

type worker struct {
	river.WorkerDefaults[task]
	pool        *pgxpool.Pool
	id, version string
	log         *slog.Logger
	refused     int64 // the last run that was logged as refused

	mu   sync.Mutex
	held map[int64]bool
}

// Work does the batches of every run of its own version in a database, until ctx
// ends. It then hands back those that it holds.
func Work(ctx context.Context, location, version string, log *slog.Logger) error {
	pool, err := connect(ctx, location)
	if err != nil {
		return err
	}
	defer pool.Close()
	host, _ := os.Hostname()
	w := &worker{pool: pool, id: fmt.Sprintf("%.60s-%.8s", host, rand.Text()), version: version, log: log, held: map[int64]bool{}}
	workers := river.NewWorkers()
	river.AddWorker(workers, w)
	client, err := river.NewClient(riverpgxv5.New(pool), &river.Config{
		ID: w.id, Schema: queueSchema, Workers: workers, Logger: slog.New(warnings{log.Handler()}),
		Queues:        map[string]river.QueueConfig{queueOf(version): {MaxWorkers: batchesAtOnce}},
		FetchCooldown: 10 * time.Millisecond,
		JobTimeout:    -1, // the run has its own
	})
	if err != nil {
		return err
	}
	defer w.leave(ctx)
	defer every(ctx, heartbeat, w.beat)()
	defer every(ctx, abandoned/10, func(ctx context.Context) { _ = sweep(ctx, pool) })() // a later one may get through
	if err := client.Start(ctx); err != nil && ctx.Err() == nil {
		return fmt.Errorf("cannot start the worker: %w", err)
	}
	log.Info("worker ready", "id", w.id, "version", version)
	<-client.Stopped()
	log.Info("stopped")
	return nil
}

// beat says that the worker is alive and what it holds, and logs any run that it refuses.
func (w *worker) beat(ctx context.Context) {
	w.mu.Lock()
	held := slices.Collect(maps.Keys(w.held))
	w.mu.Unlock()
	var version string
	err := w.pool.QueryRow(ctx, `with beat as (
			insert into workers (id, version, jobs) values ($1, $2, $3) on conflict (id) do update set jobs = $3, seen = now())
		select id, version from runs where version <> $2 and id > $4 order by id limit 1`,
		w.id, w.version, held, w.refused).Scan(&w.refused, &version)
	if err == nil {
		w.log.Warn("refusing a run of another version", "run_version", version, "version", w.version)
	}
}

func (w *worker) leave(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), silence)
	defer cancel()
	_, _ = w.pool.Exec(ctx, "delete from workers where id = $1", w.id) // or else its silence will tell
}

// NextRetry implements [river.Worker]. River's own waits grow to hours.
func (w *worker) NextRetry(job *river.Job[task]) time.Time {
	return time.Now().Add(time.Duration(job.Attempt) * time.Second / 2)
}

// Work implements [river.Worker].
func (w *worker) Work(ctx context.Context, job *river.Job[task]) error {
	w.mu.Lock()
	w.held[job.ID] = true
	w.mu.Unlock()
	defer func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.held, job.ID)
	}()
	err := w.do(ctx, job.Args)
	if err != nil && ctx.Err() != nil {
		return river.JobSnooze(0) // being stopped costs the batch no attempt
	}
	if err != nil {
		w.log.Error("batch failed", "round", job.Args.Round, "batch", job.Args.Batch, "error", err)
	}
	return err
}

// do answers a task, unless it has an answer or its run has gone.
func (w *worker) do(ctx context.Context, t task) error {
	var storeRun int64
	var settings, cohorts, guide []byte
	err := w.pool.QueryRow(ctx, `select store_run, settings, cohorts, guide from tasks join batches using (run, batch) join runs on id = run
		where (run, round, batch) = ($1, $2, $3) and answer is null`, t.Run, t.Round, t.Batch).Scan(&storeRun, &settings, &cohorts, &guide)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil
	} else if err != nil {
		return err
	}
	log := w.log.With("run", storeRun, "round", t.Round, "batch", t.Batch)
	log.Info("batch started")
	data, err := answer(ctx, t.Round, settings, cohorts, guide)
	if err != nil {
		return err
	}
	saved, err := w.pool.Exec(ctx, "update tasks set answer = $4 where (run, round, batch) = ($1, $2, $3) and answer is null", t.Run, t.Round, t.Batch, data)
	if err == nil {
		log.Info("batch done", "counted", saved.RowsAffected() == 1)
	}
	return err
}

func answer(ctx context.Context, name round, settings, cohorts, guide []byte) ([]byte, error) {
	s, settingsErr := unpackSettings(settings)
	c, cohortsErr := unpack[[]ingest.Cohort](cohorts)
	g, guideErr := unpack[*advice.Guide](guide)
	if err := cmp.Or(settingsErr, cohortsErr, guideErr); err != nil {
		return nil, fmt.Errorf("cannot read the batch: %w", err)
	}
	batch := &pipeline.Batch{Settings: s, Cohorts: c}
	switch name {
	case summaries:
		return packed(batch.Summaries(ctx))
	case demands:
		return packed(batch.Demands(ctx, g))
	case advise:
		return packed(batch.Advise(ctx, g))
	}
	return nil, fmt.Errorf("there is no round %q", name)
}

func packed[T any](value T, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	return pack(value)
}

// warnings leaves out River's routine messages.
type warnings struct{ slog.Handler }

func (warnings) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelWarn }
