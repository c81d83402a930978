package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

const (
	// hopeless is the gap in AIC past which a candidate can earn no weight.
	hopeless = 14
	// slight is the weight below which a candidate is left out of the decision.
	slight = 0.01
	// sparseEvents is the count below which the posterior is far from normal.
	sparseEvents = 40
	// fewEvents is the count below which a pool may stand in for a missing maximum.
	fewEvents = 10
)

// candidate is one of the study's fits, with what is believed of it before pooling.
type candidate struct {
	*family.Candidate
	params []mle.Param
	priors []mle.Prior
	// stated reports that the configuration or the engineers gave a prior.
	stated bool
	// posterior is nil if the candidate takes no part in the decision.
	posterior *mle.Posterior
}

func (c *Case) prepareCandidates() error {
	least := math.Inf(1)
	for i := range c.fitted.Candidates {
		if fit := &c.fitted.Candidates[i]; fit.Usable() {
			least = min(least, aic(fit))
		}
	}
	for i := range c.fitted.Candidates {
		k, err := c.withPriors(&c.fitted.Candidates[i])
		if err != nil {
			return err
		}
		mayBorrow := k.stated || k.Doubtful || c.fitted.Events >= 1 && c.fitted.Events < fewEvents
		if k.Usable() && aic(k.Candidate) < least+hopeless || k.Status == mle.NoMaximum && mayBorrow {
			k.posterior = mle.NewPosterior(&k.Fit, k.priors)
		}
		c.candidates = append(c.candidates, k)
	}
	return nil
}

func (k *candidate) odds() float64 { return cmp.Or(k.Odds, 1) }

func aic(fit *family.Candidate) float64 { return 2 * (float64(fit.Free) - fit.LogLikelihood) }

func (c *Case) withPriors(fit *family.Candidate) (candidate, error) {
	k := candidate{Candidate: fit}
	problem := mle.ProblemOf(&fit.Fit)
	if problem == nil {
		return k, nil
	}
	k.params, k.priors = problem.Params, make([]mle.Prior, len(problem.Params))
	copy(k.priors, fit.Priors)
	for i, p := range k.params {
		if given, ok := c.cohort.Rule.Priors[p.Name]; ok {
			if k.priors[i], ok = mle.Range(given).Prior(p.Domain); !ok {
				return k, fmt.Errorf("the prior of %s, %g to %g, is outside the values that it can take", p.Name, given.Low, given.High)
			}
		}
		k.stated = k.stated || k.priors[i].Spread > 0 && !fit.Parameters[i].Fixed
	}
	return k, nil
}

// belief is what is held of a cohort's model once everything is counted.
type belief struct {
	// selected indexes the candidate of least AICc, and best is its maximum.
	selected     int
	best, centre family.Point
	// weights and moved have an entry a candidate. The latter is nil unless a pool
	// or a prior bore on it.
	weights []float64
	moved   []*moved
	draws   []draw
	pooled  bool
}

// moved is a candidate's posterior under a pool or a stated prior.
type moved struct {
	estimator string
	mode      []float64
	draws     []mle.Draw
}

type draw struct {
	family.Point
	weight float64
}

// believe weighs the candidates and draws from each. It returns nil if none can
// be used.
func (c *Case) believe(pool *Pool) *belief {
	b := &belief{selected: -1, weights: c.weigh(pool), moved: make([]*moved, len(c.candidates))}
	for i := range c.candidates {
		if k := &c.candidates[i]; k.Usable() && (b.selected < 0 || mle.Better(&k.Fit, &c.candidates[b.selected].Fit)) {
			b.selected = i
		}
	}
	if !slices.ContainsFunc(b.weights, func(w float64) bool { return w > 0 }) {
		return b.withoutDraws(c)
	}
	for i, w := range b.weights {
		if w > 0 {
			b.drawFrom(c, i, pool)
		}
	}
	heaviest := slices.Index(b.weights, slices.Max(b.weights))
	if b.selected < 0 || c.candidates[heaviest].stated && !c.candidates[heaviest].Usable() {
		b.selected = heaviest
	}
	if b.best = (family.Point{Candidate: b.selected, Values: c.candidates[b.selected].Values()}); !c.candidates[b.selected].Usable() {
		b.best.Values = b.moved[b.selected].mode
	}
	if b.centre = b.best; b.moved[heaviest] != nil {
		b.centre = family.Point{Candidate: heaviest, Values: b.moved[heaviest].mode}
	} else if b.weights[b.selected] == 0 {
		b.centre = family.Point{Candidate: heaviest, Values: c.candidates[heaviest].Values()}
	}
	return b
}

// withoutDraws falls back on the selected estimate alone, where no posterior has
// a mode. No interval is then given.
func (b *belief) withoutDraws(c *Case) *belief {
	if b.selected < 0 {
		return nil
	}
	b.best = family.Point{Candidate: b.selected, Values: c.candidates[b.selected].Values()}
	b.centre, b.weights[b.selected], b.draws = b.best, 1, []draw{{b.best, 1}}
	return b
}

// weigh returns each candidate's posterior probability: its evidence, times its
// share of the pool.
func (c *Case) weigh(pool *Pool) []float64 {
	weights := make([]float64, len(c.candidates))
	for i, k := range c.candidates {
		weights[i] = math.Inf(-1)
		if k.posterior != nil && (k.Usable() || k.stated || k.Doubtful || pool.variant(k.Variant).hasPriors()) {
			weights[i] = k.posterior.LogEvidence + math.Log(pool.share(k.Variant, k.odds()))
		}
	}
	softmax(weights)
	for i, w := range weights {
		if w < slight {
			weights[i] = 0
		}
	}
	normalise(weights)
	return weights
}

func (b *belief) drawFrom(c *Case, i int, pool *Pool) {
	k := &c.candidates[i]
	posterior, estimator := k.posterior, "posterior"
	if priors, borrowed := pool.variant(k.Variant).lend(k); borrowed {
		if p := mle.NewPosterior(&k.Fit, priors); p != nil {
			posterior, estimator, b.pooled = p, "pooled", true
		}
	}
	n := 96
	if c.fitted.Events < sparseEvents {
		n = 256
	}
	n = max(int(b.weights[i]*float64(n)), 2*k.Free+4)
	draws := posterior.Sample(n, c.reweighted(), numeric.Seeded(c.cohort.Name+"/"+k.Variant))
	for _, d := range draws {
		b.draws = append(b.draws, draw{family.Point{Candidate: i, Values: d.Values}, b.weights[i] * d.Weight})
	}
	if posterior != k.posterior || k.stated || !k.Usable() {
		b.moved[i] = &moved{estimator, posterior.Mode, draws}
	}
}

// reweighted reports whether draws are corrected by the exact likelihood. With
// many events that costs more and changes nothing.
func (c *Case) reweighted() bool { return c.fitted.Events < 10*sparseEvents }

// softmax turns log weights into weights that sum to 1, or are all 0.
func softmax(logs []float64) {
	top := math.Inf(-1)
	for _, x := range logs {
		top = max(top, x)
	}
	for i, x := range logs {
		if logs[i] = 0; !math.IsInf(x, -1) {
			logs[i] = math.Exp(x - top)
		}
	}
	normalise(logs)
}

func normalise(weights []float64) {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	for i, w := range weights {
		if w > 0 {
			weights[i] = w / total
		}
	}
}
