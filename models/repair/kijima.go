package repair

import (
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Kijima is a unit that each repair makes younger (Kijima, 1989). Between repairs
// it has the hazard of its Life at its virtual age. A service changes nothing.
type Kijima struct {
	Life life.Distribution
	// Effect is the share of age that a repair removes, from 0 (minimal repair) to
	// 1 (renewal). Kijima's degree of repair is 1 − Effect.
	Effect float64
	// WholeAge chooses model II, in which that is a share of the whole virtual age.
	// In model I it is a share of the age gained since the last repair.
	WholeAge bool
}

// Path implements [Model]. Repairs at one instant are one repair.
func (k Kijima) Path(repairs, _ []float64) Intensity {
	if k.Life == nil {
		return undefined
	}
	path := newPath(repairmath.Hazard{Of: k.Life}, len(repairs))
	var now repairmath.Repaired
	for _, age := range repairs {
		if age == now.Age {
			continue
		}
		now = repairmath.Kijima(k).Repair(now, age)
		next := path.last()
		next.start, next.virtual = now.Age, now.Virtual
		path.add(next)
	}
	return path
}

// Forecast implements [Model]. For a new unit the mean is the g-renewal function.
// The solution is quick and coarse. Where the hazard rises, the mean is good to
// about 1% up to 64 failures, and to a few percent past that, where the variance
// errs high. Where the hazard falls steeply, the mean can be out by a tenth.
func (k Kijima) Forecast(unit Record, horizons []float64) []Outlook {
	if k.Life == nil || !(k.Effect >= 0 && k.Effect <= 1) || unit.Validate() != nil {
		return Minimal{}.Forecast(unit, horizons)
	}
	outlooks, longest := poissonOutlooks(k.Path(unit.Failures, nil), unit.End, horizons), 0.0
	for i, horizon := range horizons {
		if numeric.Finite(outlooks[i].Failures) {
			longest = max(longest, horizon)
		}
	}
	if k.Effect == 0 || longest == 0 {
		return outlooks
	}
	count := repairmath.Kijima(k).Count(unit.Failures, unit.End, longest)
	for i, horizon := range horizons {
		if o := &outlooks[i]; numeric.Finite(o.Failures) {
			o.Failures, o.Variance = count(horizon)
		}
	}
	return outlooks
}
