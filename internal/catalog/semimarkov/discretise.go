package semimarkov

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type discretiseInput struct {
	Stay  catalog.Law `yaml:"stay" check:"required" help:"a law in continuous time"`
	Step  float64     `yaml:"step" check:"required,positive" help:"length of a step"`
	Steps int         `yaml:"steps" check:"required,positive,max=1000000" help:"number of steps whose chance is wanted"`
}

type discretiseOutput struct {
	Rounded     float64  `yaml:"rounded_up" help:"chance of that many steps if the stay is rounded up"`
	RoundedMean float64  `yaml:"rounded_mean" help:"mean of the rounded stay, which is about half a step too long"`
	Parametric  *float64 `yaml:"parametric" help:"the chance under the discrete twin of an exponential, Weibull, gamma or uniform law, if the step is below its scale"`
	Erlang      *float64 `yaml:"erlang" help:"for a gamma law of whole shape, the chance under a sum of geometric stages"`
}

func discretise(in discretiseInput) (out discretiseOutput, err error) {
	d, k := in.Stay.Distribution, float64(in.Steps)
	out.Rounded, out.RoundedMean = between(d.LogSurvival((k-1)*in.Step), d.LogSurvival(k*in.Step)), roundedMean(d, in.Step)
	if e, ok := d.(life.Exponential); ok {
		d = life.Weibull{Shape: 1, Scale: 1 / e.Rate}
	}
	switch d := d.(type) {
	case life.Weibull:
		if in.Step < d.Scale {
			first := math.Log1p(-math.Pow(in.Step/d.Scale, d.Shape))
			out.Parametric = new(between(first*math.Pow(k-1, d.Shape), first*math.Pow(k, d.Shape)))
		}
	case life.Gamma:
		if p := in.Step / d.Scale; p < 1 {
			if out.Parametric = new(negativeBinomial(d.Shape, p, k-1)); d.Shape == math.Floor(d.Shape) {
				out.Erlang = new(negativeBinomial(d.Shape, p, k-d.Shape))
			}
		}
	case lifelaw.Uniform:
		if low, high := numeric.Floor(d.Low/in.Step), numeric.Floor(d.High/in.Step); low < high {
			if out.Parametric = new(0.0); low < k && k <= high {
				*out.Parametric = 1 / (high - low)
			}
		}
	}
	return out, nil
}

// between returns the fall of a survival function, from its logarithms.
func between(earlier, later float64) float64 {
	if math.IsInf(earlier, -1) {
		return 0
	}
	return math.Exp(earlier) * -math.Expm1(later-earlier)
}

// negativeBinomial returns the chance of some misses before the n-th hit.
func negativeBinomial(n, hit, misses float64) float64 {
	if misses < 0 {
		return 0
	}
	ways := numeric.LogGamma(n+misses) - numeric.LogGamma(n) - numeric.LogGamma(misses+1)
	return math.Exp(ways + n*math.Log(hit) + misses*math.Log1p(-hit))
}

// roundedMean sums the survival function over the first steps, and takes the rest by
// the trapezoid rule.
func roundedMean(d life.Distribution, step float64) (mean float64) {
	const summed = 20_000
	for k := range summed {
		mean += step * life.Survival(d, float64(k)*step)
	}
	return mean + step*life.Survival(d, summed*step)/2 + max(life.Mean(d)-d.LimitedMean(summed*step), 0)
}
