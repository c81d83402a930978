package renewal

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Asymptote returns t/μ + (cv² − 1)/2, the line that the renewal function nears.
func Asymptote(d life.Distribution, t float64) float64 {
	mean := life.Mean(d)
	return t/mean + (lifelaw.Variance(d)/(mean*mean)-1)/2
}

// Settled returns a time past which the renewal function is on its asymptote to
// about seven digits. It is +Inf for a life of infinite or zero variance.
func Settled(d life.Distribution) float64 {
	mean := life.Mean(d)
	cv2 := lifelaw.Variance(d) / (mean * mean)
	if !(cv2 > 0) {
		return math.Inf(1)
	}
	// Oscillations die as exp(−2π²·cv²·t/μ), and the rest with the life's tail.
	return max(mean*max(20*(1+cv2), 1/cv2), 2*d.Quantile(1-1e-10))
}

// constant returns the value of a life that has only one.
func constant(d life.Distribution) (value float64, ok bool) {
	value = d.Quantile(1e-12)
	return value, value > 0 && value == d.Quantile(1-1e-12)
}

// Stepped reports whether a life mixes a fixed time with anything else. Its renewal
// function jumps at times that no grid follows, so the functions here give NaN for
// it; [Discrete] serves where the times are whole periods.
func Stepped(d life.Distribution) bool {
	_, fixed := constant(d)
	return !fixed && holdsConstant(d)
}

func holdsConstant(d life.Distribution) bool {
	switch d := d.(type) {
	case lifelaw.Uniform:
		return d.Low == d.High
	case lifelaw.Shifted:
		return holdsConstant(d.Of)
	case lifelaw.Mixture:
		return slices.ContainsFunc(d, func(p lifelaw.Population) bool { return holdsConstant(p.Life) })
	}
	return false
}

// later returns M − F, the expected renewals after the first, up to t.
func later(first, d life.Distribution, t float64) Curve {
	return Refine(t, func(g Grid) []float64 {
		law := g.Law(d)
		return g.Law(first).Convolve(law.Solve(law.Cumulative))
	}, first, d)
}

// Mean returns the renewal function M(t): the expected number of failures by t
// of a unit that starts new and is replaced at each one.
func Mean(d life.Distribution, t float64) float64 {
	if value, ok := constant(d); ok {
		return numeric.Floor(max(t, 0) / value)
	}
	switch {
	case Stepped(d):
		return math.NaN()
	case t <= 0:
		return math.Expm1(-d.LogSurvival(t))
	case t > Settled(d):
		return Asymptote(d, t)
	}
	return Refine(t, func(g Grid) []float64 {
		law := g.Law(d)
		return law.Solve(law.Cumulative)
	}, d).End()
}

// Table returns M, for use at many times. It solves once for each range of times
// that is asked for, so one goroutine uses it at a time.
func Table(d life.Distribution) func(t float64) float64 {
	fixed := holdsConstant(d)
	unit, settled, curves := d.Quantile(0.75), Settled(d), map[float64]Curve{}
	return func(t float64) float64 {
		horizon := unit * math.Pow(4, math.Ceil(math.Log2(t/unit)/2))
		if fixed || t > settled || !(horizon > 0 && numeric.Finite(horizon)) {
			return Mean(d, t)
		}
		if _, ok := curves[horizon]; !ok {
			curves[horizon] = later(d, d, horizon)
		}
		first := life.CDF(d, t) // the n-th failure has come with a chance of at most Fⁿ
		return first + numeric.Clamp(curves[horizon].At(t), 0, first*first/(1-first))
	}
}

// Density returns the renewal density m(t), the derivative of [Mean].
func Density(d life.Distribution, t float64) float64 {
	if holdsConstant(d) {
		return math.NaN()
	}
	switch {
	case t <= 0:
		return life.Density(d, t)
	case t > Settled(d):
		return 1 / life.Mean(d)
	}
	return max(0, life.Density(d, t)+later(d, d, t).Slope(t))
}

// Delayed returns the mean and variance of the number of failures by t where the
// first life has a law of its own. For a new unit pass the same law twice.
func Delayed(first, d life.Distribution, t float64) (mean, variance float64) {
	if t <= 0 {
		return 0, 0
	}
	if Stepped(d) {
		return math.NaN(), math.NaN()
	}
	if value, ok := constant(d); ok {
		if counts := constantCounts(first, value, t); counts != nil {
			return moments(counts)
		}
	}
	if far := Settled(d) + first.Quantile(1-1e-10); t > far {
		mean, variance = Delayed(first, d, far)
		mu := life.Mean(d)
		return mean + (t-far)/mu, variance + (t-far)*lifelaw.Variance(d)/(mu*mu*mu)
	}
	mean = life.CDF(first, t) + later(first, d, t).End()
	pairs := Refine(t, func(g Grid) []float64 { // E N(N−1)/2 = F₁ ∗ (M + M∗M)
		law := g.Law(d)
		return g.Law(first).Convolve(law.Solve(law.Solve(law.Cumulative)))
	}, first, d).End()
	return mean, max(0, 2*pairs+mean-mean*mean)
}

func moments(chances []float64) (mean, variance float64) {
	for n, p := range chances {
		mean += float64(n) * p
	}
	for n, p := range chances {
		variance += (float64(n) - mean) * (float64(n) - mean) * p
	}
	return mean, variance
}

// MostCounts is the greatest count whose chance [Counts] works out.
const MostCounts = 200

// constantCounts is Counts where every life but the first is the same.
func constantCounts(first life.Distribution, value, t float64) []float64 {
	if t/value > 1e6 {
		return nil
	}
	var chances []float64
	for atLeast := 1.0; atLeast > 0; {
		left, more := t*(1+1e-12)-float64(len(chances))*value, 0.0
		if left >= 0 {
			more = life.CDF(first, left)
		}
		chances, atLeast = append(chances, atLeast-more), more
	}
	return chances
}

// Counts returns the chances of 0, 1, 2, … failures by t, until less than 1e-10
// is left. It is nil if that takes more than [MostCounts].
func Counts(first, d life.Distribution, t float64) []float64 {
	if t <= 0 {
		return []float64{1}
	}
	if Stepped(d) {
		return []float64{math.NaN()}
	}
	if value, ok := constant(d); ok && t/value < MostCounts {
		return constantCounts(first, value, t)
	}
	laws := []life.Distribution{first, d}
	n, orders := stepsFor(t, 120, 600, laws), errorOrders(t, laws)
	// For each grid, the law of one life and the CDF of the time of the latest failure.
	measures, cdfs := map[int]Measure{}, map[int][]float64{}
	next := func(g Grid) []float64 {
		if cdfs[g.N] == nil {
			measures[g.N] = g.Law(d)
			cdfs[g.N] = g.Law(first).Convolve(measures[g.N].Cumulative)
		} else {
			cdfs[g.N] = measures[g.N].Convolve(cdfs[g.N])
		}
		return cdfs[g.N]
	}
	chances := []float64{life.Survival(first, t)}
	for atLeast := life.CDF(first, t); atLeast > 1e-10; {
		if len(chances) > MostCounts {
			return nil
		}
		more := numeric.Clamp(refine(t, n, orders, next).End(), 0, atLeast)
		if more > atLeast*(1-1e-14) {
			more = atLeast
		}
		chances, atLeast = append(chances, atLeast-more), more
	}
	return chances
}
