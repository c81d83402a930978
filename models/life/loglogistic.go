package life

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// LogLogistic has S(t) = 1/(1 + (t/Scale)^Shape). Its mean is infinite unless
// Shape is above 1.
type LogLogistic struct {
	Shape, Scale float64 // above 0
}

// LogSurvival implements [Distribution].
func (d LogLogistic) LogSurvival(t float64) float64 {
	return -numeric.LogAddExp(0, d.Shape*math.Log(max(t, 0)/d.Scale))
}

// LogDensity implements [Distribution].
func (d LogLogistic) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	return math.Log(d.Shape/d.Scale) + powerLog(d.Shape-1, t/d.Scale) + 2*d.LogSurvival(t)
}

// Quantile implements [Distribution].
func (d LogLogistic) Quantile(p float64) float64 {
	return d.Scale * math.Pow(p/(1-p), 1/d.Shape)
}

// LimitedMean implements [Distribution].
func (d LogLogistic) LimitedMean(t float64) float64 {
	a, failed := 1/d.Shape, CDF(d, t)
	switch {
	case !(a > 0 && failed >= 0):
		return math.NaN()
	case failed < 1e-17:
		return max(t, 0)
	case a >= 1 && math.IsInf(t, 1):
		return t
	case a >= 1:
		return lifemath.LimitedMean(d, t)
	}
	mean := d.Scale * math.Pi * a / math.Sin(math.Pi*a)
	if failed > 0.5 {
		return mean * (1 - mathext.RegIncBeta(1-a, a, Survival(d, t)))
	}
	return mean * mathext.RegIncBeta(a, 1-a, failed)
}
