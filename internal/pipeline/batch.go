package pipeline

import (
	"context"
	"reflect"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/store"
)

// Executor takes every cohort through the rounds of a run. Each round returns its
// cohorts in order of name, and depends only on the log, the settings and its
// argument, so the work may be split, moved or repeated.
type Executor interface {
	Summaries(ctx context.Context) ([]advice.Summary, error)
	Demands(ctx context.Context, g *advice.Guide) ([]advice.Demand, error)
	Advise(ctx context.Context, g *advice.Guide) (*store.Results, error)
}

// Batch is an [Executor] of some cohorts, on all of this process's cores. It fits
// each cohort when a round first needs it, and keeps the fit until it is advised.
type Batch struct {
	Settings *advice.Settings
	Cohorts  []ingest.Cohort
	// Tick, if set, is called as each cohort ends a round, from any goroutine.
	Tick func()

	cases []*advice.Case
}

// Summaries implements [Executor].
func (b *Batch) Summaries(ctx context.Context) ([]advice.Summary, error) {
	return eachCase(ctx, b, func(i int) advice.Summary { return b.cases[i].Summary() })
}

// Demands implements [Executor].
func (b *Batch) Demands(ctx context.Context, g *advice.Guide) ([]advice.Demand, error) {
	return eachCase(ctx, b, func(i int) advice.Demand { return b.cases[i].Demand(g) })
}

// Advise implements [Executor].
func (b *Batch) Advise(ctx context.Context, g *advice.Guide) (*store.Results, error) {
	parts, err := eachCase(ctx, b, func(i int) *store.Results {
		rows, _ := b.cases[i].Advise(g)
		b.cases[i] = nil
		return rows
	})
	if err != nil {
		return nil, err
	}
	return Merge(parts), nil
}

func eachCase[T any](ctx context.Context, b *Batch, work func(i int) T) ([]T, error) {
	if b.cases == nil {
		b.cases = make([]*advice.Case, len(b.Cohorts))
	}
	out := make([]T, len(b.Cohorts))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < len(out) && ctx.Err() == nil; i++ {
		group.Go(func() error {
			if b.cases[i] == nil {
				b.cases[i] = advice.Fit(&b.Cohorts[i], b.Settings)
			}
			if out[i] = work(i); b.Tick != nil {
				b.Tick()
			}
			return nil
		})
	}
	_ = group.Wait() // a cohort's faults stay in its own rows
	return out, context.Cause(ctx)
}

// Merge joins results, in order, and empties them.
func Merge(parts []*store.Results) *store.Results {
	merged := &store.Results{}
	views := reflect.ValueOf(merged).Elem()
	for v := range views.NumField() {
		rows, view := 0, views.Field(v)
		for _, part := range parts {
			rows += reflect.ValueOf(part).Elem().Field(v).Len()
		}
		view.Grow(rows)
		for _, part := range parts {
			own := reflect.ValueOf(part).Elem().Field(v)
			view.Set(reflect.AppendSlice(view, own))
			own.SetZero()
		}
	}
	return merged
}

// Parts is a log whose cohorts are loaded a part at a time, in order of name.
type Parts interface {
	Parts() int
	Part(ctx context.Context, i int) ([]ingest.Cohort, error)
}

// InMemory is a log of one part.
type InMemory []ingest.Cohort

// Parts implements [Parts].
func (InMemory) Parts() int { return 1 }

// Part implements [Parts].
func (m InMemory) Part(context.Context, int) ([]ingest.Cohort, error) { return m, nil }

// local is the [Executor] of a single process. Only one part's fits are held at a
// time, so a log of several parts is fitted again in each round.
type local struct {
	settings *advice.Settings
	log      Parts
	progress Progress
	only     *Batch
}

func (l *local) Summaries(ctx context.Context) ([]advice.Summary, error) {
	parts, err := eachPart(ctx, l, "fitting", func(b *Batch) ([]advice.Summary, error) { return b.Summaries(ctx) })
	return slices.Concat(parts...), err
}

func (l *local) Demands(ctx context.Context, g *advice.Guide) ([]advice.Demand, error) {
	parts, err := eachPart(ctx, l, "sharing hours", func(b *Batch) ([]advice.Demand, error) { return b.Demands(ctx, g) })
	return slices.Concat(parts...), err
}

func (l *local) Advise(ctx context.Context, g *advice.Guide) (*store.Results, error) {
	parts, err := eachPart(ctx, l, "advising", func(b *Batch) (*store.Results, error) { return b.Advise(ctx, g) })
	switch {
	case err != nil:
		return nil, err
	case len(parts) == 1:
		return parts[0], nil
	}
	return Merge(parts), nil
}

func eachPart[T any](ctx context.Context, l *local, stage string, round func(*Batch) (T, error)) ([]T, error) {
	out := make([]T, l.log.Parts())
	for i := range out {
		batch := l.only
		if batch == nil {
			cohorts, err := l.log.Part(ctx, i)
			if err != nil {
				return nil, err
			}
			if batch = (&Batch{Settings: l.settings, Cohorts: cohorts}); len(out) == 1 {
				l.only = batch
			}
		}
		batch.Tick = l.progress.stage(stage, len(batch.Cohorts))
		var err error
		if out[i], err = round(batch); err != nil {
			return nil, err
		}
	}
	return out, nil
}
