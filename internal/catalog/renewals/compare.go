package renewals

import (
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type allocationIn struct {
	Needed int           `yaml:"needed" check:"required,positive" help:"how many of the parts must work"`
	Lives  []catalog.Law `yaml:"lives" check:"required" help:"of each part, at most 20"`
	Spare  catalog.Law   `yaml:"spare" help:"the life of one spare"`
	Time   float64       `yaml:"time" check:"positive" help:"a time for the reliability"`
}

type allocationOut struct {
	Reliability *float64  `yaml:"reliability" help:"of the system at the time"`
	Mean        float64   `yaml:"mean_life" help:"of the system"`
	Hot         []float64 `yaml:"hot_spare" help:"the mean life with the spare running beside each part in turn"`
	Cold        []float64 `yaml:"cold_spare" help:"the same with the spare waiting to take over"`
	Parts       float64   `yaml:"parts_doubled" help:"the mean life with a running twin beside every part"`
	System      float64   `yaml:"system_doubled" help:"the mean life of two whole systems in parallel"`
}

// survival is a chance of working at a time.
type survival func(t float64) float64

func survivalOf(d life.Distribution) survival {
	return func(t float64) float64 { return life.Survival(d, t) }
}

func either(a, b survival) survival {
	return func(t float64) float64 {
		p := a(t)
		return p + (1-p)*b(t)
	}
}

// atLeast returns the chance that k or more of some independent parts work.
func atLeast(k int, parts []survival) survival {
	return func(t float64) float64 {
		chances := make([]coherent.Chance, len(parts))
		for i, part := range parts {
			p := part(t)
			chances[i] = coherent.Chance{Works: p, Fails: 1 - p}
		}
		return coherent.AtLeast(k, chances...).Works
	}
}

// inTurn returns the survival of the sum of two lives. Either both pass t/2, or one
// ends before it and the other lasts the rest.
func inTurn(a, b life.Distribution) survival {
	rule := numeric.Gauss(48)
	short := func(first, second life.Distribution, t float64) float64 {
		early := life.CDF(first, t/2)
		return early * rule.Integrate(func(u float64) float64 { // the nodes crowd toward both ends
			p := early * u * u * u * (10 + u*(6*u-15))
			return 30 * u * u * (1 - u) * (1 - u) * life.Survival(second, t-min(first.Quantile(p), t/2))
		}, 0, 1)
	}
	return func(t float64) float64 {
		return life.Survival(a, t/2)*life.Survival(b, t/2) + short(a, b, t) + short(b, a, t)
	}
}

func allocation(in allocationIn) (out allocationOut, err error) {
	if len(in.Lives) > 20 || in.Needed > len(in.Lives) {
		return out, errors.New("lives must list at least the number needed, and at most 20")
	}
	var parts, doubled []survival
	points := []float64{0}
	for _, law := range append(slices.Clone(in.Lives), in.Spare) {
		if d := law.Distribution; d != nil {
			if !numeric.Finite(life.Mean(d)) {
				return out, errors.New("every life needs a finite mean")
			}
			points = append(points, d.Quantile(0.01), d.Quantile(0.9), d.Quantile(1-1e-10))
			parts, doubled = append(parts, survivalOf(d)), append(doubled, either(survivalOf(d), survivalOf(d)))
		}
	}
	slices.Sort(points)
	points, parts, doubled = append(points, math.Inf(1)), parts[:len(in.Lives)], doubled[:len(in.Lives)]
	mean := func(s survival) float64 { return numeric.Integrate(s, points...) }
	whole := atLeast(in.Needed, parts)
	out = allocationOut{Mean: mean(whole), Parts: mean(atLeast(in.Needed, doubled)), System: mean(either(whole, whole))}
	if in.Time > 0 {
		out.Reliability = new(whole(in.Time))
	}
	if spare := in.Spare.Distribution; spare != nil {
		for i, law := range in.Lives {
			with := func(part survival) float64 {
				return mean(atLeast(in.Needed, slices.Replace(slices.Clone(parts), i, i+1, part)))
			}
			out.Hot = append(out.Hot, with(either(parts[i], survivalOf(spare))))
			out.Cold = append(out.Cold, with(inTurn(law.Distribution, spare)))
		}
	}
	return out, finite(out.Mean)
}

type policyCountsIn struct {
	Until    `yaml:",inline"`
	Interval float64 `yaml:"interval" check:"required,positive" help:"the replacement age, or the length of a block"`
}

type tally struct {
	Failures float64 `yaml:"failures" help:"expected by the time"`
	Removals float64 `yaml:"removals" help:"expected replacements, planned or not"`
}

type policyCountsOut struct {
	Failure     tally `yaml:"run_to_failure" help:"replace only on failure"`
	Age         tally `yaml:"age_replacement" help:"replace on failure or at the age"`
	Block       tally `yaml:"block_replacement" help:"replace on failure and at each multiple of the interval"`
	Repair      tally `yaml:"minimal_repair" help:"only repair"`
	RepairBlock tally `yaml:"block_minimal_repair" help:"repair, and replace at each multiple of the interval"`
}

func policyCounts(in policyCountsIn) (out policyCountsOut, err error) {
	d, t, interval := in.Life.Distribution, in.Time, min(in.Interval, 2*in.Time)
	blocks := numeric.Floor(t / interval)
	if blocks > 1000 {
		return out, errors.New("time must be at most 1000 intervals; age_replacement and block_replacement give the long-run rates")
	}
	inBlocks := func(count func(t float64) float64) float64 {
		total := count(max(0, t-blocks*interval))
		if blocks > 0 {
			total += blocks * count(interval)
		}
		return total
	}
	renewals, repairs := renewal.Table(d), func(t float64) float64 { return -d.LogSurvival(t) }
	out.Failure = tally{renewals(t), renewals(t)}
	out.Block = tally{inBlocks(renewals), inBlocks(renewals) + blocks}
	out.Repair, out.RepairBlock = tally{repairs(t), 0}, tally{inBlocks(repairs), blocks}
	switch kept := life.Survival(d, interval); {
	case blocks == 0 || kept < 1e-12:
		out.Age = out.Failure
	case kept > 1-1e-15:
		out.Age = tally{0, blocks}
	default:
		out.Age = underAge(d, interval, t)
	}
	return out, finite(out.Age.Removals + out.Failure.Failures)
}

// underAge counts under age replacement. The times between failures are a renewal
// process, of survival S(T)ᵏ·S(t − kT) in the k-th interval, and each failure or the
// start is followed by a k-th planned replacement with chance S(T)ᵏ.
func underAge(d life.Distribution, age, t float64) (out tally) {
	logKept := d.LogSurvival(age)
	between := func(t float64) float64 {
		k := math.Floor(t / age)
		return -math.Expm1(k*logKept + d.LogSurvival(t-k*age))
	}
	// The grid spans whole intervals, and has a node at the end of each.
	whole := math.Ceil(t / age)
	m := renewal.RefineAligned(whole*age, int(whole), func(g renewal.Grid) []float64 {
		law := g.Measure(between)
		return law.Convolve(law.Solve(law.Cumulative))
	}, d)
	failures := func(t float64) float64 { return between(t) + max(0, m.At(t)) }
	out = tally{failures(t), failures(t)}
	for k := 1.0; k <= numeric.Floor(t/age); k++ {
		out.Removals += math.Exp(k*logKept) * (1 + failures(max(0, t-k*age)))
	}
	return out
}
