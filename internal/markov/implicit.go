package markov

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// implicitWork bounds the rates visited by all the implicit steps to one time.
const implicitWork = 1e10

// implicit advances m towards t by backward Euler steps, extrapolated to a step of
// zero, and returns the time that is left. Its cost does not grow with the fastest
// rate, but it needs a chain that can be eliminated.
func (c *Chain) implicit(m Moment, t float64) float64 {
	work := 0.0
	for h := t; t > 0 && work < implicitWork; {
		h = min(h, t)
		step, done, possible := c.extrapolate(m.At, h, &work)
		switch {
		case !possible:
			return t
		case done:
			copy(m.At, step.At)
			floats.Add(m.Spent, step.Spent)
			t, h = t-h, 2*h
		default:
			h /= 4
		}
	}
	return t
}

// extrapolate crosses h in 1, 2, 4, … steps, until Romberg's table settles.
func (c *Chain) extrapolate(start []float64, h float64, work *float64) (m Moment, done, possible bool) {
	n := c.States()
	var table [][]float64 // each holds At, then Spent/h
	for steps := 1; steps <= 256; steps *= 2 {
		rate := float64(steps) / h
		f := eliminate(c, slices.Repeat([]float64{rate}, n))
		if f == nil {
			return m, false, false
		}
		for _, p := range f {
			*work += float64(steps*(4+len(p.in)+len(p.out)) + 300 + len(p.in)*len(p.out))
		}
		x := slices.Concat(start, make([]float64, n))
		for range steps {
			floats.ScaleTo(x[:n], rate, f.spent(x[:n]))
			floats.AddScaled(x[n:], 1/float64(steps), x[:n])
		}
		coarser := x
		for k := range table {
			coarser = x
			x = slices.Clone(coarser)
			for i, old := range table[k] {
				x[i] += (x[i] - old) / float64(int(2)<<k-1)
			}
			table[k] = coarser
		}
		if table = append(table, x); len(table) > 3 && agree(x, coarser) {
			for i := range x {
				x[i] = max(x[i], 0)
			}
			floats.Scale(h, x[n:])
			return Moment{x[:n], x[n:]}, true, true
		}
	}
	return m, false, true
}

func agree(a, b []float64) bool {
	for i, x := range a {
		if math.Abs(x-b[i]) > 1e-10*math.Abs(x)+1e-15 {
			return false
		}
	}
	return true
}
