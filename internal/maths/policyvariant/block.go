package policyvariant

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

// QuickBlock is block replacement with its renewal function worked out to about 0.5%,
// which is soon enough to price every draw of a fit.
type QuickBlock replacement.Block

// Curve returns the rates at each interval.
func (p QuickBlock) Curve() Curve {
	failures := policymath.BlockFailures(p.Life, p.Period, policymath.Quick)
	return func(interval float64) Rates {
		interval = policymath.Whole(interval, p.Period)
		_, lasts := policymath.Outcome(p.Life, interval)
		r := Rates{Failures: failures(interval), Preventive: 1 / interval, Reliability: lasts}
		r.Cost = p.Failure*r.Failures + p.Preventive*r.Preventive
		return r
	}
}

// BlockIdle replaces a unit at every multiple of an interval T and at no other
// time, so a failed one stands idle (Osaki, 2002, section 3.2). Its cost rate is
// [Downtime·∫₀ᵀF + Failure·F(T) + Preventive]/T.
type BlockIdle struct {
	Life life.Distribution
	// Preventive is the cost of a replacement, Downtime that of each time unit
	// idle, and Failure whatever else a failure costs.
	Preventive, Downtime, Failure float64
	// Period is 0 for continuous time.
	Period float64
}

// Curve returns the rates at each interval.
func (p BlockIdle) Curve() Curve {
	up := policymath.Uptime(p.Life, 0, p.Period)
	return func(interval float64) Rates {
		if math.IsInf(interval, 1) {
			return Rates{Cost: p.Downtime, Idle: 1}
		}
		interval = policymath.Whole(interval, p.Period)
		fails, lasts := policymath.Outcome(p.Life, interval)
		r := Rates{Failures: fails / interval, Preventive: 1 / interval, Idle: max(0, 1-up(interval)/interval), Reliability: lasts}
		r.Cost = p.Downtime*r.Idle + p.Failure*r.Failures + p.Preventive*r.Preventive
		return r
	}
}

// Best returns the interval of least cost.
func (p BlockIdle) Best() replacement.Optimum { return best(p.Curve(), p.Life, p.Period) }
