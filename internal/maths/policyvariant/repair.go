package policyvariant

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

// RepairThenReplace is the (t, T) policy (Tahara and Nishida, 1975). Failures
// before age t get a minimal repair; after it the unit is replaced on failing or
// at age T. With q = S(T)/S(t), the cost rate is
// [Repair·H(t) + Failure·(1 − q) + Preventive·q] / [t + ∫ₜᵀS/S(t)].
type RepairThenReplace struct {
	Life life.Distribution
	// Preventive and Failure are the costs of replacement, and Repair that of a
	// minimal repair.
	Preventive, Failure, Repair float64
	// RepairUntil is t, 0 or more. Where it is above T, it is taken as T.
	RepairUntil float64
}

func (p RepairThenReplace) repairsOnly() replacement.MinimalRepair {
	return replacement.MinimalRepair{Life: p.Life, Preventive: p.Preventive, Repair: p.Repair}
}

// Curve returns the rates at each age T. Failures counts repairs too.
func (p RepairThenReplace) Curve() Curve {
	repairsOnly := Lift(p.repairsOnly().Curve())
	repairs, rest := -p.Life.LogSurvival(p.RepairUntil), life.Residual{Of: p.Life, Age: p.RepairUntil}
	return func(age float64) Rates {
		if age <= p.RepairUntil {
			return repairsOnly(age)
		}
		fails, cycle := renewal.Fails(p.Life.LogSurvival(age), -repairs), p.RepairUntil+rest.LimitedMean(age-p.RepairUntil)
		return Rates{
			Cost:     (p.Repair*repairs + p.Failure*fails + p.Preventive*(1-fails)) / cycle,
			Failures: (repairs + fails) / cycle, Preventive: (1 - fails) / cycle,
			Reliability: life.Survival(p.Life, age),
		}
	}
}

// Best returns the age T of least cost, for the policy's own t.
func (p RepairThenReplace) Best() replacement.Optimum { return best(p.Curve(), p.Life, 0) }

// BestPair returns the t of least cost with its best T, whatever RepairUntil is.
func (p RepairThenReplace) BestPair() (repairUntil float64, o replacement.Optimum) {
	at := func(t float64) replacement.Optimum {
		p.RepairUntil = t
		return p.Best()
	}
	always := p.repairsOnly().Best()
	never, median := at(0), p.Life.Quantile(0.5)
	if !(median > 0 && numeric.Finite(median+never.Cost)) {
		return 0, never
	}
	search := numeric.Search{Lo: median / 30, Hi: 3 * median, Never: min(always.Cost, never.Cost), PerDecade: 6}
	t, _ := numeric.BestInterval(func(t float64) float64 { return at(t).Cost }, search)
	switch {
	case !math.IsInf(t, 1):
		return t, at(t)
	case always.Cost < never.Cost:
		return always.Interval, always
	}
	return 0, never
}
