// Package recurrence turns histories into records of recurring failures, for the
// families in which a failure does not renew the unit.
package recurrence

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/models/repair"
	"github.com/pitstop-reliability/pitstop/store"
)

// Stretch is one history from a renewal to the next.
type Stretch struct {
	repair.Record
	// Born is the log's time at age 0. Unless Aged, that is only when the watch began.
	Born float64
	Aged bool
	// ByPeriod reports that the unit was watched only in its counted periods.
	ByPeriod bool
}

// Log is a cohort cut at its renewals.
type Log struct {
	// Stretches lines up with the histories. The last of each is the present one.
	Stretches [][]Stretch
	// Notes say how awkward records were read.
	Notes []store.Note
}

// tally counts the awkward records.
type tally struct{ tied, atInstall, ageless, straddling int }

// Cut cuts each history at its installs and replacements.
func Cut(c *ingest.Cohort) Log {
	log := Log{Stretches: make([][]Stretch, len(c.Histories))}
	var n tally
	for i := range c.Histories {
		log.Stretches[i] = n.cut(&c.Histories[i], c.Resolution)
	}
	note := func(count int, kind, message string) {
		if count > 0 {
			log.Notes = append(log.Notes, store.Note{Level: family.Assumption, Kind: kind, Message: fmt.Sprintf(message, count)})
		}
	}
	note(n.tied, "tied_failures", "Failures at the same time as another of the same asset (%d) all count, and one repair follows them.")
	note(n.atInstall, "zero_life", "Failures at the time of the install (%d) are read as falling within the first step of the log's clock.")
	note(n.ageless, "zero_life", "Failures at the very instant of the install (%d) are left out: they came before any use.")
	note(n.straddling, "period_left_out", "Counted periods that span a renewal or an end of the watch (%d) are left out: their failures have no known age.")
	return log
}

func (n *tally) cut(h *ingest.History, resolution float64) []Stretch {
	var stretches []Stretch
	now := Stretch{Born: h.Start}
	closeAt := func(time float64) {
		now.End = max(time-now.Born, 0)
		now.Entry = min(max(h.Start-now.Born, 0), now.End)
		n.settle(&now, h, time, resolution)
		stretches = append(stretches, now)
	}
	for _, e := range h.Events {
		switch age := e.Time - now.Born; {
		case e.Kind == ingest.Install || e.Kind == ingest.Replacement:
			if e.Time > max(h.Start, now.Born) {
				closeAt(e.Time)
			}
			now = Stretch{Born: e.Time, Aged: true}
		case age < 0 || e.Time > h.End:
		case e.Kind == ingest.Failure:
			now.Failures = append(now.Failures, age)
		case e.Kind == ingest.Service && age > 0 && (now.Services == nil || now.Services[len(now.Services)-1] < age):
			now.Services = append(now.Services, age)
		}
	}
	closeAt(h.End)
	n.straddling += len(h.Periods)
	return stretches
}

// settle gives a stretch that ends at a time its counts, and tallies what is awkward.
func (n *tally) settle(s *Stretch, h *ingest.History, end, resolution float64) {
	watched := recurrent.Watched(&s.Record)
	for k := 1; k < len(watched); k++ {
		if watched[k] == watched[k-1] {
			n.tied++
		}
	}
	for _, p := range h.Periods {
		if p.Start >= max(s.Born, h.Start) && p.End <= end && p.End > p.Start {
			s.Counts = append(s.Counts, repair.Count{Start: p.Start - s.Born, End: p.End - s.Born, Failures: p.Failures})
			n.straddling--
		}
	}
	s.ByPeriod = len(h.Periods) > 0 && len(watched) == 0
	if early := len(s.Failures) - len(watched); early > 0 && s.Aged && s.Born >= h.Start {
		s.Failures = watched
		if step := min(resolution, s.End); step > 0 && len(h.Periods) == 0 {
			s.Counts = []repair.Count{{End: step, Failures: early}}
			n.atInstall += early
		} else {
			n.ageless += early
		}
	}
}

// records returns the parts of the stretch that were watched.
func (s *Stretch) records() []repair.Record {
	if !s.ByPeriod {
		if s.End == s.Entry {
			return nil
		}
		return []repair.Record{s.Record}
	}
	var runs []repair.Record
	for counts := s.Counts; len(counts) > 0; {
		n := 1
		for n < len(counts) && counts[n].Start <= counts[n-1].End {
			n++
		}
		run := repair.Record{Entry: counts[0].Start, End: counts[n-1].End, Counts: counts[:n]}
		run.Services = slices.DeleteFunc(slices.Clone(s.Services), func(age float64) bool { return age > run.End })
		runs, counts = append(runs, run), counts[n:]
	}
	return runs
}

// Records returns the watched records, apart by whether their ages are known.
func (l *Log) Records() (aged, unaged []repair.Record) {
	for _, stretches := range l.Stretches {
		for i := range stretches {
			if s := &stretches[i]; s.Aged {
				aged = append(aged, s.records()...)
			} else {
				unaged = append(unaged, s.records()...)
			}
		}
	}
	return aged, unaged
}

// Present returns the stretch that a history ends in.
func (l *Log) Present(history int) *Stretch {
	stretches := l.Stretches[history]
	return &stretches[len(stretches)-1]
}

// Expected sums, over a history since a time, the failures that between expects of
// each stretch from one age to another.
func (l *Log) Expected(history int, since float64, between func(s *Stretch, from, to float64) float64) float64 {
	sum := 0.0
	for i := range l.Stretches[history] {
		s := &l.Stretches[history][i]
		for _, r := range s.records() {
			if from := math.Max(r.Entry, since-s.Born); from < r.End {
				sum += between(s, from, r.End)
			}
		}
	}
	return sum
}
