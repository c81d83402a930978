package renewal

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Term adds, to the unknown function Row, the convolution of a kernel with the
// unknown function Column.
type Term struct {
	Row, Column int
	Kernel      Measure
}

// SolveSystem solves Markov renewal equations: each function equals its forcing
// plus its terms. The values are NaN if the kernels allow endless jumps in no time.
func SolveSystem(terms []Term, forcing [][]float64) [][]float64 {
	n := len(forcing)
	z := make([][]float64, n)
	for row := range z {
		z[row] = make([]float64, len(forcing[row]))
	}
	first := implicitPart(n, terms, func(m Measure) float64 { return m.edge[0] })
	later := implicitPart(n, terms, func(m Measure) float64 { return m.weights[len(m.weights)-1] })
	known, solved := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	for i, inverse := 0, first; i < len(z[0]); i, inverse = i+1, later {
		for row := range z {
			known.SetVec(row, forcing[row][i])
		}
		for _, t := range terms {
			known.SetVec(t.Row, known.AtVec(t.Row)+t.Kernel.at(z[t.Column], i))
		}
		solved.MulVec(inverse, known)
		for row := range z {
			z[row][i] = solved.AtVec(row)
		}
	}
	return z
}

// implicitPart returns the inverse of I − W, where W holds each term's weight on
// the node that is being solved for.
func implicitPart(n int, terms []Term, weight func(Measure) float64) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	for i := range n {
		a.Set(i, i, 1)
	}
	for _, t := range terms {
		a.Set(t.Row, t.Column, a.At(t.Row, t.Column)-weight(t.Kernel))
	}
	if a.Inverse(a) != nil {
		a.Scale(math.NaN(), a)
	}
	return a
}
