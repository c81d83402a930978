package degradation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Unit is what is known of a unit now.
type Unit struct {
	// Chances holds the chance of each grade and then, optionally, of a failure
	// that has not been put right, which is counted as one of those to come.
	// They sum to 1, and any that are left off the end are 0.
	Chances []float64
	// Due is the time to its next inspection: at once if it is not positive.
	Due float64
}

// Outlook is what a position can expect from now up to and including a horizon.
type Outlook struct {
	Tally
	// Variance is that of the number of failures, and FailureProbability the chance of
	// at least one.
	Variance, FailureProbability float64
	// Chances holds the chance of each grade at the horizon, then of being failed.
	Chances []float64
}

// mostSteps bounds the work of a forecast. Past it, inspections are so close
// together that spacing them out changes nothing but their number.
const mostSteps = 20000

// Forecast returns an outlook for each unit and each finite horizon.
//
// It is exact for a single interval that keeps its dates. Several intervals, or
// random ones, are shared between the two nearest multiples of a short step; and
// an inspection that is booked is kept after a failure, whatever Restart says.
func (p *Process) Forecast(policy Policy, units []Unit, horizons []float64) [][]Outlook {
	outlooks := make([][]Outlook, len(units))
	if len(horizons) == 0 {
		return outlooks
	}
	var l *ledger
	if p.valid && policy.valid() && allFrom(0, horizons) {
		l = newLedger(&p.chain, &policy, slices.Max(horizons))
	}
	for i, unit := range units {
		if l != nil && len(unit.Chances) <= p.states && !math.IsNaN(unit.Due) && math.Abs(floats.Sum(unit.Chances)-1) < 1e-6 {
			outlooks[i] = l.follow(unit, horizons)
			continue
		}
		for range horizons {
			nan := math.NaN()
			outlooks[i] = append(outlooks[i], Outlook{unknownTally(), nan, nan, slices.Repeat([]float64{nan}, p.states)})
		}
	}
	return outlooks
}

// ledger carries a unit forward as one row of numbers, on which both wear and
// inspections act linearly. With N the failures so far, the row holds, for each
// state: its chance; the mean of N on it; and its chance with N = 0. Then come
// the running totals.
type ledger struct {
	chain  *Chain
	policy *Policy
	states int
	flow   markov.Flow
	// Inspections fall on multiples of step from the first. Each stands for crowd.
	step, crowd float64
	hops        []hop
	reach       int       // the longest hop, plus 1
	waiting     []float64 // a ring of the rows that reach each coming step
	booked      []float64 // a row for each interval, just after an inspection
	part        []float64
}

// The running totals.
const (
	pairs      = iota // the mean of N(N − 1)
	undetected        // the time spent failed
	preventive
	inspections
	totals
)

// hop is one way from an inspection that booked an interval to the next.
type hop struct {
	interval, steps int
	chance          float64
	wear            []float64
}

func (l *ledger) width() int { return 3*l.states + totals }

func newLedger(c *Chain, policy *Policy, horizon float64) *ledger {
	n := len(c.Failure) + 1
	l := &ledger{chain: c, policy: policy, states: n, crowd: 1}
	width, afterFailure := l.width(), 0
	q := make([]float64, width*width)
	if policy.Hidden {
		afterFailure = n - 1
		q[afterFailure*width+3*n+undetected] = 1
	}
	grademath.Chain(*c).AddRates(q, width, 0, afterFailure)
	grademath.Chain(*c).AddRates(q, width, n, afterFailure)
	grademath.Chain(*c).AddRates(q, width, 2*n, -1)
	for i, rate := range c.Failure {
		q[i*width+n+afterFailure] = rate
		q[(n+i)*width+3*n+pairs] = 2 * rate
	}
	l.flow.Reset(q, width)
	if len(policy.Intervals) > 0 {
		l.plan(horizon)
	}
	l.waiting, l.booked = make([]float64, l.reach*width), make([]float64, len(policy.Intervals)*width)
	l.part = make([]float64, width)
	return l
}

// plan lays the policy's intervals on a lattice.
func (l *ledger) plan(horizon float64) {
	intervals := l.policy.Intervals
	if l.step = slices.Min(intervals); len(intervals) > 1 || len(l.policy.Spread) > 0 {
		l.step = max(l.step, intervals[0]/16) / 4
	}
	l.crowd = max(1, horizon/l.step/mostSteps)
	beyond := math.Floor(horizon/(l.step*l.crowd)) + 2
	for i, interval := range intervals {
		for _, gap := range l.policy.gaps() {
			steps, share := math.Modf(numeric.Clamp(interval*gap.Multiple/l.step, 1, beyond))
			l.addHop(hop{interval: i, steps: int(steps), chance: gap.Chance * (1 - share)})
			l.addHop(hop{interval: i, steps: int(steps) + 1, chance: gap.Chance * share})
		}
	}
	l.step *= l.crowd
}

