package life

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Gamma has a density proportional to t^(Shape−1)·exp(−t/Scale). With a whole
// Shape it is the sum of that many exponential stages.
type Gamma struct {
	Shape, Scale float64 // above 0
}

// LogSurvival implements [Distribution].
func (d Gamma) LogSurvival(t float64) float64 {
	return numeric.LogGammaQ(d.Shape, t/d.Scale)
}

// LogDensity implements [Distribution].
func (d Gamma) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	x := t / d.Scale
	return powerLog(d.Shape-1, x) - x - numeric.LogGamma(d.Shape) - math.Log(d.Scale)
}

// Quantile implements [Distribution].
func (d Gamma) Quantile(p float64) float64 {
	return d.Scale * numeric.GammaQuantile(d.Shape, p)
}

// LimitedMean implements [Distribution].
func (d Gamma) LimitedMean(t float64) float64 {
	return d.Shape*d.Scale*numeric.GammaP(d.Shape+1, t/d.Scale) + lifemath.Beyond(d, max(t, 0))
}
