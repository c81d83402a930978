package hiddenfamily

import (
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/store"
)

// asset follows the unit in one position. Its fields are times, NaN until known.
type asset struct {
	// born is when the unit was new if aged is set, and otherwise when it first
	// passed a test.
	born float64
	aged bool
	// entered and passed are when it was first, within the watch, and last known to work.
	entered, passed float64
	// tested is the last test or renewal, whether or not it has a result.
	tested, end float64
}

// read returns the lives that the tests bound, of known and of unknown age.
func (s *study) read() (aged, ageless []estimate.Life) {
	for i := range s.cohort.Histories {
		h := &s.cohort.Histories[i]
		a := s.follow(h, func(l estimate.Life, known bool) {
			if known {
				aged = append(aged, l)
			} else {
				ageless = append(ageless, l)
			}
		})
		if s.assets = append(s.assets, a); !h.Retired {
			unit := family.Unit{Asset: h.Asset, Count: 1, History: i, Age: math.NaN()}
			if a.aged {
				unit.Age = h.End - a.born
			}
			s.fitted.Units = append(s.fitted.Units, unit)
		}
	}
	if n := family.Count(s.cohort.Cohort); n.Recorded < n.Inspections {
		s.note("unrecorded_tests", fmt.Sprintf("Tests that record no result say nothing of the unit (%d of %d).", n.Inspections-n.Recorded, n.Inspections))
	}
	return aged, ageless
}

// follow reads one history. A failure row is a demand that found the unit failed:
// like a test, it only bounds the time of the failure.
func (s *study) follow(h *ingest.History, keep func(l estimate.Life, aged bool)) asset {
	nan := math.NaN()
	a := asset{born: nan, entered: nan, passed: nan, tested: nan, end: h.End}
	finish := func(upper float64) {
		l := estimate.Life{Lower: a.passed - a.born, Upper: upper - a.born, Entry: a.entered - a.born, Count: 1}
		if l.Running() && l.Lower > l.Entry || !l.Running() && l.Upper > l.Entry {
			keep(l, a.aged)
		}
	}
	for _, e := range h.Events {
		switch tested := e.Kind == ingest.Inspection; {
		case e.Kind == ingest.Service, e.Kind == ingest.Retire:
			continue
		case tested && e.Found == ingest.Unrecorded:
		case tested && e.Found == 0:
			if a.passed = e.Time; math.IsNaN(a.born) {
				a.born = e.Time
			}
		default:
			if e.Kind == ingest.Failure {
				a.passed = max(a.passed, e.Time-s.longestWait())
			}
			if tested || e.Kind == ingest.Failure {
				finish(e.Time)
			} else {
				finish(math.Inf(1))
			}
			s.checkFinds(h, e)
			a.born, a.aged, a.entered, a.passed = e.Time, true, nan, e.Time
		}
		if a.tested = e.Time; math.IsNaN(a.entered) && a.passed >= h.Start {
			a.entered = a.passed
		}
	}
	finish(math.Inf(1))
	return a
}

// longestWait is how long before a failure row the unit may have failed. For a part
// used now and then it is twice the mean wait for its next use.
func (s *study) longestWait() float64 {
	if rule := &s.cohort.Rule; s.intermittent() {
		return 2 * rule.IdleTime * rule.IdleTime / (rule.IdleTime + rule.UseTime)
	}
	return math.Inf(1)
}

func (s *study) checkFinds(h *ingest.History, e ingest.Event) {
	if e.Kind == ingest.Inspection && e.Found > 1 {
		s.fitted.Issues = append(s.fitted.Issues, store.DataIssue{
			ColumnName: "found", Value: h.Asset, Kind: "several_finds",
			Message: fmt.Sprintf("One test of asset %s found %d failures, but a unit fails once: it counts as one.", h.Asset, e.Found),
		})
	}
}

// unit returns what is known of a unit in service. One that no record describes is
// taken to have passed a test, as new, when the watch began.
func (s *study) unit(i int) (u hidden.Unit, sinceTest float64) {
	history := s.fitted.Units[i].History
	a := s.assets[history]
	if math.IsNaN(a.born) {
		return hidden.Unit{Age: a.end - s.cohort.Histories[history].Start}, a.end - a.tested
	}
	return hidden.Unit{Age: a.end - a.born, Passed: a.passed - a.born}, a.end - a.tested
}
