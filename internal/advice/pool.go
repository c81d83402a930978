package advice

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

const (
	poolOff = "off"
	// leastPool is the fewest cohorts from which a spread can be learned.
	leastPool = 3
)

// Summary is what one cohort tells its pool.
type Summary struct {
	// Pool is empty if the cohort takes no part.
	Pool     string
	Variants []VariantSummary
}

// VariantSummary is one candidate's evidence and estimates.
type VariantSummary struct {
	Name        string
	LogEvidence float64
	Estimates   []Estimate
}

// Estimate is a parameter's mean and variance on its link scale.
type Estimate struct {
	Name           string
	Mean, Variance float64
}

// Pool is what like cohorts have in common.
type Pool struct {
	Name     string
	Cohorts  int
	Variants []PoolVariant
}

// PoolVariant is how often a candidate is the true one in a pool, and where its
// parameters then lie.
type PoolVariant struct {
	Name   string
	Share  float64
	Priors []PoolPrior
}

// PoolPrior is the prior of one parameter.
type PoolPrior struct {
	Name string
	mle.Prior
}

func (c *Case) poolName() string {
	switch name := c.cohort.Rule.Pool; name {
	case poolOff, "false", "none":
		return ""
	case "":
		return c.model + "/component/" + c.cohort.Component
	default:
		return c.model + "/named/" + name
	}
}

// Summary returns the cohort's part in its pool.
func (c *Case) Summary() (s Summary) {
	c.guard(func() error {
		if c.poolName() == "" {
			return nil
		}
		for i := range c.candidates {
			if k := &c.candidates[i]; k.posterior != nil && k.Usable() && k.Free > 0 {
				s.Pool = c.poolName()
				s.Variants = append(s.Variants, VariantSummary{k.Variant, k.posterior.LogEvidence, c.estimates(k)})
			}
		}
		return nil
	})
	return s
}

// estimates summarises a posterior. Its mean, unlike the maximum of the
// likelihood, is nearly unbiased in a small sample, so the pool's centre is too.
func (c *Case) estimates(k *candidate) (estimates []Estimate) {
	posterior, sparse := k.posterior, c.fitted.Events < sparseEvents
	if sparse { // a default prior would pull every cohort the same way
		priors := slices.Clone(k.priors)
		for i, p := range k.params {
			if priors[i].Spread == 0 && p.Domain == mle.Positive && p.Likely != (mle.Range{}) {
				priors[i] = mle.Prior{Centre: math.Log(p.Likely.Low*p.Likely.High) / 2, Spread: 2}
			}
		}
		posterior = cmp.Or(mle.NewPosterior(&k.Fit, priors), posterior)
	}
	draws := posterior.Sample(64, sparse, numeric.Seeded(c.cohort.Name))
	links, weights := make([]float64, len(draws)), make([]float64, len(draws))
	for i, p := range k.params {
		for d := range draws {
			links[d], weights[d] = p.Domain.Link(draws[d].Values[i]), draws[d].Weight
		}
		if mean, variance := stat.PopMeanVariance(links, weights); !k.Parameters[i].Fixed && variance > 0 && numeric.Finite(variance) {
			estimates = append(estimates, Estimate{p.Name, mean, variance})
		}
	}
	return estimates
}

// Learn makes the pools, by empirical Bayes, from summaries in a fixed order.
func Learn(summaries []Summary) []Pool {
	members := map[string][]Summary{}
	for _, s := range summaries {
		if s.Pool != "" {
			members[s.Pool] = append(members[s.Pool], s)
		}
	}
	var pools []Pool
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if len(members[name]) >= leastPool {
			pools = append(pools, learnPool(name, members[name]))
		}
	}
	return pools
}

func learnPool(name string, members []Summary) Pool {
	pool := Pool{Name: name, Cohorts: len(members)}
	for _, m := range members {
		for _, v := range m.Variants {
			if pool.variant(v.Name) == nil {
				pool.Variants = append(pool.Variants, PoolVariant{Name: v.Name, Share: 1})
			}
		}
	}
	belongs := pool.learnShares(members)
	for i := range pool.Variants {
		variant := &pool.Variants[i]
		samples := map[string][]weighted{}
		for m, member := range members {
			for j, v := range member.Variants {
				for _, e := range v.Estimates {
					if v.Name == variant.Name {
						samples[e.Name] = append(samples[e.Name], weighted{e, belongs[m][j]})
					}
				}
			}
		}
		for _, parameter := range slices.Sorted(maps.Keys(samples)) {
			if prior, ok := learnPrior(samples[parameter]); ok {
				variant.Priors = append(variant.Priors, PoolPrior{parameter, prior})
			}
		}
	}
	return pool
}

