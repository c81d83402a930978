// Package numeric holds the quadrature, root finding, interval search and
// special functions that every model shares.
package numeric

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// Rule is a fixed quadrature rule on (0, 1). Callers must not change it.
type Rule struct{ Nodes, Weights []float64 }

var rules sync.Map // number of nodes → Rule

// Gauss returns the n-point Gauss-Legendre rule.
func Gauss(n int) Rule {
	if r, ok := rules.Load(n); ok {
		return r.(Rule)
	}
	r := Rule{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(r.Nodes, r.Weights, 1, 2)
	for i, x := range r.Nodes {
		r.Nodes[i] = x - 1
	}
	rules.Store(n, r)
	return r
}

// Integrate applies the rule to f over (a, b).
func (r Rule) Integrate(f func(float64) float64, a, b float64) float64 {
	sum := 0.0
	for i, x := range r.Nodes {
		sum += r.Weights[i] * f(a+(b-a)*x)
	}
	return sum * (b - a)
}

// Integrate returns the integral of f from the first point to the last, to a
// relative error of about 1e-10. Points between them mark kinks, jumps and
// peaks. The last may be +Inf; the one before it must then be positive and set
// the scale on which f decays. f is not evaluated at the points, and may have
// integrable singularities there.
func Integrate(f func(float64) float64, points ...float64) float64 {
	const tolerance, maxPanels = 1e-11, 600
	rule := Gauss(10)
	type panel struct {
		f                      func(float64) float64
		a, b, left, right, err float64
	}
	measure := func(f func(float64) float64, a, b, whole float64) panel {
		mid := (a + b) / 2
		p := panel{f: f, a: a, b: b, left: rule.Integrate(f, a, mid), right: rule.Integrate(f, mid, b)}
		if b-a > 1e-13*math.Abs(mid) { // narrower than this, the nodes merge
			p.err = math.Abs(p.left + p.right - whole)
		}
		return p
	}
	panels := make([]panel, 0, 16)
	for i := 1; i < len(points); i++ {
		g, a, b := f, points[i-1], points[i]
		if !(a < b) {
			continue
		}
		if math.IsInf(b, 1) {
			g, a, b = tail(f, a), 0, 1
		}
		panels = append(panels, measure(g, a, b, rule.Integrate(g, a, b)))
	}
	for {
		var sum, err float64
		worst := 0
		for i, p := range panels {
			sum, err = sum+p.left+p.right, err+p.err
			if p.err > panels[worst].err {
				worst = i
			}
		}
		if !(err > tolerance*math.Abs(sum)) || len(panels) >= maxPanels+len(points) {
			return sum
		}
		p := panels[worst]
		mid := (p.a + p.b) / 2
		panels[worst] = measure(p.f, p.a, mid, p.left)
		panels = append(panels, measure(p.f, mid, p.b, p.right))
	}
}

// tail maps the integral of f over (a, ∞) on to (0, 1).
func tail(f func(float64) float64, a float64) func(float64) float64 {
	scale := a
	if a <= 0 {
		scale = 1
	}
	return func(u float64) float64 {
		y := f(a + scale*(1-u)/u)
		if y == 0 {
			return 0
		}
		return y * scale / u / u
	}
}
