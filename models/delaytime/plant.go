package delaytime

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Plant is equipment in which defects arise as a Poisson process, at the rate
//
//	DefectRate·exp(Growth·age) + SurgeRate·exp(−x/SurgeScale)
//
// where x is the time since the last inspection (Christer, 2002, 4.4 to 4.9).
type Plant struct {
	DefectRate float64 // above 0
	Growth     float64 // 0 for a steady rate
	// SurgeRate is the extra rate of defects just after an inspection, and
	// SurgeScale the time in which it falls by a factor e.
	SurgeRate, SurgeScale float64
	// Delay is the law of the delay, for the defects that have one. ZeroDelay is
	// the share that have none.
	Delay     life.Distribution
	ZeroDelay float64
	// Detection is the chance that an inspection finds a defect: 1 if it never
	// misses, and 0 if it always does.
	Detection float64
	// Opportunistic makes each failure an inspection too. It needs an exponential
	// delay, and neither a surge nor a DemandInterval.
	Opportunistic bool
	// DemandInterval, if positive, is the time between the demands at which
	// failures show. Each is then fixed with probability FixChance, and otherwise
	// shows again at the next demand, until an inspection (4.16, roll changes).
	DemandInterval, FixChance float64
}

func (p *Plant) valid() bool {
	return p.Delay != nil && p.DefectRate >= 0 && isChance(p.ZeroDelay) && isChance(p.Detection) &&
		(p.SurgeRate == 0 || p.SurgeRate > 0 && p.SurgeScale > 0) &&
		(p.DemandInterval == 0 || p.DemandInterval > 0 && isChance(p.FixChance) && !p.Opportunistic)
}

// At returns the plant with its defect rate held at that of an age.
func (p Plant) At(age float64) Plant {
	p.DefectRate, p.Growth = p.DefectRate*math.Exp(p.Growth*age), 0
	return p
}

// Rates returns the steady state under inspection every interval, which is +Inf
// for none. The defect rate is that of age 0: see [Plant.At].
func (p Plant) Rates(interval float64) Rates {
	if p.Growth = 0; !p.valid() || !(interval > 0) {
		return unknownRates()
	}
	if p.Opportunistic {
		return p.opportunisticRates(interval)
	}
	if math.IsInf(interval, 1) {
		return Rates{Failures: p.DefectRate * p.showings(interval)}
	}
	finds := p.Detection * p.steadyStock(interval, interval)
	failures := max(p.arrivals(span{0, interval, true}, 0)-finds, 0)
	return Rates{Failures: failures * p.showings(interval) / interval, Finds: finds / interval, Inspections: 1 / interval}
}

// failuresAfter returns the failures expected in the steady state within a time
// of an inspection, if no other comes first. Repeats and opportunistic
// inspections are left out.
func (p Plant) failuresAfter(interval, time float64) float64 {
	p.Growth = 0
	return max(p.arrivals(span{0, time, true}, 0)-p.steadyStock(interval, time)+p.steadyStock(interval, 0), 0)
}

// BestInterval returns the interval at which an objective of the steady state is
// least. It is +Inf where inspection does not pay, 0 where it is free, and NaN where
// the delay is too extreme to work with.
func (p Plant) BestInterval(objective func(Rates) float64) float64 {
	cost := func(interval float64) float64 { return objective(p.Rates(interval)) }
	never := cost(math.Inf(1))
	if !p.valid() || math.IsNaN(never) {
		return math.NaN()
	}
	delay := p.Delay.Quantile(0.5)
	if !(delay > 0) || !numeric.Finite(50*delay) {
		return math.NaN()
	}
	best, _ := numeric.BestInterval(cost, numeric.Search{Lo: delay / 20, Hi: 50 * delay, Never: never, PerDecade: 40})
	return best
}

// showings returns how many times a failure shows, on average.
func (p *Plant) showings(interval float64) float64 {
	switch {
	case p.DemandInterval <= 0:
		return 1
	case math.IsInf(interval, 1):
		return 1 / p.FixChance
	}
	fresh, repeats, unfixed := p.failuresAfter(interval, interval), 0.0, 1-p.FixChance
	for k := 1.0; k*p.DemandInterval < interval && unfixed > 1e-9 && k < maxInspections; k++ {
		repeats += unfixed * p.failuresAfter(interval, interval-k*p.DemandInterval)
		unfixed *= 1 - p.FixChance
	}
	if repeats == 0 {
		return 1
	}
	return 1 + repeats/fresh
}

// span is a stretch with no inspection inside it; raised if it began with one.
type span struct {
	from, to float64
	raised   bool
}

func (p *Plant) surging(s span) bool { return s.raised && p.SurgeRate > 0 }

// arrivals returns the defects expected in a span. The age is that at time 0.
func (p *Plant) arrivals(s span, age float64) float64 { return p.decayed(s, age, 0) }

// decayed returns what is left at a span's end of its arrivals, if they fail at
// a constant rate.
func (p *Plant) decayed(s span, age, decay float64) float64 {
	left, _, _ := delaymath.Convolved(p.Growth, decay, s.to-s.from)
	left *= p.DefectRate * math.Exp(p.Growth*(age+s.from))
	if p.surging(s) {
		extra, _, _ := delaymath.Convolved(-1/p.SurgeScale, decay, s.to-s.from)
		left += p.SurgeRate * extra
	}
	return left
}

// survivors returns how many of a span's defects have not failed by a later time.
func (p *Plant) survivors(s span, age, at float64) float64 {
	var left float64
	if d, memoryless := p.Delay.(life.Exponential); memoryless {
		left = p.decayed(s, age, d.Rate) * math.Exp(-d.Rate*(at-s.to))
	} else if p.Growth == 0 && !p.surging(s) {
		left = p.DefectRate * (p.Delay.LimitedMean(at-s.from) - p.Delay.LimitedMean(at-s.to))
	} else {
		left = p.integrate(s, age, at)
	}
	return (1 - p.ZeroDelay) * left
}

// integrate returns the integral over a span of the defect rate times the chance
// that a defect lasts to a later time.
func (p *Plant) integrate(s span, age, at float64) float64 {
	lo, hi := at-s.to, at-s.from
	return numeric.Integrate(func(x float64) float64 {
		rate := p.DefectRate * math.Exp(p.Growth*(age+at-x))
		if p.surging(s) {
			rate += p.SurgeRate * math.Exp((x-hi)/p.SurgeScale)
		}
		return rate * life.Survival(p.Delay, x)
	}, lo, numeric.Clamp(p.Delay.Quantile(1-1e-9), lo, hi), hi)
}

// steadyStock returns the defects present at a time after an inspection, in the
// steady state.
func (p *Plant) steadyStock(interval, time float64) float64 {
	stock, miss := p.survivors(span{0, time, true}, 0, time), 1-p.Detection
	period := span{-interval, 0, true}
	if d, memoryless := p.Delay.(life.Exponential); memoryless {
		return stock + miss*p.survivors(period, 0, time)/(1-miss*math.Exp(-d.Rate*interval))
	}
	for m, missed := 0.0, miss; m < maxInspections && missed > 0; m, missed = m+1, missed*miss {
		term := missed * p.survivors(period, 0, time+m*interval)
		if stock += term; !(term > negligible*stock) {
			break
		}
	}
	return stock
}
