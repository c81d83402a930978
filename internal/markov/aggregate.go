package markov

import (
	"fmt"
	"math"
	"slices"
)

const (
	// coarsest is the size at which aggregation hands over to elimination.
	coarsest = 64
	// aggregationWork bounds cycles × transitions.
	aggregationWork = 1e9
	// negligible is the floor of an iterated probability.
	negligible = 1e-250
)

// iterate returns the stationary law of an irreducible chain by multilevel
// aggregation (Horton and Leutenegger 1994). Sweeps settle the fast transitions;
// merging the states that these join exposes the slow ones to the next level.
func iterate(c *Chain) ([]float64, error) {
	x := normalize(slices.Repeat([]float64{1}, c.States()))
	into, before, last := c.reversed(), make([]float64, len(x)), 0.0
	cycles := min(int(aggregationWork/float64(c.size)), 2000)
	for range cycles {
		copy(before, x)
		cycle(c, into, x)
		change := relativeChange(before, x)
		// What is left of the error is about change·ρ/(1−ρ), with ρ = change/last.
		if change < 1e-13 || change < 1e-9 && change*change < 1e-10*(last-change) {
			return x, nil
		}
		last = change
	}
	return nil, fmt.Errorf("%w: its %d states are too interconnected to eliminate, and %d cycles of iteration did not settle",
		ErrTooLarge, c.States(), cycles)
}

func relativeChange(before, after []float64) (change float64) {
	for i, p := range after {
		change = max(change, math.Abs(p-before[i])/max(p, before[i], 1e-200))
	}
	return change
}

func cycle(c *Chain, into [][]edge, x []float64) {
	if c.States() <= coarsest {
		for i, p := range eliminate(c, nil).steady() {
			x[i] = max(p, negligible)
		}
		return
	}
	sweep(c, into, x)
	group, groups := pair(into, x)
	mass, counts := make([]float64, groups), make([]int, groups)
	for i, g := range group {
		mass[g] += x[i]
		counts[g] += len(c.rows[i])
	}
	rows := carve[edge](counts)
	for i, g := range group {
		x[i] /= mass[g]
		for _, e := range c.rows[i] {
			rows[g] = append(rows[g], edge{group[e.to], max(x[i]*e.rate, negligible)})
		}
	}
	coarse := fromRows(rows)
	cycle(coarse, coarse.reversed(), mass)
	for i, g := range group {
		x[i] *= mass[g]
	}
	sweep(c, into, x)
}

// sweep balances each state in turn, forwards and then backwards (Gauss-Seidel).
func sweep(c *Chain, into [][]edge, x []float64) {
	balance := func(i int) { x[i] = max(weigh(into[i], x)/c.exit[i], negligible) }
	for range 2 {
		for i := range x {
			balance(i)
		}
		for i := range slices.Backward(x) {
			balance(i)
		}
	}
	normalize(x)
}

// pair groups each state with a free one that sends it nearly its strongest flow,
// or failing that with the group of the strongest.
func pair(into [][]edge, x []float64) (group []int32, groups int) {
	group = slices.Repeat([]int32{-1}, len(x))
	for i, sources := range into {
		if group[i] >= 0 {
			continue
		}
		strongest, free := edge{sources[0].to, 0}, edge{-1, 0}
		for _, e := range sources {
			flow := edge{e.to, e.rate * x[e.to]}
			if flow.rate > strongest.rate {
				strongest = flow
			}
			if group[e.to] < 0 && flow.rate >= free.rate {
				free = flow
			}
		}
		if free.to < 0 || free.rate < strongest.rate/2 {
			group[i] = group[strongest.to]
			continue
		}
		group[i], group[free.to] = int32(groups), int32(groups)
		groups++
	}
	return group, groups
}
