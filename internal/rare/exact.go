package rare

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/markov"
)

// Chain returns the whole chain, in which the start is state 0, and its down states.
// More than limit states is [markov.ErrTooLarge].
func (s System[S]) Chain(limit int) (*markov.Chain, markov.Set, error) {
	chain, states, err := markov.Explore(s.Start, limit, func(from S, jump func(S, float64)) {
		s.Next(from, func(to S, rate float64, _ bool) { jump(to, rate) })
	})
	if err != nil {
		return nil, nil, err
	}
	return chain, chain.Where(func(i int) bool { return s.Down(states[i]) }), nil
}

// Deviation returns, without simulating, the chance that the system goes down in a
// cycle, and the standard deviation of one biased cycle's estimate of it as a multiple
// of that chance. The deviation is +Inf where the variance is. More than limit up
// states is [markov.ErrTooLarge].
func (s System[S]) Deviation(b Biasing, limit int) (hit, deviation float64, err error) {
	if err := s.check(b); err != nil {
		return 0, 0, err
	}
	states, index := []*state[S]{s.describe(s.Start, b)}, map[S]int{s.Start: returned}
	var targets [][]int
	for i := 0; i < len(states); i++ {
		if len(states) > limit {
			return 0, 0, markov.ErrTooLarge
		}
		row := make([]int, len(states[i].to))
		for k, to := range states[i].to {
			if _, seen := index[to]; !seen {
				if index[to] = wentDown; !s.Down(to) {
					index[to], states = len(states), append(states, s.describe(to, b))
				}
			}
			row[k] = index[to]
		}
		targets = append(targets, row)
	}
	hit = sumPaths(states, targets, func(j jump) float64 { return j.chance })
	square := sumPaths(states, targets, func(j jump) float64 { return j.chance * j.chance / j.biased })
	if math.IsNaN(hit+square) || hit < 1e-140 {
		return 0, 0, errors.New("failure is too rare, or cycles are too long, for the variance to be worked out")
	}
	return hit, math.Sqrt(max(square/hit/hit-1, 0)), nil
}

// The two ends of a path.
const returned, wentDown = -1, -2

// sumPaths sums, over the paths that go down before they return, the product of
// their jumps' weights (Osaki 2002, 12.8). It is NaN if the sweeps neither settle nor
// overflow within a bound on work.
func sumPaths[S comparable](states []*state[S], targets [][]int, weight func(jump) float64) float64 {
	sums := make([]float64, len(states))
	for work := 0; work < 50_000_000; {
		settled := true
		for i := len(states) - 1; i >= 0; i-- {
			sum := 0.0
			for k, to := range targets[i] {
				if to == wentDown {
					sum += weight(states[i].jumps[k])
				} else if to != returned {
					sum += weight(states[i].jumps[k]) * sums[to]
				}
			}
			settled = settled && sum <= sums[i]*(1+1e-14)
			sums[i], work = sum, work+len(targets[i])+1
		}
		if settled || math.IsInf(sums[0], 1) {
			return sums[0]
		}
	}
	return math.NaN()
}
