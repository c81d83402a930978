package markov

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// escape is the chance of leaving a neighbourhood below which the rest of the
// chain is ignored.
const escape = 1e-60

// project advances m by t on a neighbourhood of the occupied states, and reports
// whether one was found that is all but never left (Munsky and Khammash 2006). The
// remote states of a large chain are often its fastest, and set its cost.
func (c *Chain) project(m Moment, t float64) bool {
	seen := c.Where(func(i int) bool { return m.At[i] > 0 })
	near, next := seen.members(), 0
	for size := max(denseStates/2, 2*len(near)); size <= c.States()/4; size *= 4 {
		for ; next < len(near) && len(near) < size; next++ {
			for _, e := range c.rows[near[next]] {
				if !seen[e.to] {
					seen[e.to], near = true, append(near, int(e.to))
				}
			}
		}
		inner, leak := c.within(near)
		n, rows := len(near), append(inner.rows, nil)
		for i, rate := range leak {
			rows[i] = append(slices.Clip(rows[i]), edge{int32(n), rate})
		}
		part := Moment{append(gather(m.At, near), 0), make([]float64, n+1)}
		if fromRows(rows).follow(part, t) != nil {
			return false
		}
		if part.At[n] < escape {
			copy(m.At, scatter(part.At, near, c.States()))
			floats.Add(m.Spent, scatter(part.Spent, near, c.States()))
			return true
		}
	}
	return false
}
