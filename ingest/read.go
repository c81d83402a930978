// Package ingest reads maintenance logs from CSV, xlsx, Parquet and Postgres,
// and turns them into the histories of cohorts of assets.
//
// Every row is used, ignored by a rule, or refused with its place and cause.
// [Read] returns a whole log; [Open] gives it a part at a time, for logs that
// are larger than memory.
package ingest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// Read reads the sources and returns every cohort. If too many rows are refused
// it returns, beside the error, a Log with the tally and the issues.
func Read(ctx context.Context, options Options) (*Log, error) {
	spool, err := Open(ctx, options)
	if spool == nil {
		return nil, err
	}
	defer spool.Close()
	log := spool.Log
	for i := range spool.Parts() {
		cohorts, err := spool.Part(ctx, i)
		if err != nil {
			return nil, err
		}
		log.Cohorts = append(log.Cohorts, cohorts...)
	}
	return &log, err
}

// reader gathers what the sources hold.
type reader struct {
	options Options
	sources []*source
	clock   clock
	*ledger
	next place // the base of the next file

	fleet      fleet
	rows       rowStore
	lives      map[cohortID]*lifeTable
	covariates []covariate
	gradeNames []string
	meters     map[int32]*meter // by asset
	// latest is the last time of any row so far.
	latest   float64
	latestAt place
	// followUps holds the classes that have follow-up orders.
	followUps map[int32]bool
}

func newReader(options Options) (r *reader, err error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	r = &reader{
		options: options, ledger: newLedger(len(options.Sources), nil), fleet: newFleet(),
		lives: map[cohortID]*lifeTable{}, followUps: map[int32]bool{}, latest: math.Inf(-1),
	}
	if r.clock, err = newClock(options); err != nil {
		return nil, err
	}
	limit, err := memoryLimit(options.MemoryLimit)
	if err != nil {
		return nil, err
	}
	r.rows.budget = int(min(max(limit/bytesPerRow, 1), math.MaxInt32))
	for i := range options.Sources {
		s, err := r.newSource(i)
		if err != nil {
			return nil, err
		}
		if s.grades.names != nil && r.gradeNames != nil && !slices.Equal(s.grades.names, r.gradeNames) {
			return nil, optionsErrorf("%s has other grades than an earlier source; a log has one scale", s.name)
		} else if s.grades.names != nil {
			r.gradeNames = s.grades.names
		}
		r.sources = append(r.sources, s)
		r.declareCovariates(s.Covariates)
	}
	return r, nil
}

// readAll reads the registers last: by then the other sources have shown whether
// the log is dated and when it ends.
func (r *reader) readAll(ctx context.Context) error {
	for _, registers := range []bool{false, true} {
		for _, s := range r.sources {
			if (s.shape.name == ShapeAssets) != registers {
				continue
			}
			if err := s.read(ctx); err != nil {
				return err
			}
		}
		if r.clock.dated && math.IsInf(r.clock.asOf, 1) && !math.IsInf(r.latest, -1) {
			r.clock.asOf = r.latest
			r.noteLateRow()
		}
	}
	if r.clock.from >= r.clock.asOf {
		return optionsErrorf("observed_from must be before the log's last time, %s", r.clock.format(r.clock.asOf))
	}
	return nil
}

// noteLateRow warns of a last row that stands far from all others. If its year
// is mistyped, every asset seems to have run that long without failing.
func (r *reader) noteLateRow() {
	first, second := r.latest, math.Inf(-1)
	for _, u := range r.fleet.units {
		if first = min(first, u.first); u.last < r.latest {
			second = max(second, u.last)
		}
	}
	far := max((second-first)/2, cell.Year)
	if len(r.fleet.units) < 5 { // a few assets may well differ by years
		far = max(far, 20*cell.Year)
	}
	if second > first && r.latest-second > far {
		r.note(remark{at: r.latestAt, kind: IssueLateRow, value: r.clock.format(r.latest), message: fmt.Sprintf(
			"every asset is taken to be watched until this row, though the others' rows end by %s; set as_of if that is wrong",
			r.clock.format(second))})
	}
}

func (s *source) read(ctx context.Context) (err error) {
	if s.files, err = tabular.List(s.spec); err != nil {
		return describe(s.name, err)
	}
	whole := s.addOrigin(s.name)
	for _, spec := range s.files {
		name := s.fileName(spec)
		if err := s.readFile(ctx, spec, name); err != nil {
			return describe(name, err)
		}
	}
	if s.tallies[s.index].Read == 0 && !s.options.AllowEmpty {
		return fmt.Errorf("%s: the source is empty", s.name)
	}
	if s.tallies[s.index].Read == s.filtered && !s.options.AllowEmpty {
		return fmt.Errorf("%s: where and where_not leave none of its %d rows", s.name, s.filtered)
	}
	if s.shape.finish != nil {
		s.shape.finish(s)
	}
	for _, word := range slices.Sorted(maps.Keys(s.unmapped)) {
		s.note(remark{at: whole, kind: issueUnmappedWord, column: "event", value: word, message: fmt.Sprintf(
			"%d rows have the event %q, which has no meaning; list it under values: event", s.unmapped[word], word)})
	}
	return s.rows.err
}

func (s *source) addOrigin(name string) place {
	s.origins = append(s.origins, origin{s, name, s.next})
	s.next++
	return s.next - 1
}

// fileName names a file as the configuration would.
func (s *source) fileName(spec tabular.Spec) string {
	if spec.Path != "" && !filepath.IsAbs(s.Path) {
		if path, err := filepath.Rel(filepath.Clean(s.options.Dir), spec.Path); err == nil {
			spec.Path = path
		}
	}
	return strings.ToValidUTF8(spec.Name(), "\ufffd")
}

func describe(name string, err error) error {
	if errors.Is(err, tabular.ErrSpec) {
		err = optionsError{err}
	}
	return fmt.Errorf("%s: %w", name, err)
}
