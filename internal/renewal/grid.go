// Package renewal solves equations of the renewal type,
//
//	z(t) = g(t) + ∫₀ᵗ z(t−x) dK(x),
//
// by taking z as straight between the nodes of an even grid and integrating that
// exactly against K. The method needs no density and keeps the mean of K, so it
// serves for shapes below 1 and for steps of any length. [Refine] extrapolates
// it to about seven digits; [Process] runs it once, coarsely, for forecasts.
package renewal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/models/life"
)

// Grid has the nodes 0, Step, …, N·Step. A function on it is N+1 values.
type Grid struct {
	Step float64
	N    int
}

// Sample returns the values of f at the nodes.
func (g Grid) Sample(f func(t float64) float64) []float64 {
	values := make([]float64, g.N+1)
	for i := range values {
		values[i] = f(float64(i) * g.Step)
	}
	return values
}

// Measure is a kernel K on a grid. Its total need not be 1.
type Measure struct {
	// Cumulative holds K at the nodes.
	Cumulative []float64
	// weights are those of z(t), z(t − Step), … in reverse order, and edge[i] is
	// that of z(0) at node i.
	weights, edge []float64
}

// Law returns the measure of a life.
func (g Grid) Law(d life.Distribution) Measure {
	return g.Measure(func(t float64) float64 { return life.CDF(d, t) })
}

// Measure returns the measure that gives [0, t] the mass cumulative(t), which
// may have kinks, jumps and an infinite slope.
func (g Grid) Measure(cumulative func(t float64) float64) Measure {
	nodes, means := g.Sample(cumulative), make([]float64, g.N)
	tolerance := 1e-11 * floats.Norm(nodes, math.Inf(1))
	for i := range means {
		a := float64(i) * g.Step
		budget := 400
		means[i] = average(cumulative, a, g.Step, [3]float64{nodes[i], cumulative(a + g.Step/2), nodes[i+1]}, tolerance, &budget)
	}
	return newMeasure(nodes, means)
}

// average returns the mean of f over a cell, given f at its ends and middle, by
// Simpson's rule, halving the cell while the budget lasts.
func average(f func(float64) float64, from, width float64, at [3]float64, tolerance float64, budget *int) float64 {
	left := [3]float64{at[0], f(from + width/4), at[1]}
	right := [3]float64{at[1], f(from + 3*width/4), at[2]}
	whole, halves := simpson(at[0], at[1], at[2]), (simpson(left[0], left[1], left[2])+simpson(right[0], right[1], right[2]))/2
	if *budget--; *budget < 0 || !(math.Abs(halves-whole) > 100*tolerance) {
		return halves + (halves-whole)/15
	}
	return (average(f, from, width/2, left, 2*tolerance, budget) + average(f, from+width/2, width/2, right, 2*tolerance, budget)) / 2
}

func simpson(a, mid, b float64) float64 { return (a + 4*mid + b) / 6 }

// newMeasure makes a measure from K at the nodes and its mean over each cell.
func newMeasure(nodes, means []float64) Measure {
	m := Measure{Cumulative: nodes, weights: make([]float64, len(means)), edge: make([]float64, len(nodes))}
	m.edge[0] = nodes[0]
	before, last := 0.0, 0
	for i, mean := range means {
		m.weights[i], m.edge[i+1] = mean-before, nodes[i+1]-mean
		if before = mean; m.weights[i] != 0 {
			last = i
		}
	}
	m.weights = m.weights[:last+1]
	slices.Reverse(m.weights)
	return m
}

// at returns the convolution with z at one node.
func (m Measure) at(z []float64, i int) float64 {
	n := min(i, len(m.weights))
	return floats.Dot(m.weights[len(m.weights)-n:], z[i+1-n:i+1]) + m.edge[i]*z[0]
}

// Convolve returns ∫₀ᵗ z(t−x) dK(x) at the nodes.
func (m Measure) Convolve(z []float64) []float64 {
	out := make([]float64, len(z))
	for i := range out {
		out[i] = m.at(z, i)
	}
	return out
}

// Solve returns the z that equals forcing plus its own convolution with K.
func (m Measure) Solve(forcing []float64) []float64 {
	z := make([]float64, len(forcing))
	z[0] = forcing[0] / (1 - m.edge[0])
	rest := 1 - m.weights[len(m.weights)-1]
	for i := 1; i < len(z); i++ {
		z[i] = (forcing[i] + m.at(z, i)) / rest
	}
	return z
}
