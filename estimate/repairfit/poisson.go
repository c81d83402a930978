package repairfit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// powerSample is a sample with its logarithms taken once.
type powerSample struct {
	*recurrent.Sample
	sumLogAges float64
	logEdges   []float64
}

func powerLawProblem(sample *recurrent.Sample) mle.Problem {
	s := &powerSample{Sample: sample, logEdges: make([]float64, len(sample.Edges))}
	for _, age := range s.Ages {
		s.sumLogAges += math.Log(age)
	}
	for i, e := range s.Edges {
		s.logEdges[i] = math.Log(e.Age)
	}
	shape, scale := s.start()
	return withGradient(s.derivatives,
		mle.Param{Name: "shape", Start: shape, Likely: mle.Range{Low: 0.6, High: 3.5}},
		mle.Param{Name: "scale", Start: scale})
}

// withGradient returns the problem of a function that adds its gradient to a slice.
func withGradient(f func(values, gradient []float64) float64, params ...mle.Param) mle.Problem {
	unused := make([]float64, len(params))
	return mle.Problem{
		Params:        params,
		LogLikelihood: func(values []float64) float64 { return f(values, unused) },
		Derivatives:   func(values, gradient, _ []float64) float64 { return f(values, gradient) },
	}
}

// start returns the peak of the profile over shapes. Late entry makes a long
// curved ridge of the likelihood, which is slow to climb in both parameters.
func (s *powerSample) start() (shape, scale float64) {
	if s.Failures == 0 {
		return 1, 1
	}
	scaleAt := func(shape float64) float64 {
		return s.Oldest * math.Pow(s.Expected(repair.PowerLaw{Shape: shape, Scale: s.Oldest})/s.Failures, 1/shape)
	}
	shape = numeric.Root(func(shape float64) float64 {
		var gradient [2]float64
		s.derivatives([]float64{shape, scaleAt(shape)}, gradient[:])
		return gradient[0]
	}, 0.05, 30)
	if math.IsNaN(shape) {
		shape = 1
	}
	return shape, scaleAt(shape)
}

func (s *powerSample) derivatives(values, gradient []float64) float64 {
	shape, scale := values[0], values[1]
	logScale, exact := math.Log(scale), float64(len(s.Ages))
	sum := s.Constant + exact*(math.Log(shape)-shape*logScale) + (shape-1)*s.sumLogAges
	byShape, expected := exact*(1/shape-logScale)+s.sumLogAges, 0.0
	for i, e := range s.Edges {
		z := s.logEdges[i] - logScale
		mean := e.Weight * numeric.Exp(shape*z)
		expected, byShape = expected+mean, byShape-mean*z
	}
	for _, c := range s.Counts {
		from, to, n := newPower(c.Start, shape, logScale), newPower(c.End, shape, logScale), float64(c.Failures)
		sum += n * math.Log(to.mean-from.mean)
		byShape += n * (to.mean*to.log - from.mean*from.log) / (to.mean - from.mean)
	}
	gradient[0], gradient[1] = byShape, shape/scale*(expected-s.Failures)
	return sum - expected
}

// power is a power law at one age: ln(age/scale), and the mean. Both are 0 at age 0.
type power struct{ log, mean float64 }

func newPower(age, shape, logScale float64) power {
	if age <= 0 {
		return power{}
	}
	z := math.Log(age) - logScale
	return power{z, numeric.Exp(shape * z)}
}

func logLinearProblem(s *recurrent.Sample) mle.Problem {
	sumAges := floats.Sum(s.Ages)
	return mle.Problem{
		Params: []mle.Param{{Name: "rate", Start: s.MeanRate()}, {Name: "growth", Domain: mle.Real, Unit: 2 / s.Oldest}},
		LogLikelihood: func(v []float64) float64 {
			return float64(len(s.Ages))*math.Log(v[0]) + v[1]*sumAges + s.BesideRates(repairmath.LogLinear{Initial: v[0], Growth: v[1]})
		},
	}
}

func shockProblem(s *recurrent.Sample) mle.Problem {
	rate := s.MeanRate()
	return mle.Problem{
		Params: []mle.Param{
			{Name: "shock_rate", Start: 2 * rate},
			{Name: "damage", Start: 0.2, Likely: mle.Range{Low: 0.01, High: 1}},
			{Name: "service_effect", Domain: mle.Probability, Start: 0.5},
		},
		Restarts:      [][]float64{{6 * rate, 0.02, 0.5}},
		LogLikelihood: func(v []float64) float64 { return s.PathLogLikelihood(Shock.Model(v)) },
	}
}
