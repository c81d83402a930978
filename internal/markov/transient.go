package markov

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// leap is the expected number of ticks in one step of uniformisation.
	leap = 400
	// denseStates is the largest chain whose matrix exponential is formed.
	denseStates = 400
	// The ticks × transitions after which implicit steps are tried, and after which
	// uniformisation gives up.
	patientWork, transientWork = 2e8, 2e10
)

// Moment is a chain at one time.
type Moment struct {
	// At is the chance of each state, and Spent the expected time in it so far.
	At, Spent []float64
}

// At follows a starting law for a time.
func (c *Chain) At(start []float64, t float64) (Moment, error) {
	if err := c.checkStart(start); err != nil {
		return Moment{}, err
	}
	if !(t >= 0) || math.IsInf(t, 1) {
		return Moment{}, fmt.Errorf("the time must be finite and not negative, not %g", t)
	}
	m := Moment{slices.Clone(start), make([]float64, len(start))}
	if err := c.advance(m, t); err != nil {
		return Moment{}, err
	}
	return m, nil
}

// advance moves m on by t, in place.
func (c *Chain) advance(m Moment, t float64) error {
	if slices.Max(c.exit)*t*float64(c.size) > patientWork && c.project(m, t) {
		return nil
	}
	return c.follow(m, t)
}

// follow advances m on the whole chain, by whichever method is cheapest.
func (c *Chain) follow(m Moment, t float64) error {
	n, clock := float64(c.States()), slices.Max(c.exit)
	ticks, tickWork := clock*t, float64(c.size)+3*n
	squaring := n*n*n*math.Log2(2+ticks)/2/tickWork + 40*n // its cost, in ticks
	switch {
	case ticks == 0:
		floats.AddScaled(m.Spent, t, m.At)
		return nil
	case math.IsInf(ticks, 1):
		return fmt.Errorf("a time of %g is too long for rates of %g", t, clock)
	case n <= denseStates && ticks > squaring:
		if squaring > 4*leap {
			t = c.uniformize(m, clock, t, squaring)
		}
		if t > 0 {
			c.square(m, clock, t)
		}
		return nil
	}
	left := c.uniformize(m, clock, t, patientWork/tickWork)
	if clock*left*tickWork > 10*patientWork {
		left = c.implicit(m, left)
	}
	if left > 0 && c.uniformize(m, clock, left, transientWork/tickWork) > 0 {
		return fmt.Errorf("%w: its %d states do not settle, and following them for %g takes about %.0e steps", ErrTooLarge, c.States(), t, ticks)
	}
	return nil
}

// uniformize advances m towards t by up to about a number of ticks, and returns the
// time that is left. Once the law keeps its shape, the rest is in closed form.
func (c *Chain) uniformize(m Moment, clock, t, ticks float64) float64 {
	var shape []float64
	for ; t > 0 && ticks > 0; ticks -= leap {
		h := min(t, leap/clock)
		c.poissonMix(m, clock, h)
		if t -= h; t == 0 {
			break
		}
		before := shape
		var live float64
		shape, live = c.liveShape(m.At)
		if live == 0 || before != nil && relativeChange(before, shape) < max(1e-10*h/t, 1e-13) {
			c.coast(m, shape, live, t)
			return 0
		}
	}
	return t
}

// poissonMix advances m by h: the chain may jump at each tick of a Poisson clock
// that is as fast as its fastest state (Jensen 1953).
func (c *Chain) poissonMix(m Moment, clock, h float64) {
	mean := clock * h
	weights := []float64{math.Exp(-mean)}
	for k := 1.0; k < mean+2 || weights[len(weights)-1] > 1e-100; k++ {
		weights = append(weights, weights[len(weights)-1]*mean/k)
	}
	normalize(weights)
	tails := make([]float64, len(weights))
	for k := len(weights) - 2; k >= 0; k-- {
		tails[k] = tails[k+1] + weights[k+1]
	}
	p, next := slices.Clone(m.At), make([]float64, len(m.At))
	clear(m.At)
	for k, w := range weights {
		floats.AddScaled(m.At, w, p)
		floats.AddScaled(m.Spent, tails[k]/clock, p)
		if tails[k] < 1e-17 && !matters(w, p, m.At) {
			return
		}
		c.tick(next, p, clock)
		p, next = next, p
	}
}

// matters reports whether the term w·p was a noticeable part of any total.
func matters(w float64, p, total []float64) bool {
	for i, x := range p {
		if w*x > 1e-16*total[i] {
			return true
		}
	}
	return false
}

// tick sets next to p·(I + Q/clock).
func (c *Chain) tick(next, p []float64, clock float64) {
	clear(next)
	for i, x := range p {
		if x < 1e-280 { // subnormal arithmetic is slow
			continue
		}
		x /= clock
		next[i] += x * max(clock-c.exit[i], 0)
		for _, e := range c.rows[i] {
			next[e.to] += x * e.rate
		}
	}
}

// liveShape returns the law given that the chain has not been absorbed, and the
// chance of that.
func (c *Chain) liveShape(p []float64) (shape []float64, live float64) {
	shape = make([]float64, len(p))
	for i, x := range p {
		if c.exit[i] > 0 {
			shape[i] = x
			live += x
		}
	}
	if live > 0 {
		floats.Scale(1/live, shape)
	}
	return shape, live
}

// coast advances a law whose live part keeps its shape and drains at a fixed rate.
func (c *Chain) coast(m Moment, shape []float64, live, t float64) {
	inflow := make([]float64, len(shape))
	for i, row := range c.rows {
		for _, e := range row {
			if c.exit[e.to] == 0 {
				inflow[e.to] += live * shape[i] * e.rate
			}
		}
	}
	x := 0.0
	if live > 0 {
		x = floats.Sum(inflow) / live * t
	}
	// once and twice are the first and second integrals of the decay.
	once, twice := t*(1-x/2+x*x/6), t*t*(0.5-x/6+x*x/24)
	if x > 1e-4 {
		once = -math.Expm1(-x) / x * t
		twice = (t - once) / x * t
	}
	for i := range shape {
		if c.exit[i] > 0 {
			m.Spent[i] += m.At[i] * once
			m.At[i] *= math.Exp(-x)
		} else {
			m.Spent[i] += m.At[i]*t + inflow[i]*twice
			m.At[i] += inflow[i] * once
		}
	}
}

// square advances m by t through the transition matrix of a short step, squared
// repeatedly. Rows are scaled back to a sum of 1, so that rounding cannot grow.
func (c *Chain) square(m Moment, clock, t float64) {
	n, doublings := c.States(), max(math.Ilogb(clock*t)+1, 0)
	h := math.Ldexp(t, -doublings)
	p, next := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	spent, row := make([]float64, n), make([]float64, n)
	for i := range n {
		clear(row)
		p.Set(i, i, 1)
		c.poissonMix(Moment{p.RawRowView(i), row}, clock, h)
		floats.AddScaled(spent, m.At[i], row)
	}
	times := func(x []float64) []float64 {
		clear(row)
		for i, weight := range x {
			floats.AddScaled(row, weight, p.RawRowView(i))
		}
		return row
	}
	for range doublings {
		floats.Add(spent, times(spent))
		next.Mul(p, p)
		p, next = next, p
		for i := range n {
			normalize(p.RawRowView(i))
		}
	}
	copy(m.At, times(m.At))
	floats.Add(m.Spent, spent)
}
