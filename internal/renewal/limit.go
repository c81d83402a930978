package renewal

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// ErrUnsettled marks figures that still move on the finest grid allowed.
var ErrUnsettled = errors.New("the figures do not settle as the time step shrinks: the time is too long against the shortest law, or a law is too narrow or too skewed")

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
	// Negligible is an error too small to matter in any figure, and Tolerable one that
	// can be borne once the grids run out.
	Negligible, Tolerable float64
}

// Of doubles the number of steps, extrapolating from the last four grids, until the
// figures agree to about seven digits. If the grids run out first, each is rounded to
// the digits that have settled; fewer than about four is [ErrUnsettled].
func (l Limit) Of(solve func(steps int) []float64) ([]float64, error) {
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
		switch last = row; {
		case len(row) < 4:
		case agree(row[3], row[2], 1e-7, l.Negligible):
			return rounded(row[3], row[3], l.Negligible), nil
		case 2*steps <= l.Most:
		case agree(row[3], row[2], 2e-4, max(l.Negligible, l.Tolerable)):
			return rounded(row[3], row[2], l.Negligible), nil
		default:
			return nil, ErrUnsettled
		}
	}
}

// rounded drops the digits of each figure that lie below its distance from a rougher one.
func rounded(figures, rougher []float64, noise float64) []float64 {
	for i, x := range figures {
		if doubt := max(math.Abs(x-rougher[i]), noise); doubt > 1e-8*math.Abs(x) {
			unit := math.Pow(10, math.Floor(math.Log10(doubt)))
			figures[i] = math.Round(x/unit) * unit
		}
	}
	return figures
}

func agree(a, b []float64, relative, absolute float64) bool {
	for i := range a {
		if !(math.Abs(a[i]-b[i]) <= relative*math.Abs(a[i])+absolute) {
			return false
		}
	}
	return true
}

// Blurs reports whether the process still keeps a rhythm at the horizon that even the
// finest grid would smooth away. All grids would then agree on its state at an
// instant, and be wrong.
func (l Limit) Blurs() bool {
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