func (l *ledger) addHop(h hop) {
	if h.chance == 0 {
		return
	}
	width := l.width()
	h.wear = make([]float64, width*width)
	for i := range width {
		row := h.wear[i*width : (i+1)*width]
		row[i] = h.chance
		l.flow.Advance(row, float64(h.steps)*l.step*l.crowd)
	}
	l.hops, l.reach = append(l.hops, h), max(l.reach, h.steps+1)
}

// start returns a unit's row now.
func (l *ledger) start(row []float64, u Unit) {
	n := l.states
	copy(row[:n], u.Chances)
	copy(row[2*n:3*n-1], u.Chances)
	if failed := row[n-1]; l.policy.Hidden {
		row[2*n-1] = failed
	} else {
		row[0], row[n], row[n-1] = row[0]+failed, failed, 0
	}
}

func (l *ledger) follow(u Unit, horizons []float64) []Outlook {
	width, due := l.width(), max(u.Due, 0)
	if len(l.hops) == 0 {
		due = math.Inf(1)
	}
	rows := make([]float64, (len(horizons)+1)*width)
	now, last := rows[len(horizons)*width:], slices.Max(horizons)
	l.start(now, u)
	for h, horizon := range horizons {
		if horizon < due {
			l.addWorn(rows[h*width:(h+1)*width], 1, now, horizon)
		}
	}
	if due <= last {
		clear(l.waiting)
		l.addWorn(l.waiting[:width], 1, now, due)
		for k := range int(numeric.Floor((last-due)/l.step)) + 1 {
			l.visit(k, due, horizons, rows)
		}
	}
	outlooks := make([]Outlook, len(horizons))
	for h := range outlooks {
		outlooks[h] = l.read(rows[h*width : (h+1)*width])
	}
	return outlooks
}

// visit inspects what has reached the k-th step, and passes it on: to the step of
// its next inspection, and to the row of any horizon that comes sooner.
func (l *ledger) visit(k int, due float64, horizons, rows []float64) {
	width := l.width()
	arrived := l.waiting[k%l.reach*width:][:width]
	if floats.Sum(arrived) == 0 {
		return
	}
	l.inspect(arrived)
	clear(arrived)
	for _, hop := range l.hops {
		row := l.booked[hop.interval*width:][:width]
		markov.AddProduct(l.waiting[(k+hop.steps)%l.reach*width:][:width], row, hop.wear)
		for h, horizon := range horizons {
			if final := int(numeric.Floor((horizon - due) / l.step)); horizon >= due && k <= final && final < k+hop.steps {
				l.addWorn(rows[h*width:(h+1)*width], hop.chance, row, max(horizon-due-float64(k)*l.step, 0))
			}
		}
	}
}

// inspect divides a row among the intervals that its inspection books.
func (l *ledger) inspect(row []float64) {
	n, width := l.states, l.width()
	clear(l.booked)
	sums := l.booked[3*n : width]
	copy(sums, row[3*n:])
	for state := range n {
		sums[inspections] += row[state] * l.crowd
		l.policy.outcomes(l.chain, state, func(chance float64, after, interval int, replaced bool) {
			for block := 0; block < 3*n; block += n {
				l.booked[interval*width+block+after] += chance * row[block+state]
			}
			if replaced {
				sums[preventive] += chance * row[state]
			}
		})
	}
}

// addWorn adds a share of a row, as it will be after a time, to dst.
func (l *ledger) addWorn(dst []float64, share float64, row []float64, t float64) {
	copy(l.part, row)
	l.flow.Advance(l.part, t)
	floats.AddScaled(dst, share, l.part)
}

func (l *ledger) read(row []float64) Outlook {
	n := l.states
	mean, sums := floats.Sum(row[n:2*n]), row[3*n:]
	return Outlook{
		Tally:              Tally{mean, sums[preventive], sums[inspections], sums[undetected]},
		Variance:           max(sums[pairs]+mean-mean*mean, 0),
		FailureProbability: max(1-floats.Sum(row[2*n:3*n]), 0),
		Chances:            row[:n:n],
	}
}
