package study

import (
	"cmp"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

var never = math.Inf(1)

const grades = 4

// trueCost returns the cost rate of an interval, and a control limit where there
// is one, under a cohort's truth.
func trueCost(c *simulate.Cohort, interval float64, limit int) float64 {
	switch c.Model {
	case "life":
		return ageCost(c, min(interval, 30000))
	case "repairable":
		if interval == never {
			return never
		}
		return (c.Costs.Preventive + c.Costs.Failure*math.Pow(interval/c.Truth["scale"], c.Truth["shape"])) / interval
	case "delay_time_plant":
		return plantCost(c, interval)
	case "delay_time_component":
		return componentCost(c, interval)
	}
	if interval == never {
		interval, limit = 1e7, grades+1
		free := *c
		free.Costs.Inspection = 0
		c = &free
	}
	return gradeCost(c, interval, limit)
}

// leastCost scans intervals 1% apart, near the best of a coarser scan.
func leastCost(c *simulate.Cohort) float64 {
	least := trueCost(c, never, 0)
	for limit := min(c.Limit, 2); limit <= c.Limit; limit++ {
		at, best := 0.0, never
		scan := func(from, to, ratio float64) {
			for t := from; t < to; t *= ratio {
				if cost := trueCost(c, t, limit); cost < best {
					at, best = t, cost
				}
			}
		}
		scan(4, 8000, 1.25)
		scan(at/1.25, at*1.25, 1.01)
		least = min(least, best)
	}
	return least
}

var nodes, weights = func() (x, w []float64) {
	x, w = make([]float64, 16), make([]float64, 16)
	quad.Legendre{}.FixedLocations(x, w, 0, 1)
	return x, w
}()

func integral(f func(float64) float64, a, b float64, panels int) (sum float64) {
	width := (b - a) / float64(panels)
	for p := range panels {
		for i, x := range nodes {
			sum += width * weights[i] * f(a+width*(float64(p)+x))
		}
	}
	return sum
}

func ageCost(c *simulate.Cohort, age float64) float64 {
	planned := c.Survival(age)
	return (c.Costs.Preventive*planned + c.Costs.Failure*(1-planned)) / integral(c.Survival, 0, age, 2+int(age/200))
}

// delay is a Weibull time from a defect to its failure.
type delay struct{ shape, scale, detection float64 }

func delayOf(c *simulate.Cohort) delay {
	return delay{cmp.Or(c.Truth["delay_shape"], 1), c.Truth["delay_scale"], c.Truth["detection"]}
}

func (d delay) lasts(x float64) float64 { return math.Exp(-math.Pow(x/d.scale, d.shape)) }

// within is the mean time that a defect lasts, of its first x.
func (d delay) within(x float64) float64 {
	mean := d.scale * math.Gamma(1+1/d.shape)
	if x == never {
		return mean
	}
	return mean * mathext.GammaIncReg(1/d.shape, math.Pow(x/d.scale, d.shape))
}

// fate follows a defect that has a wait until the first of inspections t apart. It
// returns the chance that it is found, the inspections that it meets, and its mean age
// when it is found or fails.
func (d delay) fate(wait, t float64) (found, looks, age float64) {
	for missed, before := 1.0, 0.0; missed*d.lasts(max(wait-t, 0)) > 1e-9; wait += t {
		upTo := d.within(wait)
		looks, age = looks+missed*d.lasts(wait), age+missed*(upTo-before)
		missed, before = missed*(1-d.detection), upTo
	}
	return d.detection * looks, looks, age
}

// plantCost sums the defects that each inspection finds from each period before it.
func plantCost(c *simulate.Cohort, t float64) float64 {
	rate, d := c.Truth["defect_rate"], delayOf(c)
	if t == never {
		return rate * c.Costs.Failure
	}
	_, _, present := d.fate(t, t)
	found := rate * (1 - c.Truth["zero_delay"]) * d.detection * present
	return (c.Costs.Inspection + c.Costs.Preventive*found + c.Costs.Failure*(rate*t-found)) / t
}

// componentCost averages a defect's fate over its wait for an inspection, on a clock
// that restarts at each renewal.
func componentCost(c *simulate.Cohort, t float64) float64 {
	shape, scale, d := c.Truth["onset_shape"], c.Truth["onset_scale"], delayOf(c)
	onset := scale * math.Gamma(1+1/shape)
	if t == never {
		return c.Costs.Failure / (onset + d.within(never))
	}
	sound := func(age float64) float64 { return math.Exp(-math.Pow(age/scale, shape)) }
	var found, looks, age float64
	panels := 2 + int(t/200)
	for p := range panels {
		for i, x := range nodes {
			wait, chance := t*(float64(p)+x)/float64(panels), 0.0
			for u := t - wait; sound(u) > 1e-10; u += t {
				chance += t / float64(panels) * weights[i] * shape / u * math.Pow(u/scale, shape) * sound(u)
			}
			f, l, a := d.fate(wait, t)
			found, looks, age = found+chance*f, looks+chance*l, age+chance*a
		}
	}
	for end := t; sound(end) > 1e-10; end += t {
		looks += sound(end)
	}
	return (c.Costs.Inspection*looks + c.Costs.Preventive*found + c.Costs.Failure*(1-found)) / (onset + age)
}

// gradeCost iterates the chain from test to test. The last column of its generator
// counts failures, each of which returns the unit to the first grade.
func gradeCost(c *simulate.Cohort, t float64, limit int) float64 {
	generator := mat.NewDense(grades+1, grades+1, nil)
	for i := range grades {
		wear, failure := t*c.Truth[fmt.Sprintf("rate_%d_%d", i+1, i+2)], t*c.Truth[fmt.Sprintf("rate_%d_failed", i+1)]
		generator.Set(i, i+1, wear)
		generator.Set(i, grades, failure)
		generator.Set(i, i, -wear-failure)
		generator.Set(i, 0, generator.At(i, 0)+failure)
	}
	var step mat.Dense
	step.Exp(generator)
	state, replaced, failures := [grades + 1]float64{1}, 0.0, 0.0
	for range 2000 {
		var next [grades + 1]float64
		for i := range grades {
			for j := range next {
				next[j] += state[i] * step.At(i, j)
			}
		}
		replaced, failures = 0, next[grades]
		for j := max(limit-1, 1); j < grades; j++ {
			replaced, next[0], next[j] = replaced+next[j], next[0]+next[j], 0
		}
		settled := math.Abs(next[0]-state[0]) < 1e-12
		if state = next; settled {
			break
		}
	}
	return (c.Costs.Inspection + c.Costs.Preventive*replaced + c.Costs.Failure*failures) / t
}

func TestTrueCostsGiveKnownValues(t *testing.T) {
	for _, c := range []struct {
		simulate.Cohort
		want float64
	}{
		{simulate.Cohort{Model: "life", Costs: simulate.Costs{Failure: 5, Preventive: 1},
			Survival: func(age float64) float64 { return math.Exp(-math.Pow(age/1000, 2.5)) }}, 0.00346204},
		{simulate.Cohort{Model: "delay_time_plant", Costs: simulate.Costs{Failure: 1000, Preventive: 150, Inspection: 200},
			Truth: map[string]float64{"defect_rate": 0.2, "delay_scale": 20, "detection": 0.7}}, 101.047755},
		{simulate.Cohort{Model: "delay_time_component", Costs: simulate.Costs{Failure: 5000, Preventive: 800, Inspection: 60},
			Truth: map[string]float64{"onset_shape": 1, "onset_scale": 300, "delay_scale": 60, "detection": 1}}, 7.420742},
		{simulate.Cohort{Model: "degradation", Limit: grades, Costs: simulate.Costs{Failure: 12000, Preventive: 1981, Inspection: 61},
			Truth: map[string]float64{"rate_1_2": 0.0049727353, "rate_2_3": 0.0036007682, "rate_3_4": 0.0037922025, "rate_1_failed": 5e-5,
				"rate_2_failed": 1.0 / 6000, "rate_3_failed": 0.00066098371, "rate_4_failed": 0.0086812504}}, 6.778030},
	} {
		testenv.Close(t, c.Model, leastCost(&c.Cohort), c.want, 3e-5)
	}
}
