package lifefit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Law names a family of life distributions. The types of package life give the
// formulas of the first five, and the manual's page on lives those of the rest.
type Law string

// The laws, with the names of their parameters.
const (
	Exponential Law = "exponential" // rate
	Weibull     Law = "weibull"     // shape, scale
	Lognormal   Law = "lognormal"   // mu, sigma
	LogLogistic Law = "loglogistic" // shape, scale
	Gamma       Law = "gamma"       // shape, scale
	Normal      Law = "normal"      // mu, sigma
	Gumbel      Law = "gumbel"      // mu, sigma

	GompertzMakeham  Law = "gompertz_makeham"  // base_rate, rate, growth
	WeibullMakeham   Law = "weibull_makeham"   // base_rate, shape, scale
	LognormalMakeham Law = "lognormal_makeham" // base_rate, mu, sigma
	GeneralisedGamma Law = "generalised_gamma" // mu, sigma, skew

	// A shifted law has its own parameters, then shift.
	ShiftedExponential Law = "shifted_exponential"
	ShiftedWeibull     Law = "shifted_weibull"
	ShiftedLognormal   Law = "shifted_lognormal"
	ShiftedGamma       Law = "shifted_gamma"

	// WeibullMixture is two populations: early_share, early_shape, early_scale,
	// late_shape, late_scale.
	WeibullMixture Law = "weibull_mixture"
	// CompetingModes is an independent Weibull life for each mode of failure, of
	// which the first to end ends the unit's: shape_MODE, scale_MODE. Modes with
	// under three failures, those past the seventh commonest and failures with no
	// mode are joined as "other". Covariates do not enter it. So that
	// it compares with the other laws, which do not say which mode strikes, its
	// log-likelihood is less Σ n·ln(n/N), over modes with n of the N failures.
	CompetingModes Law = "competing_modes"
)

// Laws returns every law. The first five are the basic ones.
func Laws() []Law {
	return []Law{Exponential, Weibull, Lognormal, LogLogistic, Gamma, Normal, Gumbel, GompertzMakeham, WeibullMakeham, LognormalMakeham,
		GeneralisedGamma, ShiftedExponential, ShiftedWeibull, ShiftedLognormal, ShiftedGamma, WeibullMixture, CompetingModes}
}

// law is a family set up for one sample.
type law struct {
	params []mle.Param
	life   func(values []float64) life.Distribution
	axis   axis
	// narrows names the parameter, if any, that can shrink the law to a point.
	narrows string

	// A law with a kernel has a link for each parameter.
	kernel func() kernel
	links  []link

	// For any other, width is that over which it is smooth on its axis; nil if it
	// has a corner. The rest are as in an [mle.Problem].
	width       func(values []float64) float64
	restarts    [][]float64
	derivatives func(values, gradient, hessian []float64) float64
}

// weibullShapes is where most equipment lies, from early failure to sharp
// wear-out. The other laws' ranges give about the same spreads of life.
func weibullShapes() mle.Range { return mle.Range{Low: 0.7, High: 5} }

func lognormalSigmas() mle.Range { return mle.Range{Low: 0.25, High: 1.8} }

func shapeAndScale(shape, scale float64, likely mle.Range) []mle.Param {
	return []mle.Param{{Name: "shape", Start: shape, Likely: likely}, {Name: "scale", Start: scale}}
}

func muAndSigma(mu, sigma, unit float64, likely mle.Range) []mle.Param {
	return []mle.Param{{Name: "mu", Domain: mle.Real, Start: mu, Unit: unit}, {Name: "sigma", Start: sigma, Likely: likely}}
}

func (s *Sample) exponential() *law {
	return &law{
		params: []mle.Param{{Name: "rate", Start: max(s.failures, min(0.5, s.units)) / s.exposure}},
		life:   func(v []float64) life.Distribution { return life.Exponential{Rate: v[0]} },
		kernel: func() kernel { return new(extremeKernel) }, links: []link{{location, -1}},
	}
}

// weibull starts from a shape, if that is not 0.
func (s *Sample) weibull(shape float64) *law {
	sigma := 0.0
	if shape > 0 {
		sigma = 1 / shape
	}
	g := s.guess(logAge, sigma)
	return &law{
		params: shapeAndScale(1/g.sigma, math.Exp(g.location), weibullShapes()), narrows: "shape",
		life:   func(v []float64) life.Distribution { return life.Weibull{Shape: v[0], Scale: v[1]} },
		kernel: func() kernel { return new(extremeKernel) }, links: []link{{form, -1}, {location, 1}},
	}
}

func (s *Sample) lognormal() *law {
	mu, sigma := s.guess(logAge, 0).normal()
	return &law{
		params: muAndSigma(mu, sigma, 1, lognormalSigmas()), narrows: "sigma",
		life:   func(v []float64) life.Distribution { return life.Lognormal{Mu: v[0], Sigma: v[1]} },
		kernel: func() kernel { return new(normalKernel) }, links: []link{{location, 0}, {form, 1}},
	}
}

func (s *Sample) logLogistic() *law {
	mu, sigma := s.guess(logAge, 0).logistic()
	return &law{
		params: shapeAndScale(1/sigma, math.Exp(mu), mle.Range{Low: 1, High: 7}), narrows: "shape",
		life:   func(v []float64) life.Distribution { return life.LogLogistic{Shape: v[0], Scale: v[1]} },
		kernel: func() kernel { return new(logisticKernel) }, links: []link{{form, -1}, {location, 1}},
	}
}

func (s *Sample) gamma() *law {
	shape, scale := s.guess(logAge, 0).gamma()
	return &law{
		params: shapeAndScale(shape, scale, mle.Range{Low: 0.55, High: 18}), narrows: "shape",
		life:   func(v []float64) life.Distribution { return life.Gamma{Shape: v[0], Scale: v[1]} },
		kernel: func() kernel { return new(gammaKernel) }, links: []link{{form, 0}, {location, 1}},
	}
}

func (s *Sample) normal() *law {
	mu, sigma := s.guess(plainAge, 0).normal()
	return &law{
		params: muAndSigma(mu, sigma, s.oldest/2, mle.Range{}), narrows: "sigma", axis: plainAge,
		life:   func(v []float64) life.Distribution { return lifelaw.Normal{Mu: v[0], Sigma: v[1]} },
		kernel: func() kernel { return new(normalKernel) }, links: []link{{location, 0}, {form, 1}},
	}
}

func (s *Sample) gumbel() *law {
	g := s.guess(plainAge, 0)
	return &law{
		params: muAndSigma(g.location, g.sigma, s.oldest/2, mle.Range{}), narrows: "sigma", axis: plainAge,
		life:   func(v []float64) life.Distribution { return lifelaw.Gumbel{Mu: v[0], Sigma: v[1]} },
		kernel: func() kernel { return new(extremeKernel) }, links: []link{{location, 0}, {form, 1}},
	}
}

func (s *Sample) generalisedGamma() *law {
	g := s.guess(logAge, 0)
	return &law{
		params: append(muAndSigma(g.location, g.sigma, 1, mle.Range{Low: 0.2, High: 1.8}),
			mle.Param{Name: "skew", Domain: mle.Real, Start: 1, Likely: mle.Range{Low: -1, High: 2}}),
		narrows: "sigma",
		life: func(v []float64) life.Distribution {
			return lifelaw.GeneralisedGamma{Mu: v[0], Sigma: v[1], Skew: v[2]}
		},
		width: func(v []float64) float64 { return v[1] / max(1, math.Abs(v[2])) },
	}
}
