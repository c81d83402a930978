// Package christer holds the side results of Christer's (2002) delay-time analysis
// that the families and the catalogue share: the share of breakdowns, stops, a finite
// life, the age of the defects found, and the fit to engineers' judgement.
package christer

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// WithStops turns rates in operating time into rates on the calendar, where each
// event stops the asset for so long. Christer counts only the inspection's stop for
// a plant (4.2 and 4.3), and every stop for a component (4.5).
func WithStops(r delaytime.Rates, downtime delaytime.Prices) delaytime.Rates {
	running := 1 / (1 + r.Total(downtime))
	return delaytime.Rates{
		Failures: running * r.Failures, Finds: running * r.Finds,
		Replacements: running * r.Replacements, Inspections: running * r.Inspections,
	}
}

// BreakdownShare returns b(T), the share of defects that end as failures.
func BreakdownShare(p delaytime.Plant, interval float64) float64 {
	p.DemandInterval = 0
	r := p.Rates(interval)
	return r.Failures / (r.Failures + r.Finds)
}

// Stretch returns the factor by which every delay must be lengthened for a share
// of defects to end as failures at this interval (4.12). It is +Inf if the share
// is not above ZeroDelay, and 0 if it is 1.
func Stretch(p delaytime.Plant, interval, share float64) float64 {
	switch {
	case share <= p.ZeroDelay:
		return math.Inf(1)
	case share >= 1:
		return 0
	}
	// Longer delays act as a shorter interval does.
	basic := delaytime.Plant{DefectRate: 1, Delay: p.Delay, ZeroDelay: p.ZeroDelay, Detection: p.Detection}
	return interval / numeric.RisingRoot(func(t float64) float64 { return BreakdownShare(basic, t) - share }, p.Delay.Quantile(0.5))
}

// FoundAge returns the mean age of a defect when an inspection finds it, in the
// steady state with no opportunistic inspection. It prices a repair whose cost grows
// over the delay (4.10).
func FoundAge(p delaytime.Plant, interval float64) float64 {
	p.Opportunistic, p.DemandInterval = false, 0
	finds := p.Rates(interval).Finds * interval
	if finds == 0 {
		return 0
	}
	// The defects that have been missed m times are from m to m + 1 intervals old.
	aged, missed, longest := 0.0, 1.0, p.Delay.Quantile(1-1e-9)
	for m := 0.0; m < delaymath.MaxInspections; m++ {
		lo, hi := m*interval, (m+1)*interval
		term := missed * numeric.Integrate(func(age float64) float64 {
			rate := p.DefectRate
			if p.SurgeRate > 0 {
				rate += p.SurgeRate * math.Exp((age-hi)/p.SurgeScale)
			}
			return rate * age * life.Survival(p.Delay, age)
		}, lo, numeric.Clamp(longest, lo, hi), hi)
		aged += term
		if missed *= 1 - p.Detection; missed == 0 || !(term > 1e-9*aged) {
			break
		}
	}
	return p.Detection * (1 - p.ZeroDelay) * aged / finds
}

// RatesFromNew returns the average rates over a new plant's first stretch of
// running (4.7). No inspection is made at its very end.
func RatesFromNew(p delaytime.Plant, interval, horizon float64) delaytime.Rates {
	const many = 2000
	if horizon > many*interval { // the start no longer counts, and only the mean defect rate does
		arrivals, _, _ := delaymath.Convolved(p.Growth, 0, horizon)
		p.DefectRate *= arrivals / horizon
		return p.Rates(interval)
	}
	o := p.Forecast([]delaytime.PlantState{{Due: interval}}, interval, []float64{horizon * (1 - 1e-10)})[0][0]
	return delaytime.Rates{Failures: o.Failures / horizon, Finds: o.Finds / horizon, Inspections: o.Inspections / horizon}
}
