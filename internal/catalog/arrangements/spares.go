package arrangements

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type coldStandbyInput struct {
	Units   int         `yaml:"units" check:"required,positive,max=200" help:"units in all: the one at work and its spares"`
	Life    catalog.Law `yaml:"life" check:"required" help:"life of one unit at work"`
	Mission mission     `yaml:",inline"`
}

func coldStandby(in coldStandbyInput) (lifetime, error) {
	d, n := in.Life.Distribution, float64(in.Units)
	return newLifetime(inTurn(d, in.Units, in.Mission.Time), n*life.Mean(d), n*lifelaw.Variance(d)), nil
}

// inTurn returns the chance that the sum of some lives exceeds t.
func inTurn(d life.Distribution, units int, t float64) coherent.Chance {
	n := float64(units)
	switch d := d.(type) {
	case life.Exponential:
		return coherent.At(life.Gamma{Shape: n, Scale: 1 / d.Rate}, t)
	case life.Gamma:
		return coherent.At(life.Gamma{Shape: n * d.Shape, Scale: d.Scale}, t)
	case lifelaw.Normal:
		return coherent.At(lifelaw.Normal{Mu: n * d.Mu, Sigma: math.Sqrt(n) * d.Sigma}, t)
	case lifelaw.Uniform:
		if d.Low == d.High {
			return coherent.At(lifelaw.Uniform{Low: n * d.Low, High: n * d.Low}, t)
		}
	}
	if units == 1 || t == 0 {
		return coherent.At(d, t)
	}
	failed := renewal.Refine(t, func(g renewal.Grid) []float64 {
		law := g.Law(d)
		sum := law.Cumulative
		for range units - 1 {
			sum = law.Convolve(sum)
		}
		return sum
	}, d)
	return coherent.Failing(numeric.Clamp(failed.End(), 0, 1))
}
