// Package pipeline is the main job: it reads a log, advises on every cohort, and
// publishes the results or records why it could not.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/redact"
	"github.com/pitstop-reliability/pitstop/store"
)

// Job is one run of a configuration.
type Job struct {
	Config  *config.Config
	Version string
	// AllowShrink lets a source be empty, or much smaller than in the last run.
	AllowShrink bool
	Progress    Progress
	// Distribute, if set, returns the executor of the cohorts' work, and a function
	// that clears up after it.
	Distribute func(ctx context.Context, runID int64, s *advice.Settings, log Parts) (Executor, func(), error)
}

// Progress is told when a stage of so many steps begins; 0 if that is not known.
// It returns a function to call, from any goroutine, as each step ends, or nil.
type Progress func(stage string, steps int) (tick func())

func (p Progress) stage(name string, steps int) func() {
	if p == nil {
		return nil
	}
	return p(name, steps)
}

// Outcome is what a run did. After a failure Results holds only the data issues.
type Outcome struct {
	Run     store.Run
	Results *store.Results
	// Store names where it was recorded, without secrets.
	Store string
}

// Stopped begins the recorded error of a run that was told to stop.
const Stopped = "the run was stopped"

// ErrShrunk is the cause of a run that refused a source much smaller than before.
var ErrShrunk = errors.New("a source has shrunk")

// Run does the job. Its outcome is nil if no run could be started.
func (j Job) Run(ctx context.Context) (*Outcome, error) {
	if err := Validate(j.Config); err != nil {
		return nil, err
	}
	s, err := store.Open(ctx, store.Options{Location: j.Config.Store, Schema: j.Config.Schema, KeepRuns: j.Config.KeepRuns})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	out := &Outcome{Store: s.String(), Results: &store.Results{}, Run: store.Run{
		StartedAt: time.Now(), Version: j.Version, ConfigHash: j.Config.Hash(), Confidence: store.Finite(j.Config.Confidence)}}
	draft, err := s.Begin(ctx, out.Run)
	if err != nil {
		return nil, err
	}
	out.Run.ID = draft.ID()
	if err = j.analyse(ctx, s, out); err == nil {
		j.Progress.stage("publishing", 0)
		out.Run.Status, out.Run.FinishedAt = store.StatusPublished, time.Now()
		err = draft.Publish(ctx, out.Run, out.Results)
	}
	if err == nil {
		return out, nil
	}
	if errors.Is(err, context.Canceled) {
		err = fmt.Errorf("%s before it published: %w", Stopped, err)
	}
	out.Run.Status, out.Run.FinishedAt, out.Run.Error = store.StatusFailed, time.Now(), redact.Text(err.Error())
	out.Results = &store.Results{DataIssues: out.Results.DataIssues}
	if failErr := draft.Fail(ctx, out.Run, out.Results.DataIssues); failErr != nil {
		err = fmt.Errorf("%w (and the failure could not be recorded: %w)", err, failErr)
	}
	return out, err
}

// Validate finds the faults of a configuration that show without reading the log.
func Validate(c *config.Config) error {
	if len(c.Sources) == 0 {
		return config.Errorf("there is nothing to read: name a file, as in 'pitstop run log.csv', or write a configuration with 'pitstop init log.csv'")
	}
	return advice.Validate(&c.Analysis)
}

// Open reads a log, and marks the faults that are the configuration's. It may
// return a spool beside an error, for its issues; the caller closes any it gets.
func Open(ctx context.Context, options ingest.Options) (*ingest.Spool, error) {
	spool, err := ingest.Open(ctx, options)
	return spool, blame(err)
}

// Read is [Open] for a log that is held whole.
func Read(ctx context.Context, options ingest.Options) (*ingest.Log, error) {
	log, err := ingest.Read(ctx, options)
	return log, blame(err)
}

func blame(err error) error {
	if errors.Is(err, ingest.ErrOptions) {
		return &config.Error{Err: err}
	}
	return err
}

func (j Job) analyse(ctx context.Context, s *store.Store, out *Outcome) error {
	lastRun, last, err := s.Latest(ctx, "recommendations", "sources")
	if errors.Is(err, store.ErrNoRun) {
		last = &store.Results{}
	} else if err != nil {
		return err
	}
	j.Progress.stage("reading", 0)
	options := j.Config.Options
	options.AllowEmpty = j.AllowShrink
	spool, err := Open(ctx, options)
	if spool != nil {
		defer spool.Close()
		out.account(&spool.Log)
	}
	if err == nil && !j.AllowShrink {
		err = checkShrink(last.Sources, out.Results.Sources, j.Config.MaxShrink)
	}
	if err != nil {
		return err
	}
	a := Analysis{Settings: Settings(j.Config), Log: spool, Systems: j.Config.Systems,
		Previous: last.Recommendations, PreviousRun: lastRun.ID, Progress: j.Progress}
	if j.Distribute != nil {
		var done func()
		if a.Executor, done, err = j.Distribute(ctx, out.Run.ID, a.Settings, spool); err != nil {
			return err
		}
		defer done()
	}
	results, err := a.Run(ctx)
	if err != nil {
		return err
	}
	if len(results.Recommendations) == 0 && !j.AllowShrink {
		return fmt.Errorf("none of the %d rows read is of use, so there is nothing to advise on; 'pitstop check' shows why", out.Run.RowsRead)
	}
	results.Sources, results.DataIssues = out.Results.Sources, append(out.Results.DataIssues, results.DataIssues...)
	out.Results = results
	return nil
}

// account records what became of the rows.
func (o *Outcome) account(log *ingest.Log) {
	o.Run.AsOf = log.AsOf
	o.Run.RowsRead, o.Run.RowsUsed, o.Run.RowsIgnored, o.Run.RowsRejected = log.Read, log.Used, log.Ignored, log.Rejected
	for _, s := range log.Sources {
		o.Results.Sources = append(o.Results.Sources, store.SourceCount{Source: s.Source,
			RowsRead: s.Read, RowsUsed: s.Used, RowsIgnored: s.Ignored, RowsRejected: s.Rejected})
	}
	for _, i := range log.Issues {
		o.Results.DataIssues = append(o.Results.DataIssues, store.DataIssue{Source: i.Source, RowNumber: i.Row,
			ColumnName: i.Column, Value: i.Value, Kind: string(i.Kind), Message: i.Message, Refused: i.Refused})
	}
}

// checkShrink holds each source against the last run's of that name. Where every
// name is new, as with dated exports, it holds the whole log against the last.
func checkShrink(last, now []store.SourceCount, share float64) error {
	check := func(name string, before, after int64) error {
		if float64(after) >= (1-share)*float64(before) {
			return nil
		}
		return fmt.Errorf("%w: %s has %d rows, against %d in the last run. The last advice stays; if this is intended, run with --allow-shrink",
			ErrShrunk, name, after, before)
	}
	var before, after int64
	var err error
	renamed := true
	for _, s := range now {
		after += s.RowsRead
		if i := slices.IndexFunc(last, func(l store.SourceCount) bool { return l.Source == s.Source }); i >= 0 {
			renamed, err = false, cmp.Or(err, check(s.Source, last[i].RowsRead, s.RowsRead))
		}
	}
	for _, l := range last {
		before += l.RowsRead
	}
	if renamed {
		return check("the log", before, after)
	}
	return err
}
