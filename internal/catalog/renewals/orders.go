package renewals

import (
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// slack is the rounding error that a test of order forgives.
const slack = 1e-7

var errStepped = errors.New("a life that mixes fixed times has no hazard to test")

// ages returns a rising grid over some lives: from their one-in-a-million quantiles
// until their survival is below exp(−1000).
func ages(laws ...life.Distribution) []float64 {
	var grid []float64
	for _, d := range laws {
		for odds := -14.0; odds < 28; odds += 0.25 {
			grid = append(grid, d.Quantile(1/(1+math.Exp(-odds))))
		}
		last := grid[len(grid)-1]
		for i := 0; i < 40 && d.LogSurvival(last) > -1000; i++ {
			last *= 1.5
			grid = append(grid, last)
		}
		first := d.Quantile(1e-6) // a life may have a stretch with no failures before it
		grid = append(grid, 0.75*first, first/2, first/4)
	}
	grid = slices.DeleteFunc(grid, func(t float64) bool { return !(t > 0 && numeric.Finite(t)) })
	slices.Sort(grid)
	spaced := grid[:0]
	for _, t := range grid {
		if len(spaced) == 0 || t > spaced[len(spaced)-1]*(1+1e-6) {
			spaced = append(spaced, t)
		}
	}
	return spaced
}

// remaining returns the mean remaining life at an age.
func remaining(d life.Distribution, age float64) float64 {
	switch lived := d.LogSurvival(age); {
	case math.IsInf(lived, -1):
		return 0
	case lived < -1e5:
		return math.NaN()
	}
	return life.Mean(life.Residual{Of: d, Age: age})
}

// rises reports whether f never falls along a grid. Undefined values are passed over.
func rises(grid []float64, f func(t float64) float64) bool {
	highest := math.Inf(-1)
	for _, t := range grid {
		value := f(t)
		if exceeds(highest, value) {
			return false
		}
		if value > highest {
			highest = value
		}
	}
	return true
}

// exceeds reports whether a logarithm is above another by more than rounding.
func exceeds(a, b float64) bool { return a-b > slack*(1+min(math.Abs(a), math.Abs(b), 1e300)) }

// above reports whether one logarithm is nowhere on a grid below another.
func above(grid []float64, f, g func(t float64) float64) bool {
	return !slices.ContainsFunc(grid, func(t float64) bool { return exceeds(g(t), f(t)) })
}

// curves are the logarithms of the functions of a life that orders compare.
type curves struct{ life.Distribution }

func (c curves) cdf(t float64) float64       { return numeric.Log1mExp(c.LogSurvival(t)) }
func (c curves) limited(t float64) float64   { return math.Log(c.LimitedMean(t)) }
func (c curves) remaining(t float64) float64 { return math.Log(remaining(c.Distribution, t)) }
func (c curves) excess(t float64) float64    { return c.LogSurvival(t) + c.remaining(t) }
func (c curves) hazard(t float64) float64    { return c.LogDensity(t) - c.LogSurvival(t) }
func (c curves) reversed(t float64) float64  { return c.LogDensity(t) - c.cdf(t) }

// inactive is the mean time since failure, given that it came by t.
func (c curves) inactive(t float64) float64 {
	return math.Log(integrate(func(x float64) float64 { return life.CDF(c.Distribution, x) }, c.Distribution, 0, t)) - c.cdf(t)
}

func negated(f func(float64) float64) func(float64) float64 {
	return func(t float64) float64 { return -f(t) }
}

type ordersIn struct {
	Life  catalog.Law `yaml:"life" check:"required" help:"the life X that may be the greater"`
	Other catalog.Law `yaml:"other" check:"required" help:"the life Y to compare it with"`
}

type ordersOut struct {
	Likelihood bool `yaml:"likelihood_ratio" help:"the ratio of X's density to Y's rises"`
	Hazard     bool `yaml:"hazard_rate" help:"X's hazard is nowhere higher"`
	Reversed   bool `yaml:"reversed_hazard_rate" help:"X's f/F is nowhere lower"`
	Usual      bool `yaml:"stochastic" help:"X's survival is nowhere lower"`
	Remaining  bool `yaml:"mean_residual_life" help:"X's mean remaining life is nowhere lower"`
	Inactive   bool `yaml:"mean_inactivity_time" help:"X's mean time since failure is nowhere higher"`
	Convex     bool `yaml:"increasing_convex" help:"E(X − t)₊ is nowhere lower"`
	Concave    bool `yaml:"increasing_concave" help:"E min(X, t) is nowhere lower"`
	Wider      bool `yaml:"convex" help:"the means are equal and X is the more variable"`
	Narrower   bool `yaml:"concave" help:"the means are equal and X is the less variable"`
}

func orders(in ordersIn) (out ordersOut, err error) {
	x, y := curves{in.Life.Distribution}, curves{in.Other.Distribution}
	grid, meanX, meanY := ages(x, y), x.limited(math.Inf(1)), y.limited(math.Inf(1))
	if len(grid) < 3 || math.IsNaN(meanX+meanY) {
		return out, errors.New("the lives are too extreme to compare")
	}
	if renewal.Stepped(x.Distribution) || renewal.Stepped(y.Distribution) {
		return out, errStepped
	}
	ratio := func(f, g func(float64) float64) bool {
		return rises(grid, func(t float64) float64 { return f(t) - g(t) })
	}
	out.Usual = above(grid, x.LogSurvival, y.LogSurvival) && above(grid, y.cdf, x.cdf)
	out.Hazard = out.Usual && ratio(x.LogSurvival, y.LogSurvival)
	out.Reversed = out.Usual && ratio(x.cdf, y.cdf) && above(grid, x.reversed, y.reversed)
	out.Likelihood = out.Hazard && out.Reversed && ratio(x.LogDensity, y.LogDensity)
	out.Concave = out.Usual || !exceeds(meanY, meanX) && above(grid, x.limited, y.limited)
	out.Convex = out.Usual || !exceeds(meanY, meanX) && above(grid, x.excess, y.excess)
	out.Remaining = out.Hazard || out.Convex && above(grid, x.remaining, y.remaining)
	out.Inactive = out.Reversed || out.Concave && above(grid, y.inactive, x.inactive)
	if numeric.Finite(meanX) && !exceeds(meanX, meanY) {
		out.Wider, out.Narrower = out.Convex, out.Concave
	}
	return out, nil
}

// Classes are the ways in which a life may age.
type Classes struct {
	ILR  bool `yaml:"ilr" help:"the density is log-concave (a Pólya frequency function of order 2)"`
	IFR  bool `yaml:"ifr" help:"the hazard rises"`
	DFR  bool `yaml:"dfr" help:"the hazard falls"`
	DRHR bool `yaml:"drhr" help:"the reversed hazard f/F falls"`
	DMRL bool `yaml:"dmrl" help:"the mean remaining life falls"`
	IMRL bool `yaml:"imrl" help:"the mean remaining life rises"`
	NBU  bool `yaml:"nbu" help:"new is better than used"`
	NWU  bool `yaml:"nwu" help:"new is worse than used"`
	NBUE bool `yaml:"nbue" help:"new is better than used in expectation"`
	NWUE bool `yaml:"nwue" help:"new is worse than used in expectation"`
}

func classify(d life.Distribution) (is Classes) {
	c, grid := curves{d}, ages(d)
	if len(grid) < 3 {
		return is
	}
	mean := func(float64) float64 { return c.limited(math.Inf(1)) }
	is.NBU, is.NWU = true, true
	for i := 0; i < len(grid); i += 3 {
		used := func(t float64) float64 { return d.LogSurvival(grid[i] + t) }
		fresh := func(t float64) float64 { return d.LogSurvival(grid[i]) + d.LogSurvival(t) }
		is.NBU, is.NWU = is.NBU && above(grid, fresh, used), is.NWU && above(grid, used, fresh)
	}
	is.IFR, is.DFR = is.NBU && rises(grid, c.hazard), is.NWU && rises(grid, negated(c.hazard))
	is.DRHR = rises(grid, negated(c.reversed))
	is.NBUE, is.NWUE = is.NBU || above(grid, mean, c.remaining), is.NWU || above(grid, c.remaining, mean)
	is.NBUE = is.NBUE && numeric.Finite(mean(0))
	is.DMRL = is.IFR || is.NBUE && rises(grid, negated(c.remaining))
	is.IMRL = is.DFR || is.NWUE && rises(grid, c.remaining)
	is.ILR = is.IFR && is.DRHR
	for i := 2; i < len(grid); i++ {
		a, b, w := d.LogDensity(grid[i-2]), d.LogDensity(grid[i]), (grid[i-1]-grid[i-2])/(grid[i]-grid[i-2])
		is.ILR = is.ILR && !exceeds(a+w*(b-a), d.LogDensity(grid[i-1]))
	}
	return is
}

type ageingIn struct {
	Life catalog.Law `yaml:"life" check:"required" help:"the life of a new unit"`
	Age  float64     `yaml:"age" check:"nonnegative" help:"the age for the three rates; default 0"`
}

type ageingOut struct {
	Hazard    float64 `yaml:"hazard" help:"f/S at the age"`
	Reversed  float64 `yaml:"reversed_hazard" help:"f/F at the age"`
	Remaining float64 `yaml:"mean_remaining_life" help:"of a unit that has reached the age"`
	Classes   Classes `yaml:"classes" help:"tested on a grid, so evidence and not proof"`
}

func ageing(in ageingIn) (ageingOut, error) {
	d := in.Life.Distribution
	if len(ages(d)) < 3 {
		return ageingOut{}, errors.New("the life is too extreme to classify")
	}
	if renewal.Stepped(d) {
		return ageingOut{}, errStepped
	}
	if d.LogSurvival(in.Age) < -1e5 {
		return ageingOut{}, errors.New("no unit reaches that age")
	}
	return ageingOut{life.Hazard(d, in.Age), math.Exp(curves{d}.reversed(in.Age)), remaining(d, in.Age), classify(d)}, nil
}
