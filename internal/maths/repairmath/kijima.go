package repairmath

import (
	"math"
	"sync"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Kijima has the fields of repair.Kijima, which converts to it.
type Kijima struct {
	Life     life.Distribution
	Effect   float64
	WholeAge bool
}

// Repaired is a unit just after a repair at a real Age, which left it at a Virtual
// one. The zero value is a new unit.
type Repaired struct{ Age, Virtual float64 }

func (r Repaired) ageAt(age float64) float64 { return r.Virtual + (age - r.Age) }

// Repair returns the unit after its next repair. Repairs at one instant are one repair.
func (k Kijima) Repair(last Repaired, age float64) Repaired {
	switch {
	case age == last.Age:
		return last
	case k.WholeAge:
		return Repaired{age, (1 - k.Effect) * last.ageAt(age)}
	}
	return Repaired{age, last.Virtual + (1-k.Effect)*(age-last.Age)}
}

// Count returns the mean and variance of the number of failures from now to any
// time up to a horizon, for a unit of some age with these repairs behind it. For a
// new unit the mean is the g-renewal function. The solution is quick and coarse.
// Where the hazard rises, the mean is good to about 1% up to 64 failures, and to a
// few percent past that, where the variance errs high. Where the hazard falls
// steeply, the mean can be out by a tenth.
func (k Kijima) Count(repairs []float64, age, horizon float64) func(t float64) (mean, variance float64) {
	var now Repaired
	for _, at := range repairs {
		now = k.Repair(now, at)
	}
	settled := k.settledBy(now.ageAt(age), horizon)
	count := k.refined(now, age, min(horizon, settled))
	return func(t float64) (mean, variance float64) {
		if t <= settled {
			return count(t)
		}
		mean, variance = count(settled)
		halfMean, halfVariance := count(settled / 2)
		halves := 2 * (t/settled - 1)
		return mean + halves*(mean-halfMean), variance + halves*max(variance-halfVariance, 0)
	}
}

// settledBy returns a time from which the rate of failures is steady, if that is within
// the horizon. Under model II the age hovers where repairs remove what time adds.
func (k Kijima) settledBy(virtual, horizon float64) float64 {
	// excess is positive at ages from which repairs pull back three times as fast.
	excess := func(age float64) float64 { return k.Effect*age*life.Hazard(k.Life, age) - 3 }
	if !k.WholeAge || !(excess(horizon/6) > 0) {
		return math.Inf(1)
	}
	return virtual + 6*max(numeric.RisingRoot(excess, horizon/6), k.Life.Quantile(0.5))
}

// refined solves up to a horizon. Times far short of a long one get a finer grid.
func (k Kijima) refined(now Repaired, age, horizon float64) func(t float64) (mean, variance float64) {
	far := k.solve(now, age, horizon)
	if lives := horizon / k.Life.Quantile(0.5); !(lives > 100) || math.IsInf(lives, 1) {
		return far
	}
	near := sync.OnceValue(func() func(float64) (float64, float64) { return k.refined(now, age, horizon/16) })
	return func(t float64) (mean, variance float64) {
		if t > 0 && t < horizon/16 {
			return near()(t)
		}
		return far(t)
	}
}

func (k Kijima) solve(now Repaired, age, horizon float64) func(t float64) (mean, variance float64) {
	virtual, lives := now.ageAt(age), horizon/k.Life.Quantile(0.5)
	lived := k.Life.LogSurvival(virtual)
	minimal := func(t float64) float64 { return lived - k.Life.LogSurvival(virtual+t) }
	if !(lives > 0) || !numeric.Finite(horizon) {
		return func(t float64) (float64, float64) { return minimal(t), minimal(t) }
	}
	grid := renewal.Grid{N: int(max(numeric.Clamp(lives*(4+lives), 6, 64), min(3*lives, 240)))}
	grid.Step = horizon / float64(grid.N)
	var means, pairs []float64
	if k.WholeAge {
		grid.Step = max(grid.Step, virtual/300)
		means, pairs = renewal.KijimaII(k.Life, 1-k.Effect, virtual, grid)
	} else {
		means, pairs = renewal.KijimaI(k.Life, 1-k.Effect, now.Virtual, virtual).Solve(grid)
	}
	// The mean's ratio to that of minimal repair is smooth, even near age 0.
	logRatio := renewal.Curve{Step: grid.Step, Values: make([]float64, grid.N+1)}
	dispersion := renewal.Curve{Step: grid.Step, Values: make([]float64, grid.N+1)}
	for i, mean := range means {
		if dispersion.Values[i] = 1; mean > 1e-9 {
			logRatio.Values[i] = math.Log(mean / minimal(float64(i)*grid.Step))
			dispersion.Values[i] = 1 + pairs[i]/mean - mean
		}
		// Repairs that hold failures back make them more regular than Poisson ones.
		if logRatio.Values[i] < 0 || k.Effect == 0 {
			dispersion.Values[i] = min(dispersion.Values[i], 1)
		}
	}
	return func(t float64) (mean, variance float64) {
		mean = minimal(t) * math.Exp(logRatio.At(t))
		return mean, mean * max(dispersion.At(t), 0)
	}
}
