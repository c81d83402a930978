package replacement

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// MinimalRepair replaces a unit at every multiple of an interval T, and repairs
// failures without changing its age (Barlow and Hunter, 1960). Its cost rate is
// [Repair·H(T) + Preventive]/T, where H is the cumulative hazard; in discrete time,
// the sum of each period's chance of failure.
type MinimalRepair struct {
	Life life.Distribution
	// Preventive is the cost of a replacement, and Repair that of a repair.
	Preventive, Repair float64
	// Period is 0 for continuous time.
	Period float64
}

// Curve returns the rates at each interval. With no replacement, the failure rate
// is the limit of the hazard, which may be 0 or +Inf.
func (p MinimalRepair) Curve() Curve {
	if !inRange(p.Life, p.Preventive, p.Repair, p.Period) {
		return unpriced
	}
	repairs := func(t float64) float64 { return -p.Life.LogSurvival(t) }
	limit := policymath.FinalHazard(p.Life)
	if p.Period > 0 {
		median := p.Life.Quantile(0.5)
		chance := func(start float64) float64 {
			if p.Period < 1e-5*start && start < 1e3*median { // the difference below would cancel
				return -math.Expm1(-p.Period * life.Hazard(p.Life, start+p.Period/2))
			}
			return renewal.Fails(p.Life.LogSurvival(start+p.Period), p.Life.LogSurvival(start))
		}
		repairs = policymath.PeriodSum(p.Life, p.Period, chance, func(a, b float64) float64 {
			return numeric.Gauss(48).Integrate(func(u float64) float64 { return math.Exp(u) * chance(math.Exp(u)) }, math.Log(a), math.Log(b))
		})
		limit = -math.Expm1(-limit*p.Period) / p.Period
	}
	return checked(p.Period, func(interval float64) Rates {
		r := Rates{Failures: limit}
		if !math.IsInf(interval, 1) {
			r = Rates{Failures: repairs(interval) / interval, Preventive: 1 / interval, Reliability: life.Survival(p.Life, interval)}
		}
		if r.Cost = p.Preventive * r.Preventive; p.Repair > 0 {
			r.Cost += p.Repair * r.Failures
		}
		return r
	})
}

// Best returns the interval of least cost.
func (p MinimalRepair) Best() Optimum { return best(p.Curve(), p.Life, p.Period) }
