package renewals

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type higherIn struct {
	ordersIn `yaml:",inline"`
	Degree   int `yaml:"degree" check:"required,nonnegative,max=8" help:"n: how many times each density is integrated, from above or from below"`
}

type higherOut struct {
	UpperRatio bool `yaml:"upper_ratio" help:"the ratio of X's integral from above to Y's rises: at degrees 0, 1 and 2, the likelihood ratio, hazard rate and mean residual life orders"`
	LowerRatio bool `yaml:"lower_ratio" help:"the same from below: at degree 1, the reversed hazard rate order"`
	Upper      bool `yaml:"upper_dominance" help:"X's integral from above is nowhere lower: the stochastic order up to degree 1, and the increasing convex at 2"`
	Lower      bool `yaml:"lower_dominance" help:"X's integral from below is nowhere higher: the increasing concave order at degree 2"`
}

// fromAbove returns ln E(X − t)₊ⁿ⁻¹, less a constant, for a degree n of 2 or more.
func fromAbove(d life.Distribution, n float64) func(t float64) float64 {
	return func(t float64) float64 {
		age, early := max(t, 0), max(-t, 0)
		lived := d.LogSurvival(age)
		if math.IsInf(lived, -1) {
			return lived
		} else if lived < -1e5 {
			return math.NaN()
		}
		left := life.Residual{Of: d, Age: age}
		weighted := func(u float64) float64 { return math.Exp((n-2)*math.Log(u+early) + left.LogSurvival(u)) }
		return lived + math.Log(integrate(weighted, left, 0, math.Inf(1))+math.Pow(early, n-1)/(n-1))
	}
}

// fromBelow returns ln E(t − X)₊ⁿ⁻¹ likewise.
func fromBelow(d life.Distribution, n float64) func(t float64) float64 {
	return func(t float64) float64 {
		return math.Log(integrate(func(u float64) float64 { return math.Pow(t-u, n-2) * life.CDF(d, u) }, d, 0, t))
	}
}

// hasMoment reports whether the far tail falls faster than a power.
func hasMoment(d life.Distribution, power float64) bool {
	far := 1e3 * d.Quantile(1-1e-12)
	return !(math.Ln2*power+d.LogSurvival(2*far) > d.LogSurvival(far)-0.05)
}

// higherOrders tests the two families of Osaki's (2002) definition 2.2.4. Each order
// implies those of higher degree.
func higherOrders(in higherIn) (higherOut, error) {
	known, err := orders(in.ordersIn)
	switch {
	case err != nil:
		return higherOut{}, err
	case in.Degree == 0:
		return higherOut{known.Likelihood, known.Likelihood, known.Usual, known.Usual}, nil
	case in.Degree == 1:
		return higherOut{known.Hazard, known.Reversed, known.Usual, known.Usual}, nil
	case in.Degree == 2:
		return higherOut{known.Remaining, known.Inactive, known.Convex, known.Concave}, nil
	}
	x, y, n := in.Life.Distribution, in.Other.Distribution, float64(in.Degree)
	if !hasMoment(x, n-1) || !hasMoment(y, n-1) {
		return higherOut{}, fmt.Errorf("at degree %d, both lives need a finite moment of order %d", in.Degree, in.Degree-1)
	}
	// Both ratios tend to 1, far below and far above the lives, and must do so rising.
	grid, mean := ages(x, y), max(life.Mean(x), life.Mean(y))
	whole := slices.Clone(grid)
	for _, t := range numeric.Geometric(mean/100, mean*1e4, 40) {
		whole, grid = append(whole, -t), append(grid, t)
	}
	slices.Sort(whole)
	slices.Sort(grid)
	upX, upY, lowX, lowY := fromAbove(x, n), fromAbove(y, n), fromBelow(x, n), fromBelow(y, n)
	var out higherOut
	out.Upper, out.Lower = known.Convex || above(whole, upX, upY), known.Concave || above(grid, lowY, lowX)
	out.UpperRatio = known.Remaining || out.Upper && rises(whole, func(t float64) float64 { return upX(t) - upY(t) })
	out.LowerRatio = known.Inactive || out.Lower && rises(grid, func(t float64) float64 { return lowX(t) - lowY(t) })
	return out, nil
}

type positivityIn struct {
	Matrix   [][]float64 `yaml:"matrix" check:"nonnegative" help:"a kernel on a grid, such as a matrix of transition chances"`
	Sequence []float64   `yaml:"sequence" check:"nonnegative" help:"or a function at evenly spaced points, 0 beyond them, such as a discrete law"`
	Life     catalog.Law `yaml:"life" help:"or a life, whose density is tested"`
}

type positivityOut struct {
	Holds   bool  `yaml:"holds" help:"the matrix is totally positive of order 2 (TP2), or the function is a Pólya frequency function of order 2 (PF2)"`
	Rows    []int `yaml:"rows" help:"where a matrix is not: the rows of a negative 2 by 2 minor, from 0"`
	Columns []int `yaml:"columns" help:"and its columns"`
}

// mostKernel bounds the side of a matrix, all of whose minors are tested.
const mostKernel = 100

func totalPositivity(in positivityIn) (positivityOut, error) {
	d := in.Life.Distribution
	switch hasMatrix, hasSequence := len(in.Matrix) > 0, len(in.Sequence) > 0; {
	case hasMatrix && !hasSequence && d == nil:
		return minors(in.Matrix)
	case hasSequence && !hasMatrix && d == nil:
		return positivityOut{Holds: logConcave(in.Sequence)}, nil
	case hasMatrix || hasSequence || d == nil:
		return positivityOut{}, errors.New("give one of matrix, sequence and life")
	case renewal.Stepped(d) || len(ages(d)) < 3:
		return positivityOut{}, errors.New("the life has no density to test")
	}
	return positivityOut{Holds: classify(d).ILR}, nil
}

func minors(k [][]float64) (positivityOut, error) {
	width := len(k[0])
	if max(len(k), width) > mostKernel || slices.ContainsFunc(k, func(row []float64) bool { return len(row) != width }) {
		return positivityOut{}, fmt.Errorf("the matrix needs rows of one length, and at most %d rows and columns", mostKernel)
	}
	for top := range k {
		for bottom := top + 1; bottom < len(k); bottom++ {
			for left := range width {
				for right := left + 1; right < width; right++ {
					if k[top][right]*k[bottom][left] > k[top][left]*k[bottom][right]*(1+slack) {
						return positivityOut{Rows: []int{top, bottom}, Columns: []int{left, right}}, nil
					}
				}
			}
		}
	}
	return positivityOut{Holds: true}, nil
}

// logConcave reports whether a sequence has no gap and its successive ratios fall.
func logConcave(f []float64) bool {
	ended := false
	for i := 1; i < len(f); i++ {
		if ended && f[i] > 0 || i+1 < len(f) && f[i-1]*f[i+1] > f[i]*f[i]*(1+slack) {
			return false
		}
		ended = ended || f[i-1] > 0 && f[i] == 0
	}
	return true
}
