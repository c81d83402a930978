package ingest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// maxParts bounds the files that are open at once.
const maxParts = 500

// Spool is a log whose cohorts are loaded a part at a time. A log that fits in
// [Options.MemoryLimit] has one part, which stays in memory; a larger one is
// partitioned by cohort in temporary files.
type Spool struct {
	// Log has the tally, the issues and the as-of time, and no cohorts.
	Log
	reader *reader
	parts  []part
}

type part struct {
	plans []*cohortPlan
	// Either its rows are on disk, or its cohorts are built.
	disk    *rowFile
	cohorts []Cohort
}

// Open reads the sources. The caller must close a Spool that is not nil. If too
// many rows are refused it returns, beside the error, a Spool with no parts.
func Open(ctx context.Context, options Options) (*Spool, error) {
	r, err := newReader(options)
	if err != nil {
		return nil, err
	}
	s := &Spool{reader: r}
	if err := s.fill(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	r.close(r.sources, &s.Log)
	if r.clock.dated && !math.IsInf(r.clock.asOf, 0) {
		s.AsOf = r.clock.date(r.clock.asOf)
	}
	limit := defaultMaxRejected
	if options.MaxRejected != nil {
		limit = *options.MaxRejected
	}
	if err := checkRefusals(&s.Log, r.sources, limit); err != nil {
		return s, errors.Join(err, s.Close())
	}
	if s.Used == 0 && !options.AllowEmpty {
		err := fmt.Errorf("none of the %d rows was used: check where, values, observed_from and as_of", s.Read)
		return s, errors.Join(err, s.Close())
	}
	if s.parts[0].disk == nil {
		s.reader, s.parts[0].plans = nil, nil
	}
	return s, nil
}

// fill reads the rows and builds every history once, to account for them.
func (s *Spool) fill(ctx context.Context) error {
	r := s.reader
	defer func() { _ = r.rows.disk.Close() }()
	if err := r.readAll(ctx); err != nil {
		return err
	}
	if err := r.prepareMeters(); err != nil {
		return err
	}
	plans, merged, err := r.plan()
	if err != nil {
		return err
	}
	if r.rows.disk == nil {
		cohorts, err := r.assemble(ctx, plans, groupRows(r.rows.chunks, merged), r.ledger)
		s.parts, r.rows.chunks = []part{{cohorts: cohorts}}, nil
		return err
	}
	if err := s.partition(ctx, plans, merged); err != nil {
		return err
	}
	for _, p := range s.parts {
		if _, err := r.load(ctx, p, r.ledger); err != nil {
			return err
		}
	}
	return nil
}

// partition deals the spilled rows out to the parts whose cohorts need them.
func (s *Spool) partition(ctx context.Context, plans []*cohortPlan, merged []int32) error {
	r := s.reader
	if r.rows.spill(); r.rows.err != nil {
		return r.rows.err
	}
	needs := make([][]int16, len(merged)) // the parts of each unit
	for i, group := range divide(plans, r.rows.budget) {
		disk, err := newRowFile()
		if err != nil {
			return err
		}
		s.parts = append(s.parts, part{plans: group, disk: disk})
		for _, c := range group {
			for _, t := range c.tracks {
				for _, unit := range [...]int32{t.own, t.whole} {
					if unit >= 0 && !slices.Contains(needs[unit], int16(i)) {
						needs[unit] = append(needs[unit], int16(i))
					}
				}
			}
		}
	}
	if err := r.rows.disk.flush(); err != nil {
		return err
	}
	err := r.rows.disk.each(func(row row, e extra) error {
		row.unit = merged[row.unit]
		for _, i := range needs[row.unit] {
			if err := s.parts[i].disk.write(row, e); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
	for _, p := range s.parts {
		err = errors.Join(err, p.disk.flush())
	}
	return err
}

// divide cuts the cohorts into runs of at most budget rows. A cohort is never
// split, and runs grow if there would be too many.
func divide(plans []*cohortPlan, budget int) (groups [][]*cohortPlan) {
	total := 0
	for _, c := range plans {
		total += c.rows
	}
	budget = max(budget, 2*total/maxParts+1)
	start, rows := 0, 0
	for i, c := range plans {
		if rows += c.rows; rows > budget && i > start {
			groups, start, rows = append(groups, plans[start:i]), i, c.rows
		}
	}
	return append(groups, plans[start:])
}

func (r *reader) load(ctx context.Context, p part, l *ledger) ([]Cohort, error) {
	store := rowStore{budget: math.MaxInt}
	err := p.disk.each(func(row row, e extra) error {
		store.add(row, e)
		return nil
	})
	if err != nil {
		return nil, err
	}
	same := make([]int32, len(r.fleet.units))
	for i := range same {
		same[i] = int32(i)
	}
	return r.assemble(ctx, p.plans, groupRows(store.chunks, same), l)
}

// Parts returns the number of parts.
func (s *Spool) Parts() int { return len(s.parts) }

// Part returns the cohorts of part i, from 0. Parts and their cohorts are in
// order of name. It may be called again, and from several goroutines; the caller
// must not change what it returns.
func (s *Spool) Part(ctx context.Context, i int) ([]Cohort, error) {
	if i < 0 || i >= len(s.parts) {
		return nil, fmt.Errorf("ingest: there is no part %d of %d", i, len(s.parts))
	}
	if p := s.parts[i]; p.disk != nil {
		return s.reader.load(ctx, p, nil)
	}
	return s.parts[i].cohorts, nil
}

// Close frees the parts. The Log stays valid.
func (s *Spool) Close() (err error) {
	for _, p := range s.parts {
		err = errors.Join(err, p.disk.Close())
	}
	s.parts, s.reader = nil, nil
	return err
}
