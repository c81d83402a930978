// Package report writes a store's latest run as a static site, for a reader who
// knows no statistics: a front page, and a page for each cohort and each system.
//
// The pages call a cohort a group. Each is one file that asks for no other, so it
// can be mailed or printed alone.
package report

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/store"
)

// Options are the settings of a report. The zero value is ready to use.
type Options struct {
	// Now is the time of writing; by default the clock's.
	Now time.Time
	// Zone is the time zone of the dates shown; by default UTC.
	Zone *time.Location
	// StaleAfter is the age at which data or advice draws a warning; by default a week.
	StaleAfter time.Duration
}

// FrontPage is the name of the file to open.
const FrontPage = "index.html"

// Write writes the site to a folder, in place of any report that is there. The
// folder changes whole or not at all, and one that holds anything else is refused.
// If every run has failed the site says so, and if there has been none the error
// is [store.ErrNoRun].
func Write(ctx context.Context, s *store.Store, dir string, o Options) error {
	if o.Now.IsZero() {
		o.Now = time.Now()
	}
	o.Zone, o.StaleAfter = cmp.Or(o.Zone, time.UTC), cmp.Or(o.StaleAfter, 7*24*time.Hour)
	site, err := load(ctx, s, o)
	if err != nil {
		return err
	}
	if err := replace(dir, func(draft string) error { return site.write(ctx, draft) }); err != nil {
		return fmt.Errorf("cannot write the report to %s: %w", dir, err)
	}
	return nil
}

// Refresh writes the report that a configuration asks for, if it asks for one.
func Refresh(ctx context.Context, c *config.Config) error {
	if c.Report == "" {
		return nil
	}
	zone, err := time.LoadLocation(c.Timezone)
	if err != nil {
		return err
	}
	s, err := store.Open(ctx, store.Options{Location: c.Store, Schema: c.Schema, ReadOnly: true})
	if err != nil {
		return err
	}
	defer s.Close()
	return Write(ctx, s, c.Report, Options{Zone: zone, StaleAfter: time.Duration(c.StaleAfterDays * float64(24*time.Hour))})
}

// write fills an empty folder with the pages, on every core.
func (s *site) write(ctx context.Context, dir string) error {
	templates, err := parseTemplates()
	if err != nil {
		return err
	}
	for _, folder := range [...]string{groupFolder, systemFolder} {
		if err := os.Mkdir(filepath.Join(dir, folder), 0o777); err != nil {
			return err
		}
	}
	writers, stopped := errgroup.WithContext(ctx)
	writers.SetLimit(runtime.GOMAXPROCS(0))
	write := func(path string, compose func() page) {
		if stopped.Err() != nil {
			return
		}
		writers.Go(func() error {
			text := bytes.NewBuffer(make([]byte, 0, 48<<10))
			if err := templates.ExecuteTemplate(text, "page", compose()); err != nil {
				return err
			}
			return os.WriteFile(filepath.Join(dir, filepath.FromSlash(path)), text.Bytes(), 0o666)
		})
	}
	write(FrontPage, s.frontPage)
	for _, g := range s.groups {
		write(g.path, g.page)
	}
	for _, y := range s.systems {
		write(y.path, y.page)
	}
	return cmp.Or(writers.Wait(), ctx.Err())
}
