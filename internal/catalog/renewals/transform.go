package renewals

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type exactOut struct {
	Failures float64 `yaml:"expected_failures" help:"the renewal function M(t)"`
	Density  float64 `yaml:"density" help:"the renewal density m(t)"`
}

type phaseTypeIn struct {
	Start     []float64   `yaml:"start" check:"required,probability" help:"the chance of starting in each phase"`
	Generator [][]float64 `yaml:"generator" check:"required" help:"rates between phases; what a row lacks of summing to 0 is its rate of failure"`
	Time      float64     `yaml:"time" check:"required,positive" help:"the time from the first unit's start"`
}

// phaseType follows the chain that goes back to its start at each failure.
func phaseType(in phaseTypeIn) (exactOut, error) {
	n := len(in.Start)
	if math.Abs(floats.Sum(in.Start)-1) > 1e-9 {
		return exactOut{}, errors.New("start must sum to 1")
	}
	if len(in.Generator) != n || slices.ContainsFunc(in.Generator, func(row []float64) bool { return len(row) != n }) {
		return exactOut{}, fmt.Errorf("generator must have %d rows of %d rates", n, n)
	}
	var moves []markov.Transition
	failing := make([]float64, n)
	for i, row := range in.Generator {
		failing[i] = max(0, -floats.Sum(row))
		for j, rate := range row {
			if floats.Sum(row) > 1e-12*math.Abs(row[i]) || j != i && rate < 0 {
				return exactOut{}, fmt.Errorf("row %d of generator must sum to 0 or less, and be negative only on the diagonal", i+1)
			}
			if j != i {
				moves = append(moves, markov.Transition{From: i, To: j, Rate: rate + failing[i]*in.Start[j]})
			}
		}
	}
	chain, err := markov.New(n, moves)
	if err != nil {
		return exactOut{}, err
	}
	moment, err := chain.At(in.Start, in.Time)
	if err != nil {
		return exactOut{}, err
	}
	return exactOut{floats.Dot(moment.Spent, failing), floats.Dot(moment.At, failing)}, nil
}

type coxianIn struct {
	First  float64 `yaml:"first_rate" check:"required,positive" help:"of leaving the first phase"`
	Second float64 `yaml:"second_rate" check:"required,positive" help:"of leaving the second"`
	Early  float64 `yaml:"early_end" check:"required,probability" help:"the chance that the life ends with the first phase"`
	Time   float64 `yaml:"time" check:"required,positive" help:"the time from the first unit's start"`
}

func coxian(in coxianIn) (exactOut, error) {
	mixing := in.First*(1-in.Early) + in.Second
	steady := in.First * in.Second / mixing
	excess := in.First*in.Early - steady
	return exactOut{steady*in.Time - excess*math.Expm1(-mixing*in.Time)/mixing, steady + excess*math.Exp(-mixing*in.Time)}, nil
}

// polynomial holds coefficients in rising powers.
type polynomial []float64

func (p polynomial) at(s complex128) (value, slope complex128) {
	for _, c := range slices.Backward(p) {
		value, slope = value*s+complex(c, 0), slope*s+value
	}
	return value, slope
}

// roots returns the eigenvalues of the companion matrix.
func (p polynomial) roots() ([]complex128, bool) {
	n := len(p) - 1
	if n == 0 {
		return nil, true
	}
	companion := mat.NewDense(n, n, nil)
	for i := range n {
		companion.Set(i, n-1, -p[i]/p[n])
		if i > 0 {
			companion.Set(i, i-1, 1)
		}
	}
	var eigen mat.Eigen
	if finite(mat.Sum(companion)) != nil || !eigen.Factorize(companion, mat.EigenNone) {
		return nil, false
	}
	return eigen.Values(nil), true
}

type rationalIn struct {
	Numerator   []float64 `yaml:"numerator" check:"required" help:"coefficients of P, from the constant up, where E exp(−s·life) = P(s)/Q(s)"`
	Denominator []float64 `yaml:"denominator" check:"required" help:"those of Q, which has the higher degree, at most 40"`
	Time        float64   `yaml:"time" check:"required,positive" help:"the time from the first unit's start"`
}

type rationalOut struct {
	Exact  exactOut `yaml:",inline"`
	Offset float64  `yaml:"offset" help:"the limit of M(t) less t over the mean life"`
}

// rational splits P/(Q − P) into partial fractions. One root is 0.
func rational(in rationalIn) (out rationalOut, err error) {
	p, q := polynomial(in.Numerator), slices.Clone(in.Denominator)
	switch {
	case len(p) == 0 || len(q) <= len(p) || len(q) > 41 || q[len(q)-1] == 0:
		return out, errors.New("the denominator must have a higher degree than the numerator, and at most 40")
	case p[0] == 0 || math.Abs(q[0]/p[0]-1) > 1e-9:
		return out, errors.New("the transform must be 1 at 0, so the two constants must be equal and not 0")
	}
	floats.Sub(q[:len(p)], p)
	rest, rate := polynomial(q[1:]), p[0]/q[1]
	roots, ok := rest.roots()
	if !ok || !(rate > 0) || slices.ContainsFunc(roots, func(s complex128) bool { return !(real(s) < 0) }) {
		return out, errors.New("that is not the transform of a life")
	}
	out.Exact = exactOut{rate * in.Time, rate}
	for i, s := range roots {
		if slices.ContainsFunc(roots[:i], func(r complex128) bool { return cmplx.Abs(r-s) < 1e-4*cmplx.Abs(s) }) {
			return out, errors.New("the roots of Q − P must be distinct; phase_type_renewal has no such limit")
		}
		top, _ := p.at(s)
		_, slope := rest.at(s)
		weight, decay := top/(s*slope), cmplx.Exp(s*complex(in.Time, 0))
		out.Exact.Failures += real(weight * (decay - 1) / s)
		out.Exact.Density += real(weight * decay)
		out.Offset -= real(weight / s)
	}
	return out, nil
}

