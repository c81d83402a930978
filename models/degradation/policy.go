package degradation

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/grademath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Policy says when to inspect and what to replace. Work takes no time.
type Policy struct {
	// Intervals holds the time to the next inspection after each grade is seen.
	// They are positive and finite; the last stands for all worse grades, and the
	// first for a new unit. With none, the unit is never inspected.
	Intervals []float64
	// Limit is the best grade at which a unit is replaced, or 0 for none.
	Limit int
	// Spread, if set, makes each interval random (Mine and Kawai, 1976).
	Spread []Gap
	// Restart counts the interval afresh after a failure (Osaki, 2002, §8.4).
	// Otherwise inspections keep their dates (Flehinger, 1962).
	Restart bool
	// Hidden leaves a failed unit in place until the next inspection. Otherwise it
	// is replaced at once.
	Hidden bool
}

// Gap is one outcome of a random interval: a positive multiple of the planned
// one, and its chance. The chances sum to 1.
type Gap struct{ Multiple, Chance float64 }

func (p *Policy) valid() bool {
	total := 0.0
	for _, gap := range p.Spread {
		if total += gap.Chance; !(gap.Multiple > 0 && gap.Chance >= 0) || !numeric.Finite(gap.Multiple) {
			return false
		}
	}
	return (len(p.Spread) == 0 || math.Abs(total-1) < 1e-6) && p.Limit >= 0 && allFrom(math.SmallestNonzeroFloat64, p.Intervals)
}

func (p *Policy) gaps() []Gap {
	if len(p.Spread) == 0 {
		return []Gap{{1, 1}}
	}
	return p.Spread
}

// outcomes calls visit for each thing that an inspection can do with a unit in a
// state, counted from 0: the state that it leaves, and the index of the interval
// that it books.
func (p *Policy) outcomes(c *Chain, state int, visit func(chance float64, after, interval int, preventive bool)) {
	grades := len(c.Failure)
	if state == grades {
		visit(1, 0, 0, false)
		return
	}
	for seen := max(state, 1); seen <= min(state+2, grades); seen++ {
		switch chance := grademath.Chain(*c).Reports(state+1, seen); {
		case chance == 0:
		case p.Limit > 0 && seen >= p.Limit:
			visit(chance, 0, 0, true)
		default:
			visit(chance, state, min(seen, len(p.Intervals))-1, false)
		}
	}
}

// Tally counts what happens to one position and the units that fill it.
type Tally struct {
	Failures, Preventive, Inspections float64
	// Undetected is the time spent with a hidden failure.
	Undetected float64
}

func unknownTally() Tally {
	nan := math.NaN()
	return Tally{nan, nan, nan, nan}
}

// leg is the passage from one inspection to the next.
type leg struct {
	interval float64
	renewing bool
	spread   []Gap
	// ends holds the chance of each last state from each first, and stay the mean
	// time spent in each.
	ends, stay []float64
}

// leg returns the leg of a policy's i-th interval. The last is remembered, since
// a search changes one interval, or the limit, at a time.
func (p *Process) leg(policy *Policy, i int) *leg {
	size := p.states * p.states
	for len(p.legs) <= i {
		p.legs = append(p.legs, leg{ends: make([]float64, size), stay: make([]float64, size)})
	}
	l, t, renewing := &p.legs[i], policy.Intervals[i], !policy.Hidden && !policy.Restart
	if l.interval == t && l.renewing == renewing && slices.Equal(l.spread, policy.Spread) {
		return l
	}
	l.interval, l.renewing, l.spread = t, renewing, append(l.spread[:0], policy.Spread...)
	clear(l.ends)
	clear(l.stay)
	ends, stay := p.room[:size], p.room[size:2*size]
	for _, gap := range policy.gaps() {
		p.flow(renewing).Integral(ends, stay, t*gap.Multiple)
		for at := range ends {
			l.ends[at] += gap.Chance * ends[at]
			l.stay[at] += gap.Chance * stay[at]
		}
	}
	return l
}

// Rates returns what a policy brings for each time unit in the long run.
//
// The state in which each leg ends is a Markov chain. Its visits between two
// returns to the first grade weigh the counts and lengths of the legs.
func (p *Process) Rates(policy Policy) Tally {
	if !p.valid || !policy.valid() {
		return unknownTally()
	}
	if len(policy.Intervals) == 0 {
		return p.neglected(policy.Hidden)
	}
	n, failed := p.states, p.states-1
	room := p.room[2*n*n:]
	clear(room)
	moves, exits, visits := room[:n*n], room[n*n:n*n+n], room[n*n+n:]
	for state := range n {
		row := moves[state*n : (state+1)*n]
		policy.outcomes(&p.chain, state, func(chance float64, after, interval int, _ bool) {
			for to, reach := range p.leg(&policy, interval).ends[after*n : (after+1)*n] {
				row[to] += chance * reach
			}
		})
		exits[state], row[0] = row[0], 0
	}
	visits[0] = 1
	markov.Occupy(visits, moves, exits)

	var sum Tally
	length := 0.0
	for state, count := range visits {
		if state < failed || policy.Hidden {
			sum.Inspections += count
		}
		policy.outcomes(&p.chain, state, func(chance float64, after, interval int, preventive bool) {
			stay, weight := p.legs[interval].stay[after*n:(after+1)*n], count*chance
			for grade, rate := range p.chain.Failure {
				sum.Failures += weight * stay[grade] * rate
				length += weight * stay[grade]
			}
			if policy.Hidden {
				sum.Undetected += weight * stay[failed]
			}
			if preventive {
				sum.Preventive += weight
			}
		})
	}
	length += sum.Undetected
	return Tally{sum.Failures / length, sum.Preventive / length, sum.Inspections / length, sum.Undetected / length}
}

// neglected is the long run with no inspections.
func (p *Process) neglected(hidden bool) Tally {
	life := p.chain.MeanLife(1)
	if hidden && !math.IsInf(life, 1) {
		return Tally{Undetected: 1}
	}
	return Tally{Failures: 1 / life}
}

// BestInterval returns the one interval, for every grade, at which an objective of a
// policy's long-run rates is least. The policy's own intervals are not read. The result
// is +Inf where inspection does not pay, 0 where it is free, and NaN if a new unit may
// never fail.
func (p *Process) BestInterval(policy Policy, objective func(Tally) float64) float64 {
	policy.Intervals = nil
	life, never := p.chain.MeanLife(1), objective(p.Rates(policy))
	if !numeric.Finite(life) || math.IsNaN(never) {
		return math.NaN()
	}
	policy.Intervals = make([]float64, 1)
	// The scan is fine, since the cost can ripple as the interval grows.
	best, _ := numeric.BestInterval(func(interval float64) float64 {
		policy.Intervals[0] = interval
		return objective(p.Rates(policy))
	}, numeric.Search{Lo: life / 1000, Hi: 10 * life, Never: never, PerDecade: 40})
	return best
}
