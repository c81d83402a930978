package rare

import "math"

// LongRun holds the figures that regenerative cycles give. A cycle runs from one
// entry to the start to the next.
type LongRun struct {
	// Hit is the chance that the system goes down in a cycle, and Stretch the mean
	// time until it does or the cycle ends.
	Hit, Stretch Estimate
	// MeanTimeToFailure is from the start, and Outages is a rate.
	MeanTimeToFailure, Unavailability, Outages Estimate
}

// LongRun estimates each figure as a ratio of two means (Osaki 2002, 12.7): the rare
// one from cycles that are biased until the system goes down, the other from true
// cycles. A stay counts as its mean, which removes some variance and adds no bias.
func (s System[S]) LongRun(o Options) (LongRun, error) {
	e, err := s.sample(o, 5, func(w *walker[S], x []float64) {
		biased, plain := w.cycle(true), w.cycle(false)
		if biased.outages > 0 {
			x[0], x[1], x[2] = biased.weight, biased.weight*biased.down, biased.weight*biased.outages
		}
		x[3], x[4] = plain.stretch, plain.length
	})
	if err != nil {
		return LongRun{}, err
	}
	hit, down, outages, stretch, length := e[0], e[1], e[2], e[3], e[4]
	return LongRun{hit, stretch, stretch.over(hit), down.over(length), outages.over(length)}, nil
}

type cycle struct{ weight, length, stretch, down, outages float64 }

func (w *walker[S]) cycle(biased bool) cycle {
	c := cycle{weight: 1}
	for at := w.at(w.Start); w.err == nil; {
		c.length += 1 / at.rate
		if at.down {
			c.down += 1 / at.rate
		} else if c.outages == 0 {
			c.stretch = c.length
		}
		next, ratio := w.step(at, biased && c.outages == 0)
		if c.weight *= ratio; next.down && !at.down {
			c.outages++
		}
		if at = next; at.name == w.Start {
			break
		}
	}
	return c
}

// Timing says which stays are made to end within the mission (Osaki 2002, 12.9).
type Timing int

// The timings.
const (
	// Conditioning cuts short the first stay and all those of a biased excursion.
	Conditioning Timing = iota
	// Forcing cuts short only the first stay (Lewis and Böhm, 1984).
	Forcing
	// Natural changes no stay.
	Natural
)

// Unreliability estimates the chance that the system goes down by a time.
//
// Each time a true path leaves the start, a biased excursion branches off to sample
// the chance of going down before the next return. Weights therefore never carry over
// from cycle to cycle, and long missions are as well served as short ones.
func (s System[S]) Unreliability(mission float64, timing Timing, o Options) (Estimate, error) {
	e, err := s.sample(o, 1, func(w *walker[S], x []float64) {
		start := w.at(w.Start)
		left, weight := w.stay(start, mission, timing != Natural)
		for left > 0 && w.err == nil {
			if end, _, ratio := w.excursion(left, true, timing == Conditioning); end.down {
				x[0] += weight * ratio
			}
			end, after, _ := w.excursion(left, false, false)
			if end.name != w.Start {
				return
			}
			left, _ = w.stay(start, after, false)
		}
	})
	if err != nil {
		return Estimate{}, err
	}
	e[0].Value = min(e[0].Value, 1)
	return e[0], nil
}

// stay returns the time left after a stay, and its likelihood ratio.
func (w *walker[S]) stay(s *state[S], left float64, cut bool) (after, ratio float64) {
	if ratio = 1; cut {
		ratio = -math.Expm1(-s.rate * left)
	}
	return left + math.Log1p(-ratio*w.random.Float64())/s.rate, ratio
}

// excursion leaves the start, and goes on until it is back, down or out of time.
func (w *walker[S]) excursion(left float64, biased, cut bool) (end *state[S], after, weight float64) {
	end, weight = w.at(w.Start), 1
	for left > 0 && w.err == nil {
		var ratio float64
		end, ratio = w.step(end, biased)
		if weight *= ratio; end.down || end.name == w.Start {
			break
		}
		left, ratio = w.stay(end, left, cut)
		weight *= ratio
	}
	return end, left, weight
}
