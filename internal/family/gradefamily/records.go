package gradefamily

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate/gradefit"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/store"
)

// spell is a history, with the times at which it began and ended.
type spell struct {
	gradefit.History
	start, end float64
}

// record is what one asset's log says of its condition.
type record struct {
	// spells are those that were watched throughout.
	spells []spell
	// present runs to the end of the log. Its grade is 0 if none is known.
	present gradefit.History
	// seen is the grade last seen on the unit now in place, or 0.
	seen int
	// sinceLook runs from the last graded inspection or install, and sinceKnown
	// from that or any later renewal. They are NaN if there was none.
	sinceLook, sinceKnown float64
}

// states is a set of the chain's states, by position from 0.
type states uint32

// reader turns events into spells.
type reader struct {
	*study
	// reach holds the states that can follow each, with failure after the grades.
	reach []states

	history *ingest.History
	record  record
	open    spell
	// possible holds the states that the unit may have been in at the time known.
	possible        states
	known, looked   float64
	serviced        bool
	breaks, clashes []string
}

func newReader(s *study) *reader {
	n := len(s.Grades)
	r := &reader{study: s, reach: make([]states, n+1)}
	for i := range r.reach {
		r.reach[i] = 1 << i
	}
	for range n {
		for _, move := range s.Moves {
			to := n
			if move.To != gradefit.Failed {
				to = s.position(move.To) - 1
			}
			r.reach[s.position(move.From)-1] |= r.reach[to]
		}
	}
	return r
}

func (r *reader) read(h *ingest.History) record {
	r.history, r.record, r.open = h, record{}, spell{}
	r.known, r.looked, r.breaks, r.clashes = math.NaN(), math.NaN(), r.breaks[:0], r.clashes[:0]
	for i := 0; i < len(h.Events); i++ {
		switch e := h.Events[i]; e.Kind {
		case ingest.Inspection:
			alike := 1
			for i+1 < len(h.Events) && h.Events[i+1].Time == e.Time && h.Events[i+1].Kind == e.Kind {
				i, alike = i+1, alike+1
			}
			if grade := r.worstOf(h.Events[i+1-alike : i+1]); grade > 0 {
				r.look(e.Time, grade)
			}
		case ingest.Service:
			r.close(e.Time, false)
			r.serviced, r.record.seen = true, 0
		case ingest.Install, ingest.Failure, ingest.Replacement:
			r.close(e.Time, e.Kind == ingest.Failure && e.Time > h.Start && r.ahead()>>len(r.Grades) != 0)
			r.begin(e.Time, r.Grades[0], true)
			if r.record.seen = 0; e.Kind == ingest.Install || math.IsNaN(r.looked) {
				r.looked = e.Time
			}
		case ingest.Retire:
		}
	}
	r.close(h.End, false)
	r.record.present, r.record.sinceLook, r.record.sinceKnown = r.open.History, h.End-r.looked, h.End-r.known
	r.report("grade_improved", r.breaks, "with no work recorded, which the chain cannot do. An unrecorded repair is assumed: a new history starts at that inspection")
	r.report("two_grades", r.clashes, "at one time. The worse is used")
	return r.record
}

// worstOf returns the grade of some inspections at one time, or 0 if they have none.
func (r *reader) worstOf(inspections []ingest.Event) (worst int) {
	for _, e := range inspections {
		grade := capped(int(e.Grade), r.failedGrade)
		if grade > 0 && worst > 0 && grade != worst {
			r.clashes = append(r.clashes, fmt.Sprintf("was graded both %s and %s", r.name(min(grade, worst)), r.name(max(grade, worst))))
		}
		worst = max(worst, grade)
	}
	if worst == 0 {
		return 0
	}
	return r.Grades[min(r.position(worst), len(r.Grades))-1] // one seen only before the watch is not in the chain
}

// ahead returns the states that the unit can be in later.
func (r *reader) ahead() (all states) {
	for i, reach := range r.reach {
		if r.possible>>i&1 == 1 {
			all |= reach
		}
	}
	return all
}

// behind returns the states in which a unit can be given a grade.
func (r *reader) behind(grade int) states {
	exact := states(1) << (r.position(grade) - 1)
	if r.Misgrading {
		return (exact | exact<<1 | exact>>1) & (1<<len(r.Grades) - 1)
	}
	return exact
}

func (r *reader) look(at float64, grade int) {
	r.mix[r.position(grade)-1]++
	possible := r.ahead() & r.behind(grade)
	switch {
	case r.open.Grade == 0, r.serviced, r.open.start < r.history.Start:
		r.begin(at, grade, false)
	case at == r.known:
		if grade != r.open.Grade {
			r.begin(at, grade, false) // it was not new when it was installed
		}
	case possible == 0:
		r.breaks = append(r.breaks, fmt.Sprintf("went from grade %s to %s", r.name(max(r.record.seen, r.Grades[0])), r.name(grade)))
		r.close(r.known, false)
		r.begin(at, grade, false)
	default:
		r.open.Looks = append(r.open.Looks, gradefit.Look{Gap: at - r.known, Grade: grade})
		r.possible, r.known = possible, at
	}
	r.looked, r.record.seen = at, grade
}

func (r *reader) begin(at float64, grade int, isNew bool) {
	r.open, r.known, r.serviced = spell{History: gradefit.History{Grade: grade, New: isNew}, start: at}, at, false
	if r.possible = r.behind(grade); isNew {
		r.possible = 1
	}
}

// close ends the open spell. A service has already ended it: the unit's grade is
// then unknown to the fit, and to forecasts no better than it was.
func (r *reader) close(at float64, failed bool) {
	if r.open.Grade == 0 {
		return
	}
	r.open.Tail, r.open.Failed, r.open.end = at-r.known, failed, at
	if !r.serviced && r.open.start >= r.history.Start && (len(r.open.Looks) > 0 || r.open.Tail > 0 || failed) {
		r.record.spells = append(r.record.spells, r.open)
	}
}

func (r *reader) report(kind string, cases []string, rule string) {
	if len(cases) == 0 {
		return
	}
	message := fmt.Sprintf("Asset %s %s %s.", r.history.Asset, cases[0], rule)
	if len(cases) > 1 {
		message += fmt.Sprintf(" It has %d such cases.", len(cases))
	}
	r.fitted.Issues = append(r.fitted.Issues, store.DataIssue{ColumnName: "grade", Value: r.history.Asset, Kind: kind, Message: message})
}

// currentLimit returns the control limit that best tells which inspections were
// followed by a replacement, or 0 if none does better than no limit.
func (s *study) currentLimit() (limit int) {
	var lead [256]int // for each grade: times replaced less times kept
	for i := range s.cohort.Histories {
		events := s.cohort.Histories[i].Events
		for j, e := range events {
			if e.Kind != ingest.Inspection || j+1 == len(events) {
				continue
			}
			if grade := capped(int(e.Grade), s.failedGrade); events[j+1].Kind == ingest.Replacement {
				lead[grade]++
			} else if events[j+1].Time > e.Time {
				lead[grade]--
			}
		}
	}
	sum, best := 0, 0
	for _, grade := range slices.Backward(s.Grades[1:]) {
		if sum += lead[grade]; sum > best {
			limit, best = grade, sum
		}
	}
	return limit
}

// overLimit reports whether a unit was last seen at a limit and is still in place.
func (r *record) overLimit(limit int) bool { return limit > 0 && r.seen >= limit }
