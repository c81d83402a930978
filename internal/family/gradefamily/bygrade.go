package gradefamily

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/degradation"
)

// bestIntervals returns the interval for each grade below a policy's limit that
// makes the price of the long run least: the policy of Osaki (2002, §8.4) without
// discounting. The policy's intervals are a first guess. An interval of fifty mean
// lives says that a unit in that grade is best left alone. The result is nil if a
// new unit may never fail.
//
// Improving one grade at a time is policy iteration, so it ends at the optimum.
func bestIntervals(chain degradation.Chain, policy degradation.Policy, price func(degradation.Tally) float64) []float64 {
	p, life, grades := degradation.NewProcess(chain), chain.MeanLife(1), len(chain.Failure)
	if !numeric.Finite(life) {
		return nil
	}
	if policy.Limit > 0 {
		grades = max(min(grades, policy.Limit-1), 1)
	}
	intervals := slices.Repeat([]float64{life / 10}, grades)
	copy(intervals, policy.Intervals)
	policy.Intervals = intervals
	least := price(p.Rates(policy))
	for sweep := 0; sweep < 20; sweep++ {
		before := least
		for i := range slices.Backward(intervals) {
			kept := intervals[i]
			cost := func(t float64) float64 {
				intervals[i] = numeric.Clamp(t, life/1e6, 50*life)
				return price(p.Rates(policy))
			}
			search := numeric.Search{Lo: kept / 4, Hi: kept * 4, Never: cost(math.Inf(1)), PerDecade: 3}
			if kept == 50*life {
				search.Lo = life / 100
			}
			t, _ := numeric.BestInterval(cost, search)
			if c := cost(t); c < least {
				least = c
			} else {
				intervals[i] = kept
			}
		}
		if grades == 1 || before-least <= 1e-8*least {
			break
		}
	}
	return intervals
}
