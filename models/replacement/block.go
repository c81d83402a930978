package replacement

import (
	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Block replaces a unit at every multiple of an interval T, and whenever it fails
// (Barlow and Proschan, 1965). Its cost rate is [Failure·M(T) + Preventive]/T,
// where M is the renewal function, worked out to about seven digits.
type Block struct {
	Life life.Distribution
	// Preventive and Failure are the costs of the two kinds of replacement.
	Preventive, Failure float64
	// Period is 0 for continuous time.
	Period float64
}

// Curve returns the rates at each interval.
func (p Block) Curve() Curve {
	if !inRange(p.Life, p.Preventive, p.Failure, p.Period) {
		return unpriced
	}
	failures := policymath.BlockFailures(p.Life, p.Period, policymath.Fine)
	return checked(p.Period, func(interval float64) Rates {
		_, lasts := policymath.Outcome(p.Life, interval)
		r := Rates{Failures: failures(interval), Preventive: 1 / interval, Reliability: lasts}
		r.Cost = p.Failure*r.Failures + p.Preventive*r.Preventive
		return r
	})
}

// Best returns the interval of least cost.
func (p Block) Best() Optimum { return best(p.Curve(), p.Life, p.Period) }
