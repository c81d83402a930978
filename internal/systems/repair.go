package systems

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// fewestForShape is the number of repairs from which a law other than the
// exponential is tried.
const fewestForShape = 5

// repairLaw is how long a unit is out of action after failing. Its zero value is
// that this is not known.
type repairLaw struct {
	// spread is the variance over the square of the mean.
	mean, spread float64
	// shape is the law of the repairs that take any time.
	shape life.Distribution
	// relativeError is that of the mean, and source says where it came from.
	relativeError float64
	source        string
}

func (r repairLaw) known() bool { return r.mean > 0 }

func configuredRepair(mean float64, cv *float64) repairLaw {
	spread := math.Pow(*cmp.Or(cv, new(1.0)), 2)
	return repairLaw{mean: mean, spread: spread, shape: withSpread(mean, spread), source: "as configured"}
}

// withSpread returns the gamma law of a mean and a spread.
func withSpread(mean, spread float64) life.Distribution {
	if spread < 1e-4 {
		return lifelaw.Uniform{Low: mean, High: mean}
	}
	return life.Gamma{Shape: 1 / spread, Scale: mean * spread}
}

// fitRepair returns the best-supported law of some repair times. Repairs that took
// no time count in its mean and spread, but not in its shape.
func fitRepair(times []float64) repairLaw {
	taken := slices.DeleteFunc(slices.Clone(times), func(t float64) bool { return !(t > 0) })
	if len(taken) == 0 {
		return repairLaw{}
	}
	name, law := "exponential", life.Distribution(life.Exponential{Rate: 1 / stat.Mean(taken, nil)})
	if len(taken) >= fewestForShape {
		if fit := bestLaw(taken); fit != nil {
			name, law = fit.Variant, fit.Life()
		}
		if slices.Min(taken) == slices.Max(taken) {
			name, law = "constant", lifelaw.Uniform{Low: taken[0], High: taken[0]}
		}
	}
	mean, share := life.Mean(law), float64(len(taken))/float64(len(times))
	spread := (1+lifelaw.Variance(law)/(mean*mean))/share - 1
	return repairLaw{
		mean: mean * share, spread: spread, shape: law, relativeError: math.Sqrt(spread / float64(len(times))),
		source: fmt.Sprintf("%s, from %s", name, plain.Count(float64(len(times)), "repair")),
	}
}

func bestLaw(times []float64) *lifefit.Fit {
	lives := make([]estimate.Life, len(times))
	for i, t := range times {
		lives[i] = estimate.Failure(t)
	}
	sample, err := lifefit.NewSample(lifefit.Data{Lives: lives})
	if err != nil {
		return nil
	}
	var best *lifefit.Fit
	for _, law := range [...]lifefit.Law{lifefit.Exponential, lifefit.Gamma, lifefit.Weibull, lifefit.Lognormal} {
		if fit := sample.Fit(law, estimate.Options{Wald: true}); fit.Usable() && (best == nil || fit.AICc < best.AICc) {
			best = &fit
		}
	}
	return best
}

// phase is one exponential stage of a repair whose mean is 1.
type phase struct {
	rate float64
	// last is the chance that the repair ends with this stage.
	last float64
}

// phases returns up to most stages that match a repair's mean, and its spread as
// nearly as they can: a Coxian law (Marie 1980), or a mixture of two Erlang laws.
func phases(spread float64, most int) []phase {
	spread = max(spread, 1/float64(most))
	switch {
	case most == 1 || math.Abs(spread-1) < 1e-6:
		return []phase{{1, 1}}
	case spread >= 0.5:
		return []phase{{2, 1 - 1/(2*spread)}, {1 / spread, 1}}
	}
	k := math.Ceil(1/spread - 1e-9)
	shorter := max((k*spread-math.Sqrt(max(k*(1+spread)-k*k*spread, 0)))/(1+spread), 0)
	stages := slices.Repeat([]phase{{rate: k - shorter}}, int(k))
	stages[len(stages)-2].last, stages[len(stages)-1].last = shorter, 1
	return stages
}

// repairSample is a quadrature over a repair's law, scaled to a mean of 1.
type repairSample struct{ lengths, weights []float64 }

func (r repairLaw) sample() (s repairSample) {
	// The variable is the root of the cumulative hazard, which reaches the long
	// repairs during which a new unit is likeliest to fail.
	const reach = 5
	rule, mean := numeric.Gauss(32), life.Mean(r.shape)
	for i, node := range rule.Nodes {
		x := reach * node
		s.lengths = append(s.lengths, r.shape.Quantile(-math.Expm1(-x*x))/mean)
		s.weights = append(s.weights, reach*rule.Weights[i]*2*x*math.Exp(-x*x))
	}
	return s
}

// harm is what a life is expected to do within a repair of some length.
type harm func(d life.Distribution, length float64) float64

// timeFailed is the harm that is the time from the life's end to the repair's.
func timeFailed(d life.Distribution, length float64) float64 {
	return numeric.Gauss(8).Integrate(func(t float64) float64 { return life.CDF(d, t) }, 0, length)
}

// expected returns the mean harm within a repair of some mean.
func (s repairSample) expected(d life.Distribution, mean float64, by harm) (total float64) {
	for i, length := range s.lengths {
		total += s.weights[i] * by(d, mean*length)
	}
	return total
}

// equivalentRate returns the constant failure rate that does as much harm as a life
// within one repair.
func (s repairSample) equivalentRate(d life.Distribution, mean float64, by harm) float64 {
	most := s.expected(lifelaw.Uniform{}, mean, by) // that of a life that ends at once
	want := min(s.expected(d, mean, by), 0.99*most)
	if !(want > 0) {
		return 0
	}
	return numeric.RisingRoot(func(rate float64) float64 { return s.expected(life.Exponential{Rate: rate}, mean, by) - want }, want/most/mean)
}
