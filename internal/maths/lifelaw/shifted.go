package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Shifted is a life that cannot end before age Shift, and then follows Of.
type Shifted struct {
	Of    life.Distribution
	Shift float64 // 0 or more
}

// LogSurvival implements [life.Distribution].
func (d Shifted) LogSurvival(t float64) float64 {
	return d.Of.LogSurvival(t - d.Shift)
}

// LogDensity implements [life.Distribution].
func (d Shifted) LogDensity(t float64) float64 {
	return d.Of.LogDensity(t - d.Shift)
}

// Quantile implements [life.Distribution].
func (d Shifted) Quantile(p float64) float64 {
	return d.Shift + d.Of.Quantile(p)
}

// LimitedMean implements [life.Distribution].
func (d Shifted) LimitedMean(t float64) float64 {
	return math.Min(max(t, 0), d.Shift) + d.Of.LimitedMean(t-d.Shift)
}

func (d Shifted) variance() float64 {
	return Variance(d.Of)
}
