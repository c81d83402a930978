package renewal

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Curve is a smooth function known at the nodes of a grid.
type Curve struct {
	Step   float64
	Values []float64
}

// End returns the value at the last node.
func (c Curve) End() float64 { return c.Values[len(c.Values)-1] }

// At returns the value at a time within the grid.
func (c Curve) At(t float64) float64 {
	value, _ := c.interpolate(t)
	return value
}

// Slope returns the derivative at a time within the grid.
func (c Curve) Slope(t float64) float64 {
	_, slope := c.interpolate(t)
	return slope
}

// interpolate evaluates the polynomial through the six nearest nodes.
func (c Curve) interpolate(t float64) (value, slope float64) {
	x := t / c.Step
	if !numeric.Finite(x) {
		return c.Values[0], math.NaN()
	}
	var diff [6]float64
	n := min(len(diff), len(c.Values))
	first := int(numeric.Clamp(x-2, 0, float64(len(c.Values)-n)))
	copy(diff[:], c.Values[first:])
	for order := 1; order < n; order++ {
		for i := n - 1; i >= order; i-- {
			diff[i] = (diff[i] - diff[i-1]) / float64(order)
		}
	}
	for i := n - 1; i >= 0; i-- {
		offset := x - float64(first+i)
		value, slope = diff[i]+offset*value, value+offset*slope
	}
	return value, slope / c.Step
}

// Refine runs solve on three grids from 0 to the horizon, each twice as fine as
// the last, and extrapolates to a step of 0. The laws are those in the equation:
// they set the step and the orders of the error. The result is best at the
// horizon; for a time far below it, call again. The finest grid has at most 8,192
// steps, so digits are lost once the horizon is thousands of times a law's spread.
func Refine(horizon float64, solve func(Grid) []float64, laws ...life.Distribution) Curve {
	return refine(horizon, stepsFor(horizon, 120, 2040, laws), errorOrders(horizon, laws), solve)
}

// RefineAligned is [Refine] with a node at the end of each of some equal parts of the
// horizon, for an equation with kinks there.
func RefineAligned(horizon float64, parts int, solve func(Grid) []float64, laws ...life.Distribution) Curve {
	n := stepsFor(horizon, float64(max(120, 16*parts)), 2040, laws)
	return refine(horizon, (n+parts-1)/parts*parts, errorOrders(horizon, laws), solve)
}

// stepsFor returns a number of steps that resolves the narrowest of some laws. It
// is a multiple of 60, so that round times fall on nodes.
func stepsFor(horizon, least, most float64, laws []life.Distribution) int {
	n := least
	for _, d := range laws {
		if spread := d.Quantile(0.8) - d.Quantile(0.2); spread > 0 {
			n = max(n, 16*horizon/spread)
		}
	}
	return 60 * int(math.Ceil(min(n, most)/60))
}

func refine(horizon float64, n int, orders [2]float64, solve func(Grid) []float64) Curve {
	var levels [3][]float64
	for k := range levels {
		levels[k] = solve(Grid{horizon / float64(n<<k), n << k})
	}
	first, second := 1/(math.Exp2(orders[0])-1), 1/(math.Exp2(orders[1])-1)
	values := make([]float64, n+1)
	for i := range values {
		a, b, c := levels[0][i], levels[1][2*i], levels[2][4*i]
		coarse, fine := b+(b-a)*first, c+(c-b)*first
		values[i] = fine + (fine-coarse)*second
	}
	return Curve{horizon / float64(n), values}
}

// errorOrders returns the two lowest powers of the step in the error. A law whose
// CDF starts as tᵏ adds 1+k, 1+2k and 2+k to the usual even ones.
func errorOrders(horizon float64, laws []life.Distribution) [2]float64 {
	orders := []float64{2, 4}
	for _, d := range laws {
		t := 1e-30 * horizon
		if k := math.Log2(life.CDF(d, 2*t) / life.CDF(d, t)); k > 0.01 && k < 3 && math.Abs(k-math.Round(k)) > 0.01 {
			orders = append(orders, 1+k, 1+2*k, 2+k)
		}
	}
	slices.Sort(orders)
	orders = slices.CompactFunc(orders, func(a, b float64) bool { return math.Abs(a-b) < 0.005 })
	return [2]float64(orders)
}