// learnShares finds each variant's share by EM, and returns the chance that each
// member is of each of its variants. Every variant starts with one member's worth,
// so a small pool stays near even and no variant is ruled out.
func (p *Pool) learnShares(members []Summary) [][]float64 {
	belongs := make([][]float64, len(members))
	for range 30 {
		counts := map[string]float64{}
		for m, member := range members {
			belongs[m] = belongs[m][:0]
			for _, v := range member.Variants {
				belongs[m] = append(belongs[m], v.LogEvidence+math.Log(p.share(v.Name)))
			}
			softmax(belongs[m])
			for j, v := range member.Variants {
				counts[v.Name] += belongs[m][j]
			}
		}
		for i := range p.Variants {
			p.Variants[i].Share = (counts[p.Variants[i].Name] + 1) / float64(len(members)+len(p.Variants))
		}
	}
	return belongs
}

type weighted struct {
	Estimate
	weight float64
}

// learnPrior returns the law of a further cohort's parameter under the normal
// random-effects model. The spread between cohorts is averaged over, under a
// half-Cauchy prior, so with few cohorts or unlike ones the result is wide.
func learnPrior(samples []weighted) (mle.Prior, bool) {
	var total float64
	for _, s := range samples {
		total += s.weight
	}
	if total < leastPool-0.5 {
		return mle.Prior{}, false
	}
	spreads := numeric.Geometric(0.05, 20, 40)
	chances, centres, variances := make([]float64, len(spreads)), make([]float64, len(spreads)), make([]float64, len(spreads))
	for i, spread := range spreads {
		var precision, sum, squares, logs float64
		for _, s := range samples {
			v := s.Variance + spread*spread
			precision, logs = precision+s.weight/v, logs+s.weight*math.Log(v)
			sum, squares = sum+s.weight*s.Mean/v, squares+s.weight*s.Mean*s.Mean/v
		}
		centres[i], variances[i] = sum/precision, spread*spread+1/precision
		chances[i] = math.Log(spread/(1+spread*spread)) - (logs+math.Log(precision)+squares-sum*centres[i])/2
	}
	softmax(chances)
	// The prior has heavy tails, so its scale is set a little inside the spread.
	return mle.Prior{Centre: stat.Mean(centres, chances), Spread: 0.9 * math.Sqrt(stat.Mean(variances, chances)), Heavy: true}, true
}

func (g *Guide) pool(name string) *Pool {
	if i, ok := slices.BinarySearchFunc(g.Pools, name, func(p Pool, name string) int { return cmp.Compare(p.Name, name) }); ok {
		return &g.Pools[i]
	}
	return nil
}

func (p *Pool) variant(name string) *PoolVariant {
	if p == nil {
		return nil
	}
	if i := slices.IndexFunc(p.Variants, func(v PoolVariant) bool { return v.Name == name }); i >= 0 {
		return &p.Variants[i]
	}
	return nil
}

// share has a floor, so that a cohort unlike the rest can still show it.
func (p *Pool) share(variant string) float64 {
	const floor = 0.02
	if v := p.variant(variant); v != nil {
		return max(v.Share, floor)
	}
	return floor
}

func (v *PoolVariant) hasPriors() bool { return v != nil && len(v.Priors) > 0 }

// lend returns a candidate's priors, with the pool's wherever it has none stated.
func (v *PoolVariant) lend(k *candidate) (priors []mle.Prior, lent bool) {
	if v == nil {
		return nil, false
	}
	priors = slices.Clone(k.priors)
	for i, p := range k.params {
		j := slices.IndexFunc(v.Priors, func(q PoolPrior) bool { return q.Name == p.Name })
		if j >= 0 && priors[i].Spread == 0 && !k.Parameters[i].Fixed {
			priors[i], lent = v.Priors[j].Prior, true
		}
	}
	return priors, lent
}
