// Package schedule runs a configuration's jobs unattended.
//
// A scheduler keeps no state of its own. A job is owed a run while its store has no
// published run that began at or after the job's latest due time. That one rule
// catches up once after downtime, and lets any number of schedulers share a store.
package schedule

import (
	"bytes"
	"cmp"
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
)

// reloadPoll is how often the configuration file is looked at.
const reloadPoll = time.Second

// Scheduler runs the jobs of one configuration file, and follows edits to it.
type Scheduler struct {
	Path string
	// Store, if set, takes the place of the file's stores. Only, if set, names the one job to run.
	Store, Only string
	Log         *slog.Logger
	// Execute does one run.
	Execute func(ctx context.Context, c *config.Config, log *slog.Logger) (*pipeline.Outcome, error)

	board board
}

// Run returns an error if the file is faulty to begin with. Otherwise it returns
// nil, once ctx has ended and any runs in progress have been recorded as stopped.
func (s *Scheduler) Run(ctx context.Context) error {
	text, err := os.ReadFile(s.Path)
	if err != nil {
		return config.Errorf("cannot read the configuration: %w", err)
	}
	jobs, err := s.parse(text)
	if err != nil {
		return err
	}
	var running sync.WaitGroup
	ended := map[string]chan struct{}{} // a job's new settings wait for a run under its old ones
	for jobs != nil {
		s.board.show(jobs)
		current, retire := context.WithCancel(ctx)
		for _, j := range jobs {
			old, own := ended[j.name], make(chan struct{})
			ended[j.name] = own
			running.Go(func() {
				defer close(own)
				if old != nil {
					<-old
				}
				j.keep(ctx, current)
			})
		}
		jobs, text = s.awaitEdit(ctx, text)
		retire()
	}
	running.Wait()
	s.Log.Info("stopped")
	return nil
}

// awaitEdit returns the jobs of the next sound edit, or nil when ctx ends. An edit
// counts once it has been seen twice, so that a half-written file does not.
func (s *Scheduler) awaitEdit(ctx context.Context, judged []byte) ([]*job, []byte) {
	seen := judged
	for sleepUntil(ctx, time.Now().Add(reloadPoll)) {
		text, err := os.ReadFile(s.Path)
		steady := bytes.Equal(text, seen)
		if seen = text; !steady || bytes.Equal(text, judged) {
			continue
		}
		judged = text
		var jobs []*job
		if err == nil {
			jobs, err = s.parse(text)
		}
		if err == nil {
			s.Log.Info("configuration reloaded", "jobs", len(jobs))
			return jobs, text
		}
		s.board.refuse()
		s.Log.Error("the edited configuration is refused, and the last good one stays in use", "error", err)
	}
	return nil, nil
}

// parse returns the jobs that have a schedule.
func (s *Scheduler) parse(text []byte) (jobs []*job, err error) {
	file, err := config.Parse(text, filepath.Dir(s.Path))
	if err == nil && s.Only != "" {
		_, err = file.Job(s.Only)
	}
	if err != nil {
		return nil, config.Errorf("%s: %w", s.Path, err)
	}
	var chosen []config.Job
	for _, named := range file.AllJobs() {
		c := named.Config
		if c.Schedule == "" || s.Only != "" && named.Name != s.Only {
			continue
		}
		c.Store = cmp.Or(s.Store, c.Store)
		due, err := parseCalendar(c.Schedule, c.Timezone)
		if err = cmp.Or(err, pipeline.Validate(c)); err != nil {
			return nil, config.Errorf("%s: job %s: %w", s.Path, named.Name, err)
		}
		if c.Distributed && !c.InPostgres() {
			return nil, config.Errorf("%s: job %s is distributed, which needs a postgres:// store", s.Path, named.Name)
		}
		chosen = append(chosen, named)
		jobs = append(jobs, &job{name: named.Name, config: c, calendar: due, scheduler: s, log: s.Log.With("job", named.Name)})
	}
	if jobs == nil {
		return nil, config.Errorf(`%s: nothing is scheduled: add a line such as schedule: "0 2 * * *"`, s.Path)
	}
	return jobs, config.CheckApart(chosen)
}

// sleepUntil reports whether t came before ctx ended. It looks at the wall clock
// every minute, since timers stand still while a machine is suspended.
func sleepUntil(ctx context.Context, t time.Time) bool {
	for t = t.Round(0); ctx.Err() == nil && time.Now().Before(t); {
		select {
		case <-ctx.Done():
		case <-time.After(min(time.Until(t), time.Minute)):
		}
	}
	return ctx.Err() == nil
}
