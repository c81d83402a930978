// Package flehinger solves Flehinger's (1962) general model of one position in a
// system, whose unit is replaced by a new one when it fails or when a policy
// removes it, and gives her four policies, with the closed form of check-outs for
// an exponential life.
//
// Each preventive removal starts the policy's clock afresh, so the time between
// two is a renewal cycle. The cycle is solved on a grid, with failures placed at
// the middles of its cells, and several grids are extrapolated to a step of 0.
package flehinger

import (
	"errors"
	"math"
)

// Removals gives A(x:y) and B(x:y) for a unit fitted at a time y on the policy's
// clock: the chances that by time x it has gone preventively, or by failure. It
// is called with rising x in short steps, over which it may integrate.
type Removals func(x float64) (preventive, failure float64)

// Model is a policy acting on a kind of unit.
type Model struct {
	// Fitted starts a unit at y. Only one that follows a preventive removal has y = 0.
	Fitted func(y float64) Removals
	// Period is positive if A can jump at its multiples. B never jumps.
	Period float64
	// Repeats reports that units fitted a whole number of periods apart, after 0,
	// fare alike. With no period, all of them do.
	Repeats bool
	// Scale is a time over which A and B change smoothly.
	Scale float64
}

// Question holds the times of interest: counts are over (0, Time], and
// reliability over (From, From + Window].
type Question struct{ Time, From, Window float64 }

// Answer describes a position that starts with a new unit.
type Answer struct {
	Failures, Preventive, Reliability float64
	// LimitReliability is for a window that starts late: where every cycle is a whole
	// number of periods, at From plus many periods.
	LimitReliability float64
	// CycleLength and CycleFailures are means between two preventive removals.
	CycleLength, CycleFailures float64
	// FailureVariance and PreventiveVariance are the long-run slopes of the
	// variances of the counts.
	FailureVariance, PreventiveVariance float64
}

func (a *Answer) fields() [8]*float64 {
	return [...]*float64{
		&a.Failures, &a.Preventive, &a.Reliability, &a.LimitReliability,
		&a.CycleLength, &a.CycleFailures, &a.FailureVariance, &a.PreventiveVariance,
	}
}

// mostWork bounds the arithmetic on one grid, to a second or two.
const mostWork = 5e8

// errTooLong reports a problem that would need too large a grid.
var errTooLong = errors.New("the times asked about, or the time between preventive removals, are too long beside the interval and the life")

// Solve answers a question. For smooth laws, and times that are round fractions of
// the period, it is good to about seven digits, and otherwise to about four.
func (m Model) Solve(q Question) (Answer, error) {
	step := m.Scale / 8
	if m.Period > 0 {
		step = m.Period / (4 * math.Ceil(m.Period/step/4))
	} else if span := m.commonSpan(q); span > 0 {
		step = span / math.Ceil(span/step)
	}
	var levels []Answer
	for work := 0.0; len(levels) < 3 || work < 5e6 && len(levels) < 6; step /= 2 {
		level, spent, err := m.onGrid(q, step)
		if err != nil && len(levels) >= 3 {
			break
		} else if err != nil || len(levels) == 0 && spent > mostWork/10 {
			return Answer{}, errTooLong
		}
		levels, work = append(levels, level), spent
	}
	best := extrapolate(levels[max(len(levels)-4, 0):])
	best.Reliability, best.LimitReliability = min(best.Reliability, 1), min(best.LimitReliability, 1)
	return best, nil
}

// extrapolate removes the errors in the step's square, cube and so on from answers
// on steps that halve. It overwrites them.
func extrapolate(levels []Answer) Answer {
	for gain := 4.0; len(levels) > 1; gain, levels = 2*gain, levels[:len(levels)-1] {
		for l := range levels[1:] {
			finer := levels[l+1].fields()
			for i, x := range levels[l].fields() {
				*x = max((gain**finer[i]-*x)/(gain-1), 0)
			}
		}
	}
	return levels[0]
}

// commonSpan returns a time, not far below the scale, of which the question's
// times are all multiples; or 0 if there is none.
func (m Model) commonSpan(q Question) float64 {
	span := q.Time
	for _, other := range [...]float64{q.From, q.Window} {
		for other > 1e-9*m.Scale {
			span, other = other, math.Abs(math.Remainder(span, other))
		}
	}
	if span < m.Scale/16 {
		return 0
	}
	return span
}

// place returns the node at or before a time, and the share of a step beyond it.
func place(t, step float64) (node int, share float64) {
	whole, share := math.Modf(t/step + 1e-9)
	if share < 1e-8 {
		share = 0
	}
	return int(whole), share
}

func (m Model) onGrid(q Question, step float64) (a Answer, work float64, err error) {
	if !(max(q.Time, q.From+q.Window)/step < 40000 && m.Period/step < 4000) {
		return a, 0, errTooLong
	}
	end, endShare := place(q.Time, step)
	from, fromShare := place(q.From, step)
	to, toShare := place(q.From+q.Window, step)
	c := newCycle(m, step, [3]int{max(to-from-1, 0), to - from, to - from + 1})
	if err := c.run(); err != nil {
		return a, 0, err
	}
	a = c.moments()
	starts := c.ends.renewals(max(end, from) + 1)
	a.Preventive = starts.upTo(end, endShare) - 1
	a.Failures = starts.convolve(c.failures).upTo(end, endShare)
	for late, lateShare := range [...]float64{1 - fromShare, fromShare} {
		for longer, longerShare := range [...]float64{1 - toShare, toShare} {
			now, limit := c.reliability(starts, from+late, 1+longer-late, a.CycleLength)
			a.Reliability += lateShare * longerShare * now
			a.LimitReliability += lateShare * longerShare * limit
		}
	}
	return a, c.work + float64(end*end), nil
}
