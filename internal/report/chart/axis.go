package chart

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/plot"

	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// Scale is the way that values are spaced along an axis.
type Scale int

// The scales.
const (
	Linear Scale = iota
	Log
	// Weibull spaces a share p by ln(−ln(1−p)). Against a Log axis of age, a Weibull
	// distribution function is then a straight line.
	Weibull
	// Dates takes values in seconds since 1970, and labels them in UTC.
	Dates
)

// Axis is one axis of a chart. Its range follows the data.
type Axis struct {
	// Name says what is measured, and in what unit.
	Name  string
	Scale Scale
	// Percent labels shares as percentages.
	Percent bool
	// Zero starts a Linear axis at 0.
	Zero bool
}

func (a Axis) shows(v float64) bool {
	switch {
	case !(math.Abs(v) < 1e100):
		return false
	case a.Scale == Log:
		return v > 1e-100
	case a.Scale == Weibull:
		return v > 1e-7 && v < 1-1e-4
	}
	return true
}

func (s Scale) forward(v float64) float64 {
	switch s {
	case Log:
		return math.Log(v)
	case Weibull:
		return math.Log(-math.Log1p(-v))
	default:
		return v
	}
}

func (s Scale) back(v float64) float64 {
	switch s {
	case Log:
		return math.Exp(v)
	case Weibull:
		return -math.Expm1(-math.Exp(min(v, 2.5)))
	default:
		return v
	}
}

// Normalize implements [plot.Normalizer].
func (s Scale) Normalize(low, high, v float64) float64 {
	return (s.forward(v) - s.forward(low)) / (s.forward(high) - s.forward(low))
}

// fit sets up a plot's axis to hold some values, with a share of their range to spare.
func (a Axis) fit(axis *plot.Axis, values []float64, out *canvas, spare float64) {
	least := slices.Min(values)
	low, high := a.Scale.forward(least), a.Scale.forward(slices.Max(values))
	if a.Zero {
		low = min(low, 0)
	}
	margin := spare * (high - low)
	switch {
	case high-low > 1e-9*math.Abs(high):
	case a.Scale == Dates:
		margin = 3600
	case a.Scale == Linear && high != 0:
		margin = math.Abs(high) / 2
	default:
		margin = 1
	}
	axis.Min, axis.Max = a.Scale.back(low-margin), a.Scale.back(high+margin)
	if a.Scale == Linear && least >= 0 {
		axis.Min = max(axis.Min, 0)
	}
	axis.Scale, axis.Padding = a.Scale, 0
	axis.Color, axis.Tick.Color = Grey.with(255), Grey.with(255)
	axis.Tick.Marker, axis.Tick.Label.Handler = a.ticks(axis.Min, axis.Max), out
}

func (a Axis) ticks(low, high float64) (ticks plot.ConstantTicks) {
	var values []float64
	switch a.Scale {
	case Dates:
		return dateTicks(low, high)
	case Log:
		values = a.spaced(low, high, 0.14, decades(low, high))
	case Weibull:
		values = a.spaced(low, high, 0.09, []float64{0.5, 0.1, 0.9, 0.01, 0.99, 1e-3, 1e-4, 1e-5, 1e-6, 0.25, 0.75, 0.05, 0.02, 0.005, 0.002, 5e-4, 2e-4})
	case Linear:
	}
	if len(values) < 2 {
		values = evenly(low, high)
	}
	for _, v := range values {
		ticks = append(ticks, plot.Tick{Value: v, Label: a.label(v)})
	}
	return ticks
}

func (a Axis) label(v float64) string {
	switch size := math.Abs(v); {
	case a.Percent:
		return plain.Figure(100*v) + "%"
	case size >= 1e6 && size < 1e12:
		return plain.Figure(v/1e6) + "M"
	}
	return plain.Figure(v)
}

// evenly returns up to six round values a round step apart.
func evenly(low, high float64) (values []float64) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/5.5)))
	for _, factor := range [...]float64{1, 2, 5, 10} {
		if (high-low)/(step*factor) <= 5.5 {
			step *= factor
			break
		}
	}
	for i := range 7 {
		if v := (math.Ceil(low/step) + float64(i)) * step; v <= high {
			values = append(values, v)
		}
	}
	return values
}

// decades returns the powers of ten about a range, then their doubles and fivefolds.
func decades(low, high float64) (values []float64) {
	for _, factor := range [...]float64{1, 2, 5} {
		for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
			values = append(values, factor*math.Pow(10, power))
		}
	}
	return values
}

// spaced takes each candidate in turn that is in range, and a share of the axis
// away from those already taken.
func (a Axis) spaced(low, high, gap float64, candidates []float64) (values []float64) {
	for _, v := range candidates {
		near := func(w float64) bool {
			return math.Abs(a.Scale.Normalize(low, high, v)-a.Scale.Normalize(low, high, w)) < gap
		}
		if v >= low && v <= high && !slices.ContainsFunc(values, near) {
			values = append(values, v)
		}
	}
	return values
}

func dateTicks(low, high float64) (ticks plot.ConstantTicks) {
	const day = 24 * 3600
	step := day * math.Ceil((high-low)/day/4)
	for v := day * math.Ceil(low/day); v <= high; v += step {
		ticks = append(ticks, plot.Tick{Value: v, Label: time.Unix(int64(v), 0).UTC().Format("2 Jan 2006")})
	}
	return ticks
}
