package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Makeham is the Gompertz-Makeham life, with hazard Base + Rate·exp(Growth·t).
type Makeham struct {
	Base         float64 // 0 or more
	Rate, Growth float64 // above 0
}

// LogSurvival implements [life.Distribution].
func (d Makeham) LogSurvival(t float64) float64 {
	if math.IsInf(t, 1) {
		return -t
	}
	t = max(t, 0)
	return -d.Base*t - d.Rate*math.Expm1(d.Growth*t)/d.Growth
}

// LogDensity implements [life.Distribution].
func (d Makeham) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	return numeric.LogAddExp(math.Log(d.Base), math.Log(d.Rate)+d.Growth*t) + d.LogSurvival(t)
}

// Quantile implements [life.Distribution].
func (d Makeham) Quantile(p float64) float64 {
	return lifemath.Quantile(d, p, 1/(d.Base+d.Rate+d.Growth))
}

// LimitedMean implements [life.Distribution].
func (d Makeham) LimitedMean(t float64) float64 {
	return lifemath.LimitedMean(d, t)
}
