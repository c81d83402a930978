package delaytime

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/delaymath"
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
	// Detection is the chance that an inspection finds a defect, in (0, 1].
	Detection float64
	// Opportunistic makes each failure an inspection too. It needs an exponential
	// delay and no surge; otherwise the results are NaN.
	Opportunistic bool
	// DemandInterval, if positive, is the time between the demands at which
	// failures show. Each is then fixed with probability FixChance, and otherwise
	// shows again at the next demand, until an inspection (4.16, roll changes).
	DemandInterval, FixChance float64
}

// At returns the plant with its defect rate held at that of an age.
func (p Plant) At(age float64) Plant {
	p.DefectRate, p.Growth = p.DefectRate*math.Exp(p.Growth*age), 0
	return p
}

// Rates returns the steady state under inspection every interval, which is +Inf
// for none. The defect rate is that of age 0: see [Plant.At].
func (p Plant) Rates(interval float64) Rates {
	p.Growth = 0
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

// BreakdownShare returns b(T), the share of defects that end as failures.
func (p Plant) BreakdownShare(interval float64) float64 {
	p.DemandInterval = 0
	r := p.Rates(interval)
	return r.Failures / (r.Failures + r.Finds)
}

// Stretch returns the factor by which every delay must be lengthened for a share
// of defects to end as failures at this interval (4.12). It is +Inf if the share
// is not above ZeroDelay, and 0 if it is 1.
func (p Plant) Stretch(interval, share float64) float64 {
	switch {
	case share <= p.ZeroDelay:
		return math.Inf(1)
	case share >= 1:
		return 0
	}
	// Longer delays act as a shorter interval does.
	basic := Plant{DefectRate: 1, Delay: p.Delay, ZeroDelay: p.ZeroDelay, Detection: p.Detection}
	return interval / numeric.RisingRoot(func(t float64) float64 { return basic.BreakdownShare(t) - share }, p.Delay.Quantile(0.5))
}

// FailuresAfter returns the failures expected in the steady state within a time
// of an inspection, if no other comes first. Repeats and opportunistic
// inspections are left out.
func (p Plant) FailuresAfter(interval, time float64) float64 {
	p.Growth = 0
	return max(p.arrivals(span{0, time, true}, 0)-p.steadyStock(interval, time)+p.steadyStock(interval, 0), 0)
}

// FoundAge returns the mean age of a defect when an inspection finds it, in the
// steady state. It prices a repair whose cost grows over the delay (4.10).
func (p Plant) FoundAge(interval float64) float64 {
	p.Growth = 0
	var found, aged float64
	missed := 1.0
	for m := 1.0; m <= maxInspections; m++ {
		period, at := span{0, interval, true}, m*interval
		term := missed * p.integrate(period, 0, at, func(x float64) float64 { return x * life.Survival(p.Delay, x) })
		found += missed * p.survivors(period, 0, at)
		aged += (1 - p.ZeroDelay) * term
		if missed *= 1 - p.Detection; missed == 0 || !(term > 1e-9*aged) {
			break
		}
	}
	if found == 0 {
		return 0
	}
	return aged / found
}

// showings returns how many times a failure shows, on average.
func (p *Plant) showings(interval float64) float64 {
	switch {
	case p.DemandInterval <= 0:
		return 1
	case math.IsInf(interval, 1):
		return 1 / p.FixChance
	}
	fresh, repeats, unfixed := p.FailuresAfter(interval, interval), 0.0, 1-p.FixChance
	for k := 1.0; k*p.DemandInterval < interval && unfixed > 1e-9 && k < maxInspections; k++ {
		repeats += unfixed * p.FailuresAfter(interval, interval-k*p.DemandInterval)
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
		left = p.integrate(s, age, at, func(x float64) float64 { return life.Survival(p.Delay, x) })
	}
	return (1 - p.ZeroDelay) * left
}

// integrate returns the integral over a span of the defect rate times a function
// of the defect's age at a later time.
func (p *Plant) integrate(s span, age, at float64, of func(x float64) float64) float64 {
	lo, hi := at-s.to, at-s.from
	return numeric.Integrate(func(x float64) float64 {
		rate := p.DefectRate * math.Exp(p.Growth*(age+at-x))
		if p.surging(s) {
			rate += p.SurgeRate * math.Exp((x-hi)/p.SurgeScale)
		}
		return rate * of(x)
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
