package life

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
)

// Residual is the life that remains to a unit that has reached Age. Its [Mean]
// is the mean remaining life.
type Residual struct {
	Of  Distribution
	Age float64 // 0 or more
}

// LogSurvival implements [Distribution].
func (d Residual) LogSurvival(t float64) float64 {
	return d.Of.LogSurvival(d.Age+max(t, 0)) - d.Of.LogSurvival(d.Age)
}

// LogDensity implements [Distribution].
func (d Residual) LogDensity(t float64) float64 {
	if t < 0 {
		return math.Inf(-1)
	}
	return d.Of.LogDensity(d.Age+t) - d.Of.LogSurvival(d.Age)
}

// Quantile implements [Distribution].
func (d Residual) Quantile(p float64) float64 {
	guess := d.Of.Quantile(0.5)
	if !(guess > 0) {
		guess = 1
	}
	return lifemath.Quantile(d, p, guess)
}

// LimitedMean implements [Distribution].
func (d Residual) LimitedMean(t float64) float64 {
	alive := Survival(d.Of, d.Age)
	if alive < 1e-6 { // the difference below would cancel
		return lifemath.LimitedMean(d, t)
	}
	return (d.Of.LimitedMean(d.Age+max(t, 0)) - d.Of.LimitedMean(d.Age)) / alive
}
