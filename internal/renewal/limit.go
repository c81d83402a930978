package renewal

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// ErrUnsettled marks figures that still move on the finest grid allowed.
var ErrUnsettled = errors.New("the figures do not settle as the time step shrinks: the time is too long against the shortest law, or a law is too nearly fixed")

// Limit takes figures worked out on an even grid to a step of 0. Unlike [Refine] it
// allows an error of the first order, and says when the result cannot be trusted.
type Limit struct {
	// Horizon is the length of the grid, and Most the greatest number of steps.
	Horizon float64
	Most    int
	// Marks are shares of the horizon that should fall on nodes.
	Marks []float64
	// Laws are those in the equations.
	Laws []life.Distribution
	// Negligible is an error too small to matter in any figure.
	Negligible float64
}

// Of doubles the number of steps, extrapolating from the last four grids, until the
// figures agree to about seven digits. Fewer than four is [ErrUnsettled].
func (l Limit) Of(solve func(steps int) []float64) ([]float64, error) {
	if l.blurs() {
		return nil, ErrUnsettled
	}
	orders := errorOrders(l.Horizon, l.Laws)
	var last [][]float64 // the last grid's figures, and each extrapolation of them
	for steps := l.firstSteps(); ; steps *= 2 {
		row := [][]float64{solve(steps)}
		for k, order := range []float64{1, orders[0], min(orders[1], 3)}[:min(len(last), 3)] {
			better := make([]float64, len(row[k]))
			for i, fine := range row[k] {
				better[i] = fine + (fine-last[k][i])/(math.Exp2(order)-1)
			}
			row = append(row, better)
		}
		if len(row) == 4 {
			final := 2*steps > l.Most
			if l.agree(row[3], row[2], 1e-7) || final && l.agree(row[3], row[2], 3e-5) {
				return row[3], nil
			} else if final {
				return nil, ErrUnsettled
			}
		}
		last = row
	}
}

func (l Limit) agree(a, b []float64, tolerance float64) bool {
	for i := range a {
		if !(math.Abs(a[i]-b[i]) <= tolerance*math.Abs(a[i])+l.Negligible) {
			return false
		}
	}
	return true
}

// blurs reports whether the process still keeps a rhythm at the horizon that even the
// finest grid would smooth away. All grids would then agree, and be wrong.
func (l Limit) blurs() bool {
	var spread, round float64
	for _, d := range l.Laws {
		spread, round = max(spread, d.Quantile(0.9)-d.Quantile(0.1)), round+d.Quantile(0.5)
	}
	return spread < l.Horizon/float64(l.Most) && l.Horizon > 4*round && l.Horizon*spread*spread < round*round*round
}

// firstSteps returns the coarsest number of steps: about what the laws need, and such
// that the marks fall as near to nodes as they can.
func (l Limit) firstSteps() int {
	most := max(l.Most/8, 2)
	wanted := min(stepsFor(l.Horizon, 120, float64(most), l.Laws), most)
	best, least := wanted, math.Inf(1)
	for k := range most - wanted/2 {
		steps, off := wanted+k, 0.0
		if steps > most {
			steps = wanted - (steps - most)
		}
		for _, mark := range l.Marks {
			if mark < 1 {
				off += math.Abs(math.Remainder(mark*float64(steps), 1))
			}
		}
		if off < least-1e-9 {
			best, least = steps, off
		}
	}
	return best
}
