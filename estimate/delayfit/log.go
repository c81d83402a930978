// Package delayfit fits the delay-time models of package delaytime to records of
// failures and inspections, by maximum likelihood (Christer, 2002, 4.15).
//
// [FitPlant] and [FitComponent] each fit several variants of their model, and [Best]
// chooses among them. The likelihoods of a plant and of a component are of the
// same data, in the same units and with every constant, so they can be compared.
package delayfit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Kind says what happened.
type Kind string

// The kinds of event.
const (
	Inspection Kind = "inspection"
	Failure    Kind = "failure"
	Renewal    Kind = "renewal" // a new unit starts, at age 0 and with no defect
)

// Unrecorded is the value of [Event.Found] where the finding is not known.
const Unrecorded = -1

// Event is one thing that happened to an asset.
type Event struct {
	Time float64
	Kind Kind
	// Found counts the defects that an inspection found and put right.
	Found int
}

// Count is a number of failures known only to lie in (Start, End].
type Count struct {
	Start, End float64
	Failures   int
}

// History is the record of one asset, watched over (Start, End].
type History struct {
	Start, End float64
	// Events are in order of time. Those up to Start tell only the state in which
	// the watch began; with no renewal among them, the asset's age is unknown.
	Events []Event
	// Counts are for a plant only.
	Counts []Count
}

// Log is the record of assets that are alike.
type Log struct {
	Histories []History
	// Resolution is the step to which times were cut: a day for dates, or 0. Each
	// event is then taken to be at the middle of its step, and a failure's chance
	// is that of the whole step (4.12).
	Resolution float64
}

// split returns the events up to the start of the watch, and those after it.
func (h *History) split() (before, watched []Event) {
	i := sort.Search(len(h.Events), func(i int) bool { return h.Events[i].Time > h.Start })
	return h.Events[:i], h.Events[i:]
}

func (h *History) validate() error {
	if !numeric.Finite(h.End-h.Start) || h.End < h.Start {
		return fmt.Errorf("it is watched from %g to %g", h.Start, h.End)
	}
	last := math.Inf(-1)
	for i, e := range h.Events {
		if !numeric.Finite(e.Time) || e.Time < last || e.Time > h.End {
			return fmt.Errorf("event %d, at %g, is out of order or after the end", i, e.Time)
		}
		if last = e.Time; e.Kind != Inspection && e.Kind != Failure && e.Kind != Renewal || e.Found < Unrecorded {
			return fmt.Errorf("event %d has an unknown kind or a negative finding", i)
		}
	}
	for i, c := range h.Counts {
		if !(h.Start <= c.Start && c.Start < c.End && c.End <= h.End) || c.Failures < 0 {
			return fmt.Errorf("count %d is negative, or its period is empty or outside the watch", i)
		}
	}
	return nil
}

// moment is all that happened to an asset at one time.
type moment struct {
	time     float64
	failures int
	// found adds up the inspections' findings; it is Unrecorded if none has one.
	found              int
	inspected, renewed bool
}

// nextMoment takes the first moment off some events.
func nextMoment(events []Event) (m moment, rest []Event) {
	m = moment{time: events[0].Time, found: Unrecorded}
	for ; len(events) > 0 && events[0].Time == m.time; events = events[1:] {
		switch e := events[0]; e.Kind {
		case Failure:
			m.failures++
		case Renewal:
			m.renewed = true
		case Inspection:
			if m.inspected = true; e.Found != Unrecorded {
				m.found = max(m.found, 0) + e.Found
			}
		}
	}
	return m, events
}

// census sums up a log, for first guesses.
type census struct {
	failures, finds, inspections, recorded, renewals float64
	exposure, longest                                float64
	// gap is the median time between inspections.
	gap float64
}

func (l *Log) census() (c census, err error) {
	if !(l.Resolution >= 0) || math.IsInf(l.Resolution, 1) {
		return c, errors.New("the resolution must be 0 or positive")
	}
	var gaps []float64
	for i := range l.Histories {
		h := &l.Histories[i]
		if err := h.validate(); err != nil {
			return c, fmt.Errorf("history %d: %w", i, err)
		}
		c.exposure, c.longest = c.exposure+h.End-h.Start, max(c.longest, h.End-h.Start)
		for _, count := range h.Counts {
			c.failures += float64(count.Failures)
		}
		last := h.Start
		for _, events := h.split(); len(events) > 0; {
			var m moment
			m, events = nextMoment(events)
			if c.add(m); m.inspected {
				gaps, last = append(gaps, m.time-last), m.time
			}
		}
	}
	if c.gap = c.longest; len(gaps) > 0 {
		slices.Sort(gaps)
		c.gap = gaps[len(gaps)/2]
	}
	return c, nil
}

func (c *census) add(m moment) {
	c.failures += float64(m.failures)
	if m.renewed {
		c.renewals++
	}
	if m.inspected {
		c.inspections++
	}
	if m.found != Unrecorded {
		c.recorded, c.finds = c.recorded+1, c.finds+float64(m.found)
	}
}

// guess returns a rough rate of defects, and a rough mean delay.
func (c *census) guess() (rate, delay float64) {
	failures, finds := c.failures+0.5, 0.5*c.failures+0.5
	if c.recorded > 0 {
		finds = (c.finds + 0.5) * c.inspections / c.recorded
	}
	// With an exponential delay, the odds of a find run from delay/gap to twice that.
	return (failures + finds) / c.exposure, c.gap * finds / failures * (failures + 0.6*finds) / (failures + finds)
}
