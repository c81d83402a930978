package delayfit

import (
	"cmp"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
)

// action is what a pass through a plant's record does at one time. Those at the
// same time are done in this order, so a failure at the instant of an inspection
// is taken to come just before it.
type action uint8

const (
	fail       action = iota // give a row the failure intensity
	closeCount               // add to a row the failures expected so far
	openCount                // take them from it
	inspect                  // give a row, if there is one, the finds expected
	renew
)

type step struct {
	time   float64
	row    int32 // −1 for none
	action action
}

// row is a Poisson observation. It adds count·ln(mean) to the log-likelihood, and
// takes off the mean if it is charged: a row inside the whole watch is not.
type row struct {
	count float64
	// before counts the failures at the demand before, each of which may repeat.
	before  float64
	charged bool
}

// record is a plant's history, laid out for the likelihood.
type record struct {
	steps []step
	rows  []row
	// old reports that it was not new at the start. Its age then is 0 if unknown.
	start, end, age float64
	old             bool
	// unrepeated counts the failures that did not show again at the next demand.
	unrepeated float64
}

func (r *record) addRow(o row) int32 {
	r.rows = append(r.rows, o)
	return int32(len(r.rows) - 1)
}

func (r *record) addCount(from, to float64, o row) {
	i := r.addRow(o)
	r.steps = append(r.steps, step{from, i, openCount}, step{to, i, closeCount})
}

// newRecord lays out a history, and returns the constant of its log-likelihood.
func newRecord(h *History, resolution float64, o *Options) (r record, constant float64) {
	before, watched := h.split()
	r = record{start: h.Start, end: h.End, old: true,
		steps: make([]step, 0, len(watched)+3), rows: make([]row, 0, len(watched)+1)}
	for _, e := range before {
		if e.Kind == Renewal {
			r.age, r.old = h.Start-e.Time, e.Time < h.Start
		}
	}
	if r.old && slices.ContainsFunc(before, func(e Event) bool {
		return e.Time == h.Start && (e.Kind == Inspection || e.Kind == Failure && o.Opportunistic)
	}) {
		r.steps = append(r.steps, step{h.Start, -1, inspect})
	}
	timed := len(h.Counts) == 0 || slices.ContainsFunc(watched, func(e Event) bool { return e.Kind == Failure })
	if timed {
		r.addCount(h.Start, h.End, row{charged: true})
	}
	for _, c := range h.Counts {
		r.addCount(c.Start, c.End, row{count: float64(c.Failures), charged: !timed})
		constant -= numeric.LogGamma(float64(c.Failures) + 1)
	}
	constant += r.addMoments(watched, resolution, o)
	slices.SortStableFunc(r.steps, func(a, b step) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		return int(a.action) - int(b.action)
	})
	return r, constant
}

func (r *record) addMoments(events []Event, resolution float64, o *Options) (constant float64) {
	first := len(r.rows)
	demands := demands{record: r, interval: max(o.DemandInterval, resolution), lag: resolution / 2, edge: r.start}
	for len(events) > 0 {
		var m moment
		m, events = nextMoment(events)
		switch failed := (row{count: float64(m.failures)}); {
		case m.failures == 0:
		case o.DemandInterval > 0:
			demands.fail(m.time, failed.count)
		case resolution > 0:
			r.addCount(max(m.time-resolution/2, r.start), min(m.time+resolution/2, r.end), failed)
		default:
			r.steps = append(r.steps, step{m.time, r.addRow(failed), fail})
		}
		switch {
		case m.found != Unrecorded:
			r.steps = append(r.steps, step{m.time, r.addRow(row{count: float64(m.found), charged: true}), inspect})
		case m.inspected:
			r.steps = append(r.steps, step{m.time, -1, inspect})
		case m.failures > 0 && o.Opportunistic:
			r.steps = append(r.steps, step{min(m.time+resolution/2, r.end), -1, inspect})
		}
		if m.renewed {
			r.steps = append(r.steps, step{m.time, -1, renew})
		}
		if m.inspected || m.renewed {
			demands.mend(m.time)
		}
	}
	demands.mend(r.end)
	for _, row := range r.rows[first:] {
		if row.count > 1 && (row.charged || resolution > 0 || o.DemandInterval > 0) {
			constant -= numeric.LogGamma(row.count + 1)
		}
	}
	return constant
}

// demands groups failures by the demand at which they showed.
type demands struct {
	record        *record
	interval, lag float64
	// last is the row of the latest demand with failures, at a time, and pending
	// their number, until maintenance mends them.
	last              int
	at, edge, pending float64
}

func (d *demands) fail(time, count float64) {
	r := d.record
	if d.pending > 0 && time-d.at < d.interval/2 {
		r.rows[d.last].count += count
		d.pending += count
		return
	}
	if time-d.at > 1.5*d.interval {
		d.mend(time)
	}
	to := min(time+d.lag, r.end)
	from := max(time+d.lag-d.interval, r.start)
	if d.edge < to {
		from = max(from, d.edge)
	}
	r.addCount(from, to, row{count: count, before: d.pending})
	d.last, d.at, d.edge, d.pending = len(r.rows)-1, time, to, count
}

// mend ends the chance of a repeat. If a demand came first, there was none.
func (d *demands) mend(time float64) {
	if time-d.at >= d.interval*(1-1e-9) {
		d.record.unrepeated += d.pending
	}
	d.pending = 0
}

func (r *record) state(backlog float64) delaytime.PlantState {
	s := delaytime.PlantState{Age: r.age + r.end - r.start, Watched: r.end - r.start}
	if r.old {
		s.Backlog = backlog
	}
	for _, st := range r.steps {
		switch ago := r.end - st.time; st.action {
		case inspect:
			s.Inspected = append(s.Inspected, ago)
		case renew:
			s = delaytime.PlantState{Age: ago, Watched: ago}
		}
	}
	s.Due = math.Inf(1)
	return s
}

// probe makes this record a copy of another's maintenance. Its first rows, one for
// each rising time, get the failures expected by then.
func (r *record) probe(of *record, times []float64) {
	steps, rows := r.steps[:0], append(r.rows[:0], make([]row, len(times))...)
	*r = *of
	r.steps, r.rows = steps, rows
	next := 0
	probeUpTo := func(time float64) {
		for ; next < len(times) && times[next] <= time; next++ {
			r.steps = append(r.steps, step{max(times[next], r.start), int32(next), closeCount})
		}
	}
	for _, s := range of.steps {
		if s.action != inspect && s.action != renew {
			continue
		}
		if probeUpTo(s.time); s.row >= 0 {
			s.row = r.addRow(of.rows[s.row])
		}
		r.steps = append(r.steps, s)
	}
	probeUpTo(math.Inf(1))
}
