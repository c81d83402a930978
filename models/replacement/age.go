package replacement

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Age replaces a unit when it fails or reaches an age T (Barlow and Hunter, 1960).
// Its cost rate is [Failure·F(T) + Preventive·S(T)] / ∫₀ᵀS.
type Age struct {
	Life life.Distribution
	// Preventive and Failure are the costs of the two kinds of replacement.
	Preventive, Failure float64
	// Discount, if positive, values a cost at time t by exp(−Discount·t). The cost
	// rate is then the steady outlay of equal worth: divide it by Discount for the
	// present value of all costs, from a new unit.
	Discount float64
	// Period is 0 for continuous time.
	Period float64
}

// Curve returns the rates at each replacement age.
func (p Age) Curve() Curve {
	length, discounted := uptime(p.Life, 0, p.Period), uptime(p.Life, p.Discount, p.Period)
	return func(age float64) Rates {
		age = whole(age, p.Period)
		fails, lasts := outcome(p.Life, age)
		cycle := length(age)
		r := Rates{Failures: fails / cycle, Preventive: lasts / cycle, Reliability: lasts}
		if p.Discount > 0 {
			cycle, lasts = discounted(age), lasts*math.Exp(-p.Discount*age)
			fails = numeric.Clamp(1-lasts-p.Discount*cycle, 0, fails)
		}
		r.Cost = (p.Failure*fails + p.Preventive*lasts) / cycle
		return r
	}
}

// Best returns the age of least cost.
func (p Age) Best() Optimum { return best(p.Curve(), p.Life, p.Period) }

// RandomAge replaces a unit when it fails or reaches an age that is drawn afresh for
// each unit (Flehinger, 1962). With G the survival function of that age, a cycle
// lasts ∫G·S, and ends as planned with chance ∫S·|dG|.
type RandomAge struct {
	Life life.Distribution
	// Preventive and Failure are the costs of the two kinds of replacement.
	Preventive, Failure float64
	// Ages is the law of the planned age at an interval of 1, which an interval
	// stretches; the rates are then good to about three digits. If it is nil, chances
	// to replace come as a Poisson process, and the interval is their mean spacing.
	Ages life.Distribution
}

// Curve returns the rates at each interval.
func (p RandomAge) Curve() Curve {
	ages, weights := p.rule()
	return func(interval float64) Rates {
		if math.IsInf(interval, 1) {
			mean := life.Mean(p.Life)
			return Rates{Cost: p.Failure / mean, Failures: 1 / mean}
		}
		if p.Ages == nil {
			cycle := uptime(p.Life, 1/interval, 0)(math.Inf(1))
			return p.rates(cycle, max(0, 1-cycle/interval))
		}
		// Both are means over the planned age: of E min(life, age), and of F(age).
		var cycle, fails float64
		for i, age := range ages {
			cycle += weights[i] * p.Life.LimitedMean(interval*age)
			fails += weights[i] * life.CDF(p.Life, interval*age)
		}
		return p.rates(cycle, min(fails, 1))
	}
}

// rule returns a quadrature rule for the planned age, finer in the tails.
func (p RandomAge) rule() (ages, weights []float64) {
	if p.Ages == nil {
		return nil, nil
	}
	cuts, gauss := []float64{0, 0.01, 0.1, 0.25, 0.4, 0.55, 0.7, 0.82, 0.91, 0.97, 0.995, 0.9997, 1}, numeric.Gauss(4)
	for i, low := range cuts[:len(cuts)-1] {
		for k, u := range gauss.Nodes {
			width := cuts[i+1] - low
			ages, weights = append(ages, p.Ages.Quantile(low+u*width)), append(weights, width*gauss.Weights[k])
		}
	}
	return ages, weights
}

func (p RandomAge) rates(cycle, fails float64) Rates {
	r := Rates{Failures: fails / cycle, Preventive: (1 - fails) / cycle, Reliability: 1 - fails}
	r.Cost = p.Failure*r.Failures + p.Preventive*r.Preventive
	return r
}

// Best returns the interval of least cost.
func (p RandomAge) Best() Optimum { return best(p.Curve(), p.Life, 0) }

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

// Curve returns the rates at each age T. Failures counts repairs too.
func (p RepairThenReplace) Curve() Curve {
	repairsOnly := MinimalRepair{Life: p.Life, Preventive: p.Preventive, Repair: p.Repair}.Curve()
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
func (p RepairThenReplace) Best() Optimum { return best(p.Curve(), p.Life, 0) }

// BestPair returns the t of least cost with its best T, whatever RepairUntil is.
func (p RepairThenReplace) BestPair() (repairUntil float64, o Optimum) {
	at := func(t float64) Optimum {
		p.RepairUntil = t
		return p.Best()
	}
	always := MinimalRepair{Life: p.Life, Preventive: p.Preventive, Repair: p.Repair}.Best()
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
