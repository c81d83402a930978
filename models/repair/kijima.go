package repair

import (
	"math"
	"sync"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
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
func (k Kijima) Path(repairs, _ []float64) Path {
	path := newPath(Hazard{k.Life}, len(repairs))
	for _, age := range repairs {
		next := path.last()
		if age == next.start {
			continue
		}
		if k.WholeAge {
			next.virtual = (1 - k.Effect) * next.ageAt(age)
		} else {
			next.virtual += (1 - k.Effect) * (age - next.start)
		}
		next.start = age
		path.add(next)
	}
	return path
}

// Forecast returns the mean and variance of the number of failures from now to any
// time up to a horizon, for a unit of some age with these repairs behind it. For a
// new unit the mean is the g-renewal function. The solution is quick and coarse.
// Where the hazard rises, the mean is good to about 1% up to 64 failures, and to a
// few percent past that, where the variance errs high. Where the hazard falls
// steeply, the mean can be out by a tenth.
func (k Kijima) Forecast(repairs []float64, age, horizon float64) func(t float64) (mean, variance float64) {
	now := k.Path(repairs, nil).last()
	settled := k.settledBy(now.ageAt(age), horizon)
	count := k.count(now, age, min(horizon, settled))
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

// count solves up to a horizon. Times far short of a long one get a finer grid.
func (k Kijima) count(now piece, age, horizon float64) func(t float64) (mean, variance float64) {
	far := k.solve(now, age, horizon)
	if lives := horizon / k.Life.Quantile(0.5); !(lives > 100) || math.IsInf(lives, 1) {
		return far
	}
	near := sync.OnceValue(func() func(float64) (float64, float64) { return k.count(now, age, horizon/16) })
	return func(t float64) (mean, variance float64) {
		if t > 0 && t < horizon/16 {
			return near()(t)
		}
		return far(t)
	}
}

func (k Kijima) solve(now piece, age, horizon float64) func(t float64) (mean, variance float64) {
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
		means, pairs = renewal.KijimaI(k.Life, 1-k.Effect, now.virtual, virtual).Solve(grid)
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
