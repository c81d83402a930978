package advice

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Estimate is one cohort's likelihood of one parameter, on its link scale, as a sum
// of normal bumps. A mean and a variance would not do: the likelihood of a rate
// with few events is so skewed that pooling by them is confidently wrong.
type Estimate struct {
	Name  string
	Bumps []Bump
}

// Bump is one term of an [Estimate].
type Bump struct{ Mean, Variance, Weight float64 }

const bumps, drawsPerBump = 10, 8

// estimates cuts each parameter's posterior into equally likely slices, and takes
// the prior out of each.
func (c *Case) estimates(k *candidate) (estimates []Estimate) {
	draws := k.posterior.Sample(bumps*drawsPerBump, c.fitted.Events < sparseEvents, numeric.Seeded(c.cohort.Name))
	weights := make([]float64, len(draws))
	for d := range draws {
		weights[d] = draws[d].Weight
	}
	for i, p := range k.params {
		if k.Parameters[i].Fixed {
			continue
		}
		samples := ranked(weights, func(d int) float64 { return p.Domain.Link(draws[d].Values[i]) })
		e, logs, total := Estimate{Name: p.Name}, make([]float64, bumps), 0.0
		var slice [drawsPerBump]float64
		for b := range bumps {
			for j := range slice {
				slice[j] = quantile(samples, (float64(b*drawsPerBump+j)+0.5)/(bumps*drawsPerBump))
			}
			mean, variance := stat.PopMeanVariance(slice[:], nil)
			e.Bumps = append(e.Bumps, Bump{Mean: mean, Variance: 2 * variance}) // wide enough to overlap
			logs[b], total = -k.priors[i].LogDensity(&p, mean), total+mean+variance
		}
		softmax(logs)
		for b, w := range logs {
			e.Bumps[b].Weight = w
		}
		if numeric.Finite(total) {
			estimates = append(estimates, e)
		}
	}
	return estimates
}

// weighted is an estimate, with the chance that its variant is the cohort's true one.
type weighted struct {
	Estimate
	weight float64
}

// learnPrior returns the law of a further cohort's parameter under the normal
// random-effects model. The spread between cohorts is averaged over, under a
// half-Cauchy prior, so with few cohorts or unlike ones the result is wide.
func learnPrior(samples []weighted) (mle.Prior, bool) {
	samples = slices.DeleteFunc(samples, func(s weighted) bool { return s.weight < slight })
	total, lo, hi := 0.0, math.Inf(1), math.Inf(-1)
	for _, s := range samples {
		total, lo, hi = total+s.weight, min(lo, s.Bumps[0].Mean), max(hi, s.Bumps[bumps-1].Mean)
	}
	if total < leastPool-0.5 || !(lo < hi) {
		return mle.Prior{}, false
	}
	spreads := numeric.Geometric(0.08, 12, 24)
	chances, centres, variances := make([]float64, len(spreads)), make([]float64, len(spreads)), make([]float64, len(spreads))
	for i, spread := range spreads {
		loss := centreLoss(samples, spread)
		centre, least := numeric.Minimize(loss, lo, hi)
		precision := max((loss(centre-spread)+loss(centre+spread)-2*least)/(spread*spread), 1/((hi-lo)*(hi-lo)+spread*spread))
		centres[i], variances[i] = centre, spread*spread+1/precision
		chances[i] = math.Log(spread/(1+spread*spread)) - least - math.Log(precision)/2
	}
	softmax(chances)
	centre, doubt := stat.PopMeanVariance(centres, chances)
	// At this scale the heavy-tailed prior has the normal's central 90%.
	return mle.Prior{Centre: centre, Spread: 0.77 * math.Sqrt(stat.Mean(variances, chances)+doubt), Heavy: true}, true
}

// centreLoss returns minus the log-likelihood of the pool's centre, at one spread.
func centreLoss(samples []weighted, spread float64) func(centre float64) float64 {
	type term struct{ mean, fall, height float64 }
	terms := make([]term, 0, len(samples)*bumps)
	for _, s := range samples {
		for _, b := range s.Bumps {
			variance := b.Variance + spread*spread
			terms = append(terms, term{b.Mean, 0.5 / variance, b.Weight / math.Sqrt(variance)})
		}
	}
	return func(centre float64) (loss float64) {
		for i, s := range samples {
			density := 1e-300
			for _, t := range terms[i*bumps : (i+1)*bumps] {
				density += t.height * math.Exp(-t.fall*(t.mean-centre)*(t.mean-centre))
			}
			loss -= s.weight * math.Log(density)
		}
		return loss
	}
}
