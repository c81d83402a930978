package replacement

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Block replaces a unit at every multiple of an interval T, and whenever it fails
// (Barlow and Proschan, 1965). Its cost rate is [Failure·M(T) + Preventive]/T,
// where M is the renewal function. A life that mixes fixed times needs a Period.
type Block struct {
	Life life.Distribution
	// Preventive and Failure are the costs of the two kinds of replacement.
	Preventive, Failure float64
	// Period is 0 for continuous time.
	Period float64
	// Quick works M out to about 0.5% instead of seven digits, much sooner.
	Quick bool
}

// Curve returns the rates at each interval.
func (p Block) Curve() Curve {
	mean := uptime(p.Life, 0, p.Period)(math.Inf(1))
	failures := p.renewals(mean)
	return func(interval float64) Rates {
		interval = whole(interval, p.Period)
		r := Rates{Failures: 1 / mean}
		if !math.IsInf(interval, 1) {
			r = Rates{Failures: failures(interval) / interval, Preventive: 1 / interval, Reliability: life.Survival(p.Life, interval)}
		}
		r.Cost = p.Failure*r.Failures + p.Preventive*r.Preventive
		return r
	}
}

// renewals returns the renewal function of a life of some mean.
func (p Block) renewals(mean float64) func(t float64) float64 {
	d, most := p.Life, 4096.0
	if p.Quick {
		most = 512
	}
	reach := 6 * min(mean, p.Life.Quantile(0.99))
	if p.Period > 0 {
		if reach/p.Period < most {
			return discreteRenewals(d, p.Period, mean, int(min(most, 8*reach/p.Period))+1)
		}
		// With periods this short, a failure waits half of one for its replacement.
		d = lifelaw.Shifted{Of: d, Shift: p.Period / 2}
	}
	m := renewal.Table(d)
	if p.Quick {
		m = renewal.Quick(d, reach)
	}
	return func(t float64) float64 { return m(t + p.Period/2) }
}

// discreteRenewals sums the renewal sequence over n periods, and goes on at its
// long-run rate.
func discreteRenewals(d life.Distribution, period, mean float64, n int) func(t float64) float64 {
	chances := renewal.Discrete(renewal.Periods(d, period, n), n)
	sums := floats.CumSum(chances, chances)
	return func(t float64) float64 {
		if k := math.Round(t / period); k >= 0 && k <= float64(n) {
			return sums[int(k)]
		}
		return sums[n] + (t-float64(n)*period)/mean
	}
}

// Best returns the interval of least cost.
func (p Block) Best() Optimum { return best(p.Curve(), p.Life, p.Period) }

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
	up := uptime(p.Life, 0, p.Period)
	return func(interval float64) Rates {
		if math.IsInf(interval, 1) {
			return Rates{Cost: p.Downtime, Idle: 1}
		}
		interval = whole(interval, p.Period)
		fails, lasts := outcome(p.Life, interval)
		r := Rates{Failures: fails / interval, Preventive: 1 / interval, Idle: max(0, 1-up(interval)/interval), Reliability: lasts}
		r.Cost = p.Downtime*r.Idle + p.Failure*r.Failures + p.Preventive*r.Preventive
		return r
	}
}

// Best returns the interval of least cost.
func (p BlockIdle) Best() Optimum { return best(p.Curve(), p.Life, p.Period) }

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
	repairs := func(t float64) float64 { return -p.Life.LogSurvival(t) }
	limit := finalHazard(p.Life)
	if p.Period > 0 {
		median := p.Life.Quantile(0.5)
		chance := func(start float64) float64 {
			if p.Period < 1e-5*start && start < 1e3*median { // the difference below would cancel
				return -math.Expm1(-p.Period * life.Hazard(p.Life, start+p.Period/2))
			}
			return renewal.Fails(p.Life.LogSurvival(start+p.Period), p.Life.LogSurvival(start))
		}
		repairs = periodSum(p.Life, p.Period, chance, func(a, b float64) float64 {
			return numeric.Gauss(48).Integrate(func(u float64) float64 { return math.Exp(u) * chance(math.Exp(u)) }, math.Log(a), math.Log(b))
		})
		limit = -math.Expm1(-limit*p.Period) / p.Period
	}
	return func(interval float64) Rates {
		interval = whole(interval, p.Period)
		r := Rates{Failures: limit}
		if !math.IsInf(interval, 1) {
			r = Rates{Failures: repairs(interval) / interval, Preventive: 1 / interval, Reliability: life.Survival(p.Life, interval)}
		}
		if r.Cost = p.Preventive * r.Preventive; p.Repair > 0 {
			r.Cost += p.Repair * r.Failures
		}
		return r
	}
}

// finalHazard returns the limit of H(t)/t, from its values at two remote ages.
func finalHazard(d life.Distribution) float64 {
	far := 1e30 * d.Quantile(0.9)
	a, b := -d.LogSurvival(far)/far, -d.LogSurvival(1e30*far)/(1e30*far)
	switch {
	case b < a*(1-1e-9):
		return 0
	case b <= a*(1+1e-9):
		return b
	}
	return math.Inf(1)
}

// Best returns the interval of least cost.
func (p MinimalRepair) Best() Optimum { return best(p.Curve(), p.Life, p.Period) }
