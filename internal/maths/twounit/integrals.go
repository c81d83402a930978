package twounit

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Scales holds rising times between which some laws are smooth. Lives and repairs
// may lie many decades apart, and an integral must be split at both.
type Scales []float64

// ScalesOf returns the scales of some laws.
func ScalesOf(laws ...life.Distribution) Scales {
	var s Scales
	for _, d := range laws {
		eachPart(d, 1, 0, func(part life.Distribution, _, shift float64) {
			for _, p := range [...]float64{0, 1e-9, 0.01, 0.5, 0.99, 1 - 1e-7, 1 - 1e-16} {
				if t := shift + part.Quantile(p); t > 0 && numeric.Finite(t) {
					s = append(s, t)
				}
			}
		})
	}
	slices.Sort(s)
	return slices.Compact(s)
}

// eachPart visits the plain laws of which d is mixed and shifted.
func eachPart(d life.Distribution, share, shift float64, visit func(part life.Distribution, share, shift float64)) {
	switch d := d.(type) {
	case lifelaw.Mixture:
		for _, p := range d {
			eachPart(p.Life, share*p.Share, shift, visit)
		}
	case lifelaw.Shifted:
		eachPart(d.Of, share, shift+d.Shift, visit)
	default:
		visit(d, share, shift)
	}
}

// Integral returns the integral of f from a to b, which may be +Inf.
func (s Scales) Integral(f func(t float64) float64, a, b float64) float64 {
	points := []float64{a}
	for _, t := range s {
		if t > a && t < b {
			points = append(points, t)
		}
	}
	return numeric.Integrate(f, append(points, b)...)
}

// Expect returns E[f(X); a < X ≤ b] for an X of law d, which may have fixed times
// among its parts. A negative a takes in any chance of 0.
func (s Scales) Expect(d life.Distribution, f func(t float64) float64, a, b float64) (sum float64) {
	eachPart(d, 1, 0, func(part life.Distribution, share, shift float64) {
		at, chance := shift, life.CDF(part, 0)
		if u, ok := part.(lifelaw.Uniform); ok && u.Low == u.High {
			at, chance = shift+u.Low, 1
		}
		if chance > 0 && a < at && at <= b {
			sum += share * chance * f(at)
		}
		if chance < 1 {
			sum += share * s.less(shift).Integral(func(t float64) float64 {
				if density := life.Density(part, t); density > 0 {
					return density * f(shift+t)
				}
				return 0
			}, max(a-shift, 0), b-shift)
		}
	})
	return sum
}

func (s Scales) less(shift float64) Scales {
	moved := make(Scales, len(s))
	for i, t := range s {
		moved[i] = t - shift
	}
	return moved
}

// Overlap compares a life with a job in the shop that begins at the same time.
type Overlap struct {
	// Caught is the chance that the life ends first, and Cleared that it does not.
	Caught, Cleared float64
	// Both is the mean time until either ends. Down is the mean time for which the job
	// outlasts the life, and Spare that for which the life outlasts the job.
	Both, Down, Spare float64
}

// Compare returns the overlap of a life and a job. Each figure is an integral of its
// own, so the small ones keep their digits.
func Compare(unit, job life.Distribution) Overlap {
	s, end := ScalesOf(unit, job), math.Inf(1)
	return Overlap{
		Caught:  s.Expect(unit, func(t float64) float64 { return life.Survival(job, t) }, -1, end),
		Cleared: s.Expect(unit, func(t float64) float64 { return life.CDF(job, t) }, -1, end),
		Both:    s.Integral(func(t float64) float64 { return life.Survival(unit, t) * life.Survival(job, t) }, 0, end),
		Down:    s.excess(job, unit, end),
		Spare:   s.excess(unit, job, end),
	}
}

// excess returns the mean time before end for which one law has outlasted another.
func (s Scales) excess(longer, shorter life.Distribution, end float64) float64 {
	f := func(t float64) float64 { return life.Survival(longer, t) * life.CDF(shorter, t) }
	// A heavy tail defeats quadrature. Where the shorter is surely over, the rest is known.
	over := shorter.Quantile(1 - 1e-16)
	if rest := longer.LimitedMean(end) - longer.LimitedMean(over); rest > 1e-3*longer.LimitedMean(over) {
		return s.Integral(f, 0, over) + rest
	}
	return s.Integral(f, 0, end)
}
