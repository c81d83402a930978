package distribute

import (
	"context"
	"log/slog"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func quiet() *slog.Logger { return slog.New(slog.DiscardHandler) }

// begin starts a run of one cohort, of version v1.
func begin(t *testing.T, url string, wait time.Duration) (*run, func()) {
	c := config.Default()
	c.Store, c.WorkerWait = url, config.Duration(wait)
	executor, done, err := Coordinator{Config: c, Version: "v1", Log: quiet()}.Start(t.Context(), 1, pipeline.Settings(c), pipeline.InMemory{{Name: "pump"}})
	testenv.Must(t, err)
	return executor.(*run), done
}

func employ(t *testing.T, url, version string) {
	ended := make(chan error)
	go func() { ended <- Work(t.Context(), url, version, quiet()) }()
	t.Cleanup(func() { testenv.Must(t, <-ended) })
}

func (r *run) count(t *testing.T, rows string) (n int) {
	t.Helper()
	testenv.Must(t, r.pool.QueryRow(t.Context(), "select count(*) from "+rows).Scan(&n))
	return n
}

func (r *run) queue(t *testing.T) {
	testenv.Must(t, pgx.BeginFunc(t.Context(), r.pool, func(tx pgx.Tx) error { return r.enqueue(t.Context(), tx, summaries, &advice.Guide{}) }))
}

func TestRunWithNoFitWorkerSaysSo(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	r, done := begin(t, url, 500*time.Millisecond)
	defer done()
	_, err := r.Summaries(t.Context())
	testenv.WantError(t, err, "no worker is running")
	for employ(t, url, "v2"); r.count(t, "workers") == 0; {
		pause(t.Context(), 10*time.Millisecond)
	}
	_, err = r.Advise(t.Context(), &advice.Guide{})
	testenv.WantError(t, err, "no worker is of version v1, and those of v2 refuse")
	if n := r.count(t, "river_job where attempt > 0"); n > 0 {
		t.Errorf("the other version took %d batches", n)
	}
}

func TestBatchDoneTwiceCountsOnce(t *testing.T) {
	t.Parallel()
	r, done := begin(t, pgtest.URL(t), time.Minute)
	defer done()
	r.queue(t)
	// The other worker answers after this one has taken the batch, and before it saves.
	rival := meddler{slog.DiscardHandler, func() {
		_, err := r.pool.Exec(t.Context(), "update tasks set answer = 'first' where answer is null")
		testenv.Must(t, err)
	}}
	w := &worker{pool: r.pool, log: slog.New(rival)}
	for range 2 {
		testenv.Must(t, w.do(t.Context(), task{Run: r.id, Round: summaries}))
	}
	if r.count(t, "tasks") != 1 || r.count(t, "tasks where answer = 'first'") != 1 {
		t.Error("the first answer was not the only one kept")
	}
}

// meddler acts whenever something is logged.
type meddler struct {
	slog.Handler
	act func()
}

func (meddler) Enabled(context.Context, slog.Level) bool { return true }
func (m meddler) WithAttrs([]slog.Attr) slog.Handler     { return m }
func (m meddler) Handle(context.Context, slog.Record) error {
	m.act()
	return nil
}

func TestSlowBatchIsLeftAndDeadlyOneEndsTheRun(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	r, done := begin(t, url, time.Minute)
	defer done()
	r.queue(t)
	pgtest.Exec(t, url, `set search_path = pitstop_queue;
		update river_job set state = 'running', attempt = max_attempts, attempted_at = now() - interval '2 hours';
		insert into workers select 'slow', 'v1', array_agg(id) from river_job`)
	_, err := r.look(t.Context(), summaries)
	if testenv.Must(t, err); r.count(t, "river_job where state = 'running'") != 1 {
		t.Error("a living worker's batch was taken from it")
	}
	pgtest.Exec(t, url, "update pitstop_queue.workers set seen = now() - interval '6 seconds'")
	testenv.WantError(t, r.await(t.Context(), summaries, nil), `cohort "pump" failed 8 times: its workers died`)
}

func TestLeftoversAreCleared(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	dead, bury := begin(t, url, time.Minute)
	defer bury()
	dead.queue(t)
	r, done := begin(t, url, time.Minute)
	if r.count(t, "batches") != 1 || r.count(t, "river_job") != 0 {
		t.Error("the dead run's work is still there")
	}
	testenv.WantError(t, dead.await(t.Context(), summaries, nil), "a later run has taken over")
	employ(t, url, "v1")
	got, err := r.Summaries(t.Context())
	if testenv.Must(t, err); len(got) != 1 {
		t.Errorf("summaries: %v", got)
	}
	done()
	for _, table := range []string{"runs", "batches", "tasks", "river_job"} {
		if n := dead.count(t, table); n > 0 {
			t.Errorf("%s has %d rows left", table, n)
		}
	}
}