// transformOf returns E exp(−s·life), or nil where it has no closed form.
func transformOf(d life.Distribution) func(s complex128) complex128 {
	switch d := d.(type) {
	case life.Exponential:
		return transformOf(life.Gamma{Shape: 1, Scale: 1 / d.Rate})
	case life.Gamma:
		return func(s complex128) complex128 { return cmplx.Pow(1+s*complex(d.Scale, 0), complex(-d.Shape, 0)) }
	case lifelaw.Uniform:
		if low, high := complex(d.Low, 0), complex(d.High, 0); d.Low < d.High {
			return func(s complex128) complex128 { return (cmplx.Exp(-s*low) - cmplx.Exp(-s*high)) / (s * (high - low)) }
		}
	case lifelaw.Shifted:
		if of := transformOf(d.Of); of != nil {
			return func(s complex128) complex128 { return cmplx.Exp(-s*complex(d.Shift, 0)) * of(s) }
		}
	case lifelaw.Mixture:
		if len(d) == 0 {
			return func(complex128) complex128 { return 0 }
		}
		if head, rest := transformOf(d[0].Life), transformOf(d[1:]); head != nil && rest != nil {
			return func(s complex128) complex128 { return complex(d[0].Share, 0)*head(s) + rest(s) }
		}
	}
	return nil
}

type laplaceIn struct {
	Until    `yaml:",inline"`
	Abscissa float64 `yaml:"abscissa" check:"positive" help:"the real part of the path; default 9/time"`
	Step     float64 `yaml:"step" check:"positive" help:"the step along it; default π/(2·time)"`
	Terms    int     `yaml:"terms" check:"required,positive,max=2000000" help:"the number of steps"`
}

type densityOut struct {
	Density float64 `yaml:"density" help:"the approximate renewal density"`
}

func laplace(in laplaceIn) (densityOut, error) {
	transform := transformOf(in.Life.Distribution)
	if transform == nil {
		return densityOut{}, errors.New("this needs a transform in closed form: an exponential, gamma or uniform life, or a shift or mixture of them")
	}
	b, h := cmp.Or(in.Abscissa, 9/in.Time), cmp.Or(in.Step, math.Pi/(2*in.Time))
	term := func(u float64) float64 {
		f := transform(complex(b, u))
		return real(f/(1-f)) * math.Cos(u*in.Time)
	}
	sum := term(0) / 2
	for k := in.Terms; k > 0; k-- {
		sum += term(float64(k) * h)
	}
	density := 2 * h * math.Exp(b*in.Time) / math.Pi * sum
	return densityOut{density}, finite(density)
}

type padeIn struct {
	Until       `yaml:",inline"`
	Numerator   int `yaml:"numerator_degree" check:"required,positive,max=20" help:"of the upper polynomial"`
	Denominator int `yaml:"denominator_degree" check:"required,positive,max=20" help:"of the lower"`
}

// derivatives returns the first n derivatives at 0 of the CDF of a life of scale 1,
// from the first on, and the life's own scale. They are nil where there are none.
func derivatives(d life.Distribution, n int) (f []float64, scale float64) {
	f = make([]float64, n)
	whole := func(shape float64) bool { return shape == math.Trunc(shape) && shape <= float64(n) }
	switch d := d.(type) {
	case life.Exponential:
		return derivatives(life.Gamma{Shape: 1, Scale: 1 / d.Rate}, n)
	case life.Gamma:
		if whole(d.Shape) {
			for i, c := int(d.Shape)-1, 1.0; i < n; i++ {
				f[i], c = c, -c*float64(i+1)/(float64(i+2)-d.Shape)
			}
			return f, d.Scale
		}
	case life.Weibull:
		if k := int(d.Shape); whole(d.Shape) {
			for i := 1; k*i <= n; i++ {
				f[k*i-1] = -math.Pow(-1, float64(i)) * math.Gamma(float64(k*i+1)) / math.Gamma(float64(i+1))
			}
			return f, d.Scale
		}
	}
	return nil, 0
}

func pade(in padeIn) (approximationOut, error) {
	l, m := in.Numerator, in.Denominator
	f, scale := derivatives(in.Life.Distribution, l+m)
	if f == nil {
		return approximationOut{}, errors.New("this needs an exponential life, or a gamma or Weibull one whose shape is a whole number up to the sum of the degrees")
	}
	density, series := slices.Clone(f), make([]float64, m+l+m+1) // m zeros, then the coefficients of M
	for n := range density {
		for j := range n {
			density[n] += f[j] * density[n-1-j]
		}
		series[m+n+1] = density[n] / math.Gamma(float64(n+2))
	}
	system, want := mat.NewDense(m, m, nil), mat.NewVecDense(m, nil)
	for i := range m {
		want.SetVec(i, -series[m+l+1+i])
		for j := range m {
			system.Set(i, j, series[m+l+i-j])
		}
	}
	lower := append(polynomial{1}, make([]float64, m)...)
	if mat.Norm(want, 1) > 0 {
		if err := mat.NewVecDense(m, lower[1:]).SolveVec(system, want); err != nil {
			return approximationOut{}, errors.New("the series has no approximant of those degrees")
		}
	}
	upper := make(polynomial, l+1)
	for i := range upper {
		for j, b := range lower {
			upper[i] += b * series[m+i-j]
		}
	}
	top, _ := upper.at(complex(in.Time/scale, 0))
	bottom, _ := lower.at(complex(in.Time/scale, 0))
	return in.beside(real(top) / real(bottom))
}
