package repair

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Model says how a unit's intensity answers to the work done on it.
type Model interface {
	// Path returns the intensity of a unit that was repaired and serviced at these
	// rising ages, and at no others. At the instant of a job, it gives what held just
	// before it.
	Path(repairs, services []float64) Intensity
	// Forecast returns an outlook for each finite horizon, counted from the End of
	// a unit's record, if no planned work is done.
	Forecast(unit Record, horizons []float64) []Outlook
}

// Outlook is what a unit is expected to do within a horizon.
type Outlook struct {
	// Failures and Variance are the mean and variance of the number of failures,
	// and FailureProbability the chance of at least one.
	Failures, Variance, FailureProbability float64
}

// undefined is the intensity of a model that lacks one, or of an impossible record.
var undefined Intensity = repairmath.Homogeneous(math.NaN())

// poissonOutlooks returns the outlooks of a unit that stays on a path from an age.
func poissonOutlooks(path Intensity, age float64, horizons []float64) []Outlook {
	outlooks, start := make([]Outlook, len(horizons)), path.Mean(age)
	for i, horizon := range horizons {
		mean := math.NaN()
		if horizon >= 0 && numeric.Finite(horizon) {
			mean = path.Mean(age+horizon) - start
		}
		outlooks[i] = Outlook{Failures: mean, Variance: mean, FailureProbability: -math.Expm1(-mean)}
	}
	return outlooks
}
