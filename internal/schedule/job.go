package schedule

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/report"
	"github.com/pitstop-reliability/pitstop/store"
)

const (
	// busyPoll is how often a job looks whether another process's run has ended.
	busyPoll = 2 * time.Second
	// maxRetryWait is where the wait between attempts stops doubling.
	maxRetryWait = time.Hour
	// maxSkew is how far ahead another machine's clock is believed to be.
	maxSkew = time.Hour
	// lastWords is the time that a report or a webhook gets once the scheduler is stopping.
	lastWords = 3 * time.Second
)

var (
	errNotOwed = errors.New("the store already has this run")
	errDied    = errors.New("the last attempt ended without a result: its process was killed, perhaps for lack of memory")
)

// job is one job under one version of the configuration.
type job struct {
	name      string
	config    *config.Config
	calendar  calendar
	scheduler *Scheduler
	log       *slog.Logger
}

// keep serves each due time until current ends. Only the end of ctx stops a run.
func (j *job) keep(ctx, current context.Context) {
	for current.Err() == nil {
		now := time.Now()
		next := j.calendar.next(now)
		j.note(func(s *status) { s.next = next })
		j.serve(ctx, current, j.calendar.latest(now), next)
		if current.Err() == nil {
			j.log.Info("waiting", "next", next)
		}
		sleepUntil(current, next)
	}
}

// serve sees one due time through: to a published run, a failure that stands, or
// the next due time.
func (j *job) serve(ctx, current context.Context, due, next time.Time) {
	wait, held := time.Duration(j.config.RetryWait), false
	for failures := 0; ; {
		out, earlier, err := j.attempt(ctx, due)
		resume := time.Now().Add(busyPoll)
		switch {
		case err == nil:
			j.published(ctx, out)
			return
		case errors.Is(err, errNotOwed):
			return
		case ctx.Err() != nil:
			j.log.Warn("the run was stopped, and is left for the next start")
			return
		case errors.Is(err, store.ErrBusy):
			if !held {
				j.log.Info("another process is running this job")
			}
			held = true
		default:
			failures = max(failures, earlier) + 1
			j.note(func(s *status) { s.failures++; s.failed = true })
			if resume = time.Now().Add(wait); lasting(err) || failures > j.config.Retries || !resume.Before(next) {
				j.log.Error("run failed", "attempt", failures, "error", err)
				j.tell(ctx, failure(j.name, out, err))
				return
			}
			j.log.Warn("run failed, and will be tried again", "attempt", failures, "wait", wait.String(), "error", err)
			wait = max(wait, min(2*wait, maxRetryWait))
		}
		if !resume.Before(next) || !sleepUntil(current, resume) {
			return
		}
	}
}

// lasting reports whether a fault needs a person, so that trying again is no use.
func lasting(err error) bool {
	_, faulty := errors.AsType[*config.Error](err)
	return faulty || errors.Is(err, pipeline.ErrShrunk) || errors.Is(err, store.ErrNewer) || errors.Is(err, errDied)
}

// attempt runs the job if it is still owed, and says how many attempts by any
// scheduler came before. Its outcome is nil if no run was recorded.
func (j *job) attempt(ctx context.Context, due time.Time) (out *pipeline.Outcome, earlier int, err error) {
	limit := time.Duration(j.config.Timeout)
	late := fmt.Errorf("the run took longer than its timeout of %s", limit)
	timed, cancel := context.WithTimeoutCause(ctx, limit, late)
	defer cancel()
	db, err := database.Open(timed, database.Options{Location: j.config.Store, Schema: j.config.Schema})
	if err != nil {
		return nil, 0, err
	}
	defer db.Close()
	end, err := db.TakeTurn(timed)
	if err != nil {
		return nil, 0, err
	}
	defer end()
	runs, err := j.runs(timed)
	if err != nil {
		return nil, 0, err
	}
	j.note(func(s *status) { s.learn(runs...) })
	if earlier, err = j.owed(runs, due); err != nil {
		return nil, earlier, err
	}
	j.log.Info("run started", "due", due)
	j.note(func(s *status) { s.running = true })
	defer j.note(func(s *status) { s.running = false })
	out, err = j.execute(timed)
	if err != nil && errors.Is(context.Cause(timed), late) && !errors.Is(err, late) {
		err = fmt.Errorf("%w: %w", late, err)
	}
	if out != nil {
		j.note(func(s *status) { s.learn(out.Run) })
		j.refresh(ctx)
	}
	return out, earlier, err
}

func (j *job) runs(ctx context.Context) ([]store.Run, error) {
	s, err := store.Open(ctx, store.Options{Location: j.config.Store, Schema: j.config.Schema, ReadOnly: true})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.Runs(ctx)
}

// execute keeps a panic in one job from ending the others.
func (j *job) execute(ctx context.Context) (out *pipeline.Outcome, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the run met an internal fault: %v", cause)
		}
	}()
	return j.scheduler.Execute(ctx, j.config, j.log)
}

// owed counts the attempts since a due time, and returns an error if there should be no
// more. A run that was told to stop uses up no attempt.
func (j *job) owed(runs []store.Run, due time.Time) (attempts int, err error) {
	var last store.Run
	for _, r := range runs {
		if r.StartedAt.Before(due) || time.Until(r.StartedAt) > maxSkew || strings.HasPrefix(r.Error, pipeline.Stopped) {
			continue
		}
		if r.Status == store.StatusPublished {
			j.log.Info("already published", "due", due, "run", r.ID)
			return attempts, errNotOwed
		}
		attempts, last = attempts+1, r
	}
	switch {
	case attempts <= j.config.Retries:
		return attempts, nil
	case last.Status == store.StatusRunning: // nobody was left to tell of it
		return attempts - 1, errDied
	}
	j.log.Error("every attempt has failed; once the cause is mended, 'pitstop run' publishes", "due", due, "error", last.Error)
	return attempts, errNotOwed
}

func (j *job) published(ctx context.Context, out *pipeline.Outcome) {
	j.log.Info("run published", "run", out.Run.ID, "seconds", out.Run.FinishedAt.Sub(out.Run.StartedAt).Round(time.Millisecond).Seconds(),
		"rows_read", out.Run.RowsRead, "rows_refused", out.Run.RowsRejected,
		"cohorts", len(out.Results.Recommendations), "changes", len(out.Results.Changes))
	if len(out.Results.Changes) > 0 {
		j.tell(ctx, changed(j.name, out))
	}
}

func (j *job) refresh(ctx context.Context) {
	ctx, cancel := linger(ctx, time.Duration(j.config.Timeout))
	defer cancel()
	err := report.Refresh(ctx, j.config)
	j.note(func(s *status) { s.reportFailed = err != nil })
	if err != nil {
		j.log.Error("the report was not written", "error", err)
	}
}

// linger returns a context that ends at a limit, or a moment after ctx does.
func linger(ctx context.Context, limit time.Duration) (context.Context, func()) {
	longer, cancel := context.WithTimeout(context.WithoutCancel(ctx), limit)
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(lastWords, cancel) })
	return longer, func() {
		stop()
		cancel()
	}
}

func (j *job) note(change func(*status)) { j.scheduler.board.update(j.name, change) }
