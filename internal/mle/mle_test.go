package mle

import (
	"math"
	"slices"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// weibull is a likelihood written out by hand, without derivatives.
func weibull(failed, running []float64) Problem {
	return Problem{
		Params: []Param{{Name: "shape", Start: 1}, {Name: "scale", Start: failed[0]}},
		N:      float64(len(failed) + len(running)),
		LogLikelihood: func(v []float64) (sum float64) {
			for _, t := range failed {
				sum += math.Log(v[0]/t) + v[0]*math.Log(t/v[1]) - math.Pow(t/v[1], v[0])
			}
			for _, t := range running {
				sum -= math.Pow(t/v[1], v[0])
			}
			return sum
		},
	}
}

// poisson is the likelihood of n events in an exposure, with a Hessian.
func poisson(n, exposure float64, domain Domain) Problem {
	height := func(v []float64) float64 {
		if n == 0 {
			return -v[0] * exposure
		}
		return n*math.Log(v[0]) - v[0]*exposure
	}
	return Problem{
		Params: []Param{{Name: "rate", Domain: domain, Start: 3 / exposure}}, N: 10,
		LogLikelihood: height, HasHessian: true,
		Derivatives: func(v, g, h []float64) float64 {
			if g[0] = -exposure; n > 0 {
				g[0], h[0] = n/v[0]-exposure, -n/v[0]/v[0]
			}
			return height(v)
		},
	}
}

func TestEstimatesAtAnyScale(t *testing.T) {
	for _, f := range []float64{1, 1e9, 1e-9} {
		fit := Maximize(weibull([]float64{2 * f, 3 * f, 5 * f, 8 * f, 11 * f}, []float64{6 * f, 12 * f}), Options{})
		testenv.Close(t, "shape", fit.Parameter("shape").Estimate, 1.65535, 1e-5)
		testenv.Close(t, "scale", fit.Parameter("scale").Estimate, 8.95760*f, 1e-5)
	}
}

func TestNoMaximum(t *testing.T) {
	ridge := Problem{Params: []Param{{Name: "a", Start: 1}, {Name: "b", Start: 2}}, N: 50,
		LogLikelihood: func(v []float64) float64 { return 50*math.Log(v[0]*v[1]) - 9*v[0]*v[1] }}
	for name, p := range map[string]Problem{
		"all tied":             weibull([]float64{36, 36, 36, 36}, nil),
		"the oldest one fails": weibull([]float64{900}, []float64{200, 450, 700}),
		"an open end":          poisson(0, 100, Positive),
		"a ridge":              ridge,
	} {
		if fit := Maximize(p, Options{}); fit.Status != NoMaximum || !math.IsNaN(fit.Parameters[0].Estimate) {
			t.Errorf("%s: %s, %v", name, fit.Status, fit.Values())
		}
	}
}

func TestFixed(t *testing.T) {
	fit := Maximize(weibull([]float64{900}, []float64{200, 450, 700}), Options{Fixed: map[string]float64{"shape": 2}})
	testenv.Close(t, "scale", fit.Parameter("scale").Estimate, 1241.97, 1e-5)
	fit = Maximize(poisson(2, 10, Positive), Options{Fixed: map[string]float64{"rate": 1}})
	testenv.Close(t, "likelihood with nothing free", fit.LogLikelihood, -10, 1e-12)
}

func TestBound(t *testing.T) {
	fit := Maximize(poisson(0, 100, NonNegative), Options{Confidence: 0.95})
	if p := fit.Parameters[0]; fit.Status != Boundary || p.Estimate != 0 || p.Low != 0 || !math.IsNaN(p.StdError) {
		t.Fatalf("%s: %+v", fit.Status, p)
	}
	testenv.Close(t, "upper end", fit.Parameters[0].High, 3.841459/200, 1e-5)
}

func TestProfileEndsLieOnTheDevianceContour(t *testing.T) {
	p := weibull([]float64{30, 55, 70}, []float64{80, 80, 80, 80, 80, 80, 80, 80})
	fit := Maximize(p, Options{})
	for _, param := range fit.Parameters {
		for _, end := range []float64{param.Low, param.High} {
			held := Maximize(p, Options{Fixed: map[string]float64{param.Name: end}, Wald: true})
			testenv.Close(t, param.Name, 2*(fit.LogLikelihood-held.LogLikelihood), 2.705543, 1e-4)
		}
	}
}

func TestStandardErrorInBothDomains(t *testing.T) {
	for _, domain := range []Domain{Positive, NonNegative} {
		fit := Maximize(poisson(16, 100, domain), Options{})
		testenv.Close(t, "standard error", fit.Parameters[0].StdError, 0.04, 1e-5)
		testenv.Close(t, "of the reciprocal", DeltaError(&fit, func(v []float64) float64 { return 1 / v[0] }), 0.04/0.16/0.16, 1e-5)
	}
}

func TestPosteriorOfAProbabilityIsBeta(t *testing.T) {
	fit := Maximize(Problem{Params: []Param{{Name: "p", Domain: Probability, Start: 0.5}}, N: 6,
		LogLikelihood: func(v []float64) float64 { return 6 * math.Log(v[0]) }}, Options{})
	posterior := NewPosterior(&fit, nil)
	mean := 0.0
	for _, d := range posterior.Sample(256, true, numeric.Seeded("beta")) {
		mean += d.Weight * d.Values[0]
	}
	testenv.Within(t, "mean", mean, 7.0/8, 0.005)
	testenv.Within(t, "evidence", posterior.LogEvidence, math.Log(1.0/7), 0.05)
}

func TestAProfileThatRunsOutOfPatienceLeavesWaldIntervals(t *testing.T) {
	p := weibull([]float64{2, 3, 5, 8, 11}, []float64{6, 12})
	wald := Maximize(p, Options{Wald: true})
	p.Patience = 1
	if got := Maximize(p, Options{}); !slices.Equal(got.Parameters, wald.Parameters) {
		t.Errorf("got %+v, want %+v", got.Parameters, wald.Parameters)
	}
	p.Patience = 1000
	if got := Maximize(p, Options{}); got.Parameters[1].Method != MethodLikelihoodRatio {
		t.Errorf("with patience to spare: %+v", got.Parameters)
	}
}
