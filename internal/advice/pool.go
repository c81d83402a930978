package advice

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/mle"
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
	Odds        float64
	Estimates   []Estimate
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
		if c.poolName() == "" || c.silent > 0 {
			return nil
		}
		for i := range c.candidates {
			if k := &c.candidates[i]; k.posterior != nil && k.Usable() && k.Free > 0 {
				s.Pool = c.poolName()
				s.Variants = append(s.Variants, VariantSummary{k.Variant, k.posterior.LogEvidence, k.odds(), c.estimates(k)})
			}
		}
		return nil
	})
	return s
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
				pool.Variants = append(pool.Variants, PoolVariant{Name: v.Name, Share: v.Odds})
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
// member is of each of its variants. Every variant starts with its odds in members' worth,
// so a small pool stays near those and no variant is ruled out.
func (p *Pool) learnShares(members []Summary) [][]float64 {
	belongs, odds, total := make([][]float64, len(members)), make([]float64, len(p.Variants)), float64(len(members))
	for i, v := range p.Variants {
		odds[i], total = v.Share, total+v.Share
	}
	for range 30 {
		counts := map[string]float64{}
		for m, member := range members {
			belongs[m] = belongs[m][:0]
			for _, v := range member.Variants {
				belongs[m] = append(belongs[m], v.LogEvidence+math.Log(p.share(v.Name, v.Odds)))
			}
			softmax(belongs[m])
			for j, v := range member.Variants {
				counts[v.Name] += belongs[m][j]
			}
		}
		for i := range p.Variants {
			p.Variants[i].Share = (counts[p.Variants[i].Name] + odds[i]) / total
		}
	}
	return belongs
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
func (p *Pool) share(variant string, odds float64) float64 {
	const floor = 0.02
	if v := p.variant(variant); v != nil {
		return max(v.Share, floor)
	}
	return floor * odds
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
