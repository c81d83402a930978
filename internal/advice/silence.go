package advice

import (
	"cmp"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// A log has fallen silent if its last gap is so many times any of at least so many
// before it, and so large a share of the whole. With events at random, that happens
// to one log in a thousand at most.
const (
	silentTimes = 4
	silentGaps  = 10
	silentShare = 0.05
)

// mark is a day on which something was logged, or on which assets came or left.
type mark struct {
	day     float64
	entered int
}

// silence returns the days for which a dated cohort has logged nothing, if that is too
// long to be chance, and otherwise 0. It needs no model, since a fit can explain a
// broken feed away as assets that have stopped wearing. Gaps are in asset-days, so a
// fleet that has shrunk may have longer ones.
func silence(c *ingest.Cohort) float64 {
	end, last, whole := math.Inf(-1), math.Inf(-1), 0.0
	for i := range c.Histories {
		h := &c.Histories[i]
		if h.EndDate.IsZero() || !(h.UnitsPerDay > 0) || len(h.Periods) > 0 {
			return 0
		}
		if work := logged(h); len(work) > 0 {
			last = max(last, dayOf(h, work[len(work)-1].Time))
		}
		end, whole = max(end, dayOf(h, h.End)), whole+(h.End-h.Start)/h.UnitsPerDay
	}
	tail := 0.0
	for i := range c.Histories {
		h := &c.Histories[i]
		tail += max(dayOf(h, h.End)-max(last, dayOf(h, h.Start)), 0)
	}
	if !(tail > silentShare*whole) {
		return 0
	}
	if gaps := gapsOf(c); len(gaps) < silentGaps || tail <= silentTimes*slices.Max(gaps) {
		return 0
	}
	return end - last
}

// logged returns a history's watched events, without the retirement that ends it.
func logged(h *ingest.History) []ingest.Event {
	events := family.Watched(h)
	if n := len(events); n > 0 && events[n-1].Kind == ingest.Retire {
		return events[:n-1]
	}
	return events
}

// dayOf puts a time of a history on the calendar. For a meter it is approximate.
func dayOf(h *ingest.History, time float64) float64 {
	return float64(h.EndDate.Unix())/cell.Day - (h.End-time)/h.UnitsPerDay
}

// gapsOf returns the asset-days before each instant at which something was logged.
func gapsOf(c *ingest.Cohort) (gaps []float64) {
	var marks []mark
	for i := range c.Histories {
		h := &c.Histories[i]
		marks = append(marks, mark{dayOf(h, h.Start), 1}, mark{dayOf(h, h.End), -1})
		for _, e := range logged(h) {
			marks = append(marks, mark{day: dayOf(h, e.Time)})
		}
	}
	slices.SortFunc(marks, func(a, b mark) int { return cmp.Compare(a.day, b.day) })
	gap, watched := 0.0, 0
	for i, m := range marks {
		if i > 0 {
			gap += float64(watched) * (m.day - marks[i-1].day)
		}
		if watched += m.entered; m.entered == 0 && gap > 0 {
			gaps, gap = append(gaps, gap), 0
		}
	}
	return gaps
}

func (c *Case) silenceWords() string {
	return "nothing has been logged for it in the last " + plain.Span(plain.Significant(c.silent, 2), "day") + ", far longer than ever before"
}

const silenceRemedy = "If its records have stopped, mend the source; if its assets have gone, log their retirement."
