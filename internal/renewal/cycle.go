package renewal

import (
	"math"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Tally is what one cycle has brought by some time. N is its number of failures.
type Tally struct {
	// Ended is the chance that the cycle is over, EndedClean that it is over with
	// no failure, and EndedFailures is E[N; it is over].
	Ended, EndedClean, EndedFailures float64
	// Failures is E N, Pairs is E N(N−1), and Failed is P(N > 0).
	Failures, Pairs, Failed float64
	// Planned is the expected number of planned jobs.
	Planned float64
	// Extra is any further cost that builds up smoothly, such as that of waiting.
	Extra float64
}

func (a Tally) plus(scale float64, b Tally) Tally {
	return Tally{
		a.Ended + scale*b.Ended, a.EndedClean + scale*b.EndedClean, a.EndedFailures + scale*b.EndedFailures,
		a.Failures + scale*b.Failures, a.Pairs + scale*b.Pairs, a.Failed + scale*b.Failed, a.Planned + scale*b.Planned,
		a.Extra + scale*b.Extra,
	}
}

// Cycle is the time from now to a unit's next renewal.
type Cycle struct {
	// By returns the tally at a time, less Jump. It is continuous.
	By func(t float64) Tally
	// Due is the time of a planned renewal, or +Inf, and Jump what it adds to the
	// tally. It brings no failure and no Extra of its own.
	Due  float64
	Jump Tally
}

// Unplanned returns the cycle of a unit of some age that is replaced on failing.
func Unplanned(d life.Distribution, age float64) Cycle {
	fails := Failing(d, age)
	return Cycle{Due: math.Inf(1), By: func(t float64) Tally {
		p := fails(t)
		return Tally{Ended: p, EndedFailures: p, Failures: p, Failed: p}
	}}
}

// Failing returns the chance that a unit of some age fails within a time.
func Failing(d life.Distribution, age float64) func(t float64) float64 {
	lived := 0.0 // for a new unit, a life of no length is a failure too
	if age > 0 {
		lived = d.LogSurvival(age)
	}
	return func(t float64) float64 {
		if t < 0 {
			return 0
		}
		return Fails(d.LogSurvival(age+t), lived)
	}
}

// Fails returns the chance of failing between two ages from the logarithms of
// their survival. A unit that has outlived its law fails at once.
func Fails(later, now float64) float64 {
	if math.IsInf(later, -1) {
		return 1
	}
	return -math.Expm1(min(later-now, 0))
}
