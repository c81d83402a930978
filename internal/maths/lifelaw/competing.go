package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Competing is the life of a unit that fails by the first of several independent
// causes, each with a life of its own. Its hazard is the sum of theirs.
type Competing []life.Distribution

// LogSurvival implements [life.Distribution].
func (d Competing) LogSurvival(t float64) float64 {
	sum := 0.0
	for _, cause := range d {
		sum += cause.LogSurvival(t)
	}
	return sum
}

// LogDensity implements [life.Distribution].
func (d Competing) LogDensity(t float64) float64 {
	density, survival := math.Inf(-1), 0.0
	for _, cause := range d {
		own := cause.LogSurvival(t)
		density, survival = numeric.LogAddExp(density+own, survival+cause.LogDensity(t)), survival+own
	}
	return density
}

// Quantile implements [life.Distribution].
func (d Competing) Quantile(p float64) float64 {
	guess := math.MaxFloat64
	for _, cause := range d {
		guess = min(guess, cause.Quantile(p))
	}
	if guess == 0 {
		return 0
	}
	return lifemath.Quantile(d, p, guess)
}

// LimitedMean implements [life.Distribution].
func (d Competing) LimitedMean(t float64) float64 { return lifemath.LimitedMean(d, t) }

// Incidence returns the chance that the unit has failed by t, and from the i-th cause.
func (d Competing) Incidence(i int, t float64) float64 {
	// Over the cause's own quantiles the integrand is the others' survival: bounded
	// and falling, whatever the density does.
	others := append(append(Competing{}, d[:i]...), d[i+1:]...)
	points := lifemath.Landmarks(d, t)
	for j, age := range points {
		points[j] = life.CDF(d[i], age)
	}
	points[0] = 0
	return numeric.Integrate(func(p float64) float64 { return life.Survival(others, d[i].Quantile(p)) }, points...)
}
