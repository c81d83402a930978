package renewal

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// General is a g-renewal process (Kijima and Sumita, 1986): the law of each life
// depends on nothing but the time of the failure that began it.
type General struct {
	// First returns the logarithm of the chance that the first life exceeds x.
	First func(x float64) float64
	// After returns the same function for a life that begins at time y.
	After func(y float64) func(x float64) float64
}

// KijimaI returns the process of a unit whose repairs keep a share of the age
// gained since the last one: 0 renews it and 1 leaves it as it was. Its virtual
// age was repaired at its last repair and is age now; both are 0 for a new unit.
func KijimaI(d life.Distribution, kept, repaired, age float64) General {
	from := func(age float64) func(float64) float64 {
		lived := d.LogSurvival(age)
		return func(x float64) float64 { return d.LogSurvival(age+x) - lived }
	}
	return General{
		First: from(age),
		After: func(y float64) func(float64) float64 { return from(repaired + kept*(age-repaired+y)) },
	}
}

// Solve returns E N and E N(N−1) at the nodes, N being the number of failures. It
// takes N²/2 survival values; 32 to 64 steps give about three digits.
//
// The last failure before t was at some y and its life has lasted, so
// F(t) = ∫ S(t−y | y) dH(y), which gives the increments of H one by one.
func (p General) Solve(g Grid) (mean, pairs []float64) {
	mean, pairs = make([]float64, g.N+1), make([]float64, g.N+1)
	after := make([]func(float64) float64, g.N+1)
	after[0] = p.After(0)
	for i := 1; i <= g.N; i++ {
		t := float64(i) * g.Step
		after[i] = p.After(t)
		var lasting, lastingPairs float64
		left := after[0](t)
		for j := 1; j < i; j++ {
			right := after[j](float64(i-j) * g.Step)
			survival := meanOfExp(left, right)
			lasting += survival * (mean[j] - mean[j-1])
			lastingPairs += survival * (pairs[j] - pairs[j-1])
			left = right
		}
		failed, newest := -math.Expm1(p.First(t)), p.lastCell(t, g.Step)
		mean[i] = mean[i-1] + (failed-lasting)/newest
		pairs[i] = pairs[i-1] + (2*(mean[i]-failed)-lastingPairs)/newest
	}
	return mean, pairs
}

// lastCell returns the mean of S(x | t−x) for x from 0 to the step, in pieces that
// shrink toward 0, where the hazard may be infinite or many times 1/step.
func (p General) lastCell(t, step float64) float64 {
	rule := numeric.Gauss(8)
	survival := func(x float64) float64 { return math.Exp(p.After(t - x)(x)) }
	reach := step
	for range 100 {
		if survival(reach/2) > 1e-6 {
			break
		}
		reach /= 2
	}
	return reach / step * rule.Integrate(func(u float64) float64 { return 2 * u * survival(reach*u*u) }, 0, 1)
}

// meanOfExp returns the mean of eᶻ as z runs evenly from a to b.
func meanOfExp(a, b float64) float64 {
	hi, gap := max(a, b), math.Abs(a-b)
	switch {
	case !(hi > -700):
		return 0
	case gap < 1e-9:
		return math.Exp(hi)
	}
	return -math.Exp(hi) * math.Expm1(-gap) / gap
}

// Function returns the g-renewal function H = E N up to a positive horizon,
// extrapolated as by [Refine] from at most 1,200 steps.
func (p General) Function(horizon float64, laws ...life.Distribution) Curve {
	return refine(horizon, stepsFor(horizon, 120, 300, laws), errorOrders(horizon, laws), func(g Grid) []float64 {
		mean, _ := p.Solve(g)
		return mean
	})
}

// KijimaII returns E N and E N(N−1) at the nodes for a unit of some virtual age
// whose repairs keep a share of its whole age. The step should be short against a
// life, and the work grows as N·(N + age/Step).
//
// With u(v, t) the mean from age v, ∂u/∂t − ∂u/∂v = r(v)·(1 + u(kept·v) − u(v)),
// which is integrated along each unit's path by the trapezoid rule.
func KijimaII(d life.Distribution, kept, age float64, g Grid) (mean, pairs []float64) {
	size := g.N + int(math.Ceil(age/g.Step)) + 2
	hazard := make([]float64, size)
	for v := range hazard {
		hazard[v] = d.LogSurvival(float64(v)*g.Step) - d.LogSurvival(float64(v+1)*g.Step)
		if !(hazard[v] < 1e6) {
			hazard[v] = 1e6
		}
	}
	at := func(u []float64, v float64) float64 {
		i := min(int(v), len(u)-2)
		return u[i] + (v-float64(i))*(u[i+1]-u[i])
	}
	// advance takes u one step on; gain is what a failure adds, at either end of it.
	advance := func(u []float64, gain func(v int) float64) []float64 {
		next := make([]float64, len(u)-1)
		for v := range next {
			// Where failures are dense the rule leans to the new end, to stay stable.
			old := min(hazard[v]/2, 1)
			late, back := hazard[v]-old, kept*float64(v)
			known, own := 0.0, 1.0 // u(back) = known + own·u(v) at the new time
			if v > 0 {
				known, own = at(next[:v+1], back), max(0, back-float64(v-1))
			}
			next[v] = (u[v+1] + hazard[v]*gain(v) + old*(at(u, back+kept)-u[v+1]) + late*known) / (1 + late*(1-own))
		}
		return next
	}
	mean, pairs = make([]float64, g.N+1), make([]float64, g.N+1)
	u, w := make([]float64, size+1), make([]float64, size+1)
	for i := 1; i <= g.N; i++ {
		next := advance(u, func(int) float64 { return 1 })
		w = advance(w, func(v int) float64 { return at(u, kept*float64(v+1)) + at(next, kept*float64(v)) })
		u = next
		mean[i], pairs[i] = at(u, age/g.Step), at(w, age/g.Step)
	}
	return mean, pairs
}
