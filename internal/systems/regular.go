package systems

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// A chain lets each unit fail at random, so some of its histories owe their long
// survival to units that happened to fail seldom. Units that wear out have no such
// luck. If each failure of a unit is fatal to the system with a chance p, and their
// count has a variance of D times its mean, the unit adds (1 − (1 − p)^D)/D to the
// system's hazard for each expected failure, where the chain adds p. That is exact
// in the long run for gamma lives, and right to the second order in p for any. The
// chain is therefore solved again with each failure rate raised in that ratio.

// mostProbed is the number of leaves past which those of a cohort share one p.
const mostProbed = 16

// regular returns a solver's hazard, allowing for how regularly some leaves fail.
func regular(s solver, leaves []*leaf) func(inputs) ([]float64, error) {
	return func(in inputs) ([]float64, error) {
		plain, err := s.hazard(in)
		if err != nil || in.effort != fine() {
			return plain, err
		}
		paced, changed := inputs{in.grid, slices.Clone(in.profiles)}, false
		for _, kin := range bundles(leaves) {
			if !slices.ContainsFunc(kin, func(l *leaf) bool { return in.profiles[l.index].spread < 0.99 }) {
				continue
			}
			fatal, err := fatalChances(s, in, kin, plain)
			if err != nil {
				return nil, err
			}
			for _, l := range kin {
				paced.profiles[l.index].pace, changed = in.profiles[l.index].paceFor(fatal), true
			}
		}
		if !changed {
			return plain, nil
		}
		return s.hazard(paced)
	}
}

// bundles returns each leaf on its own, or those of each cohort together.
func bundles(leaves []*leaf) (kin [][]*leaf) {
	for _, l := range leaves {
		i := slices.IndexFunc(kin, func(others []*leaf) bool { return others[0].cohort == l.cohort })
		if i < 0 || len(leaves) <= mostProbed {
			i, kin = len(kin), append(kin, nil)
		}
		kin[i] = append(kin[i], l)
	}
	return kin
}

// fatalChances returns p for each step: the system's added hazard for each added
// failure of some leaves.
func fatalChances(s solver, in inputs, kin []*leaf, plain []float64) ([]float64, error) {
	const more = 1e-3
	probe, added := inputs{in.grid, slices.Clone(in.profiles)}, make([]float64, len(in.times)-1)
	for _, l := range kin {
		p, atWork := &probe.profiles[l.index], float64(l.count)
		if l.rotating {
			atWork = 1
		}
		p.pace = slices.Repeat([]float64{1 + more}, len(added))
		for k := range added {
			added[k] += more * atWork * (p.failures[k+1] - p.failures[k])
		}
	}
	worse, err := s.hazard(probe)
	if err != nil {
		return nil, err
	}
	fatal := make([]float64, len(added))
	for k := range fatal {
		if p := (worse[k+1] - worse[k] - plain[k+1] + plain[k]) / added[k]; p > 0 {
			fatal[k] = min(p, 0.9)
		}
	}
	return fatal, nil
}

// paceFor returns the factor of the failure rate in each step.
func (p profile) paceFor(fatal []float64) []float64 {
	pace := slices.Repeat([]float64{1}, len(fatal))
	for k, chance := range fatal {
		if failures := p.failures[k+1] - p.failures[k]; chance > 0 && failures > 0 {
			d := numeric.Clamp((p.variance(k+1)-p.variance(k))/failures, 1e-6, 1)
			pace[k] = -math.Expm1(d*math.Log1p(-chance)) / (d * chance)
		}
	}
	return pace
}

// variance returns that of a unit's failures by the k-th time: that of the binomial
// law with the same mean and chance of none, but no less than renewals settle to.
func (p profile) variance(k int) float64 {
	mean, ratio := p.failures[k], p.hazard[k]/p.failures[k]
	excess := func(d float64) float64 { return math.Log(d)/(d-1) - ratio }
	switch least := max(p.spread, 1e-6); {
	case !(ratio > 1+1e-6) && p.hazard[k] < lostHazard || least > 0.99:
		return mean
	case p.hazard[k] >= lostHazard || excess(least) <= 0:
		return mean * least
	default:
		return mean * numeric.Root(excess, least, 1-1e-7)
	}
}

// spreadOf returns the variance over the squared mean of the time between the
// failures of a unit that is renewed on failing and at some age.
func spreadOf(d life.Distribution, age float64) float64 {
	mean := life.Mean(d)
	if life.Survival(d, age) < 1e-9 {
		return lifelaw.Variance(d) / (mean * mean)
	}
	// The time is a geometric number of whole intervals, and then a life cut short.
	failed, cycle := life.CDF(d, age), d.LimitedMean(age)
	square := numeric.Integrate(func(t float64) float64 { return 2 * t * life.Survival(d, t) }, 0, age)
	return (failed*square+2*age*(1-failed)*cycle)/(cycle*cycle) - 1
}
