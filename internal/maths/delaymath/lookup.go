package delaymath

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"
)

const (
	// A lookup has four stretches to each doubling of x, from 2⁻⁷ to 2⁷ times the
	// law's scale, so a stretch's index is the top bits of a float.
	stretches    = 56
	firstStretch = (1023 - 7) << 2
	stretchShift = 50
	terms        = 8
)

// Lookup gives a law's survival and area, as the law does, to a caller that needs
// thousands. Once a stretch of x has been asked for often enough to repay it, a
// polynomial stands in there, provided that it is good to nine digits.
type Lookup struct {
	Law
	survival, area [stretches]stretch
}

type stretch struct {
	asked        int
	good         bool
	coefficients [terms]Dual
}

// Survival is [Law.Survival].
func (l *Lookup) Survival(x float64) Dual { return l.at(&l.survival, survival, x) }

// Area is [Law.Area].
func (l *Lookup) Area(x float64) Dual { return l.at(&l.area, area, x) }

func (l *Lookup) at(table *[stretches]stretch, of kernel, x float64) Dual {
	bits := math.Float64bits(x * l.rate)
	i := bits>>stretchShift - firstStretch
	if i >= stretches {
		return l.kernel(of, x)
	}
	s := &table[i]
	if !s.good {
		if s.asked++; s.asked == terms {
			l.interpolate(s, of, bits>>stretchShift)
		}
		return l.kernel(of, x)
	}
	u, c := float64(int64(bits%(1<<stretchShift)))*(2.0/(1<<stretchShift))-1, &s.coefficients
	square := u * u
	low := c[0].plus(u, c[1]).plus(square, c[2].plus(u, c[3]))
	high := c[4].plus(u, c[5]).plus(square, c[6].plus(u, c[7]))
	return low.plus(square*square, high)
}

func (d Dual) plus(times float64, e Dual) Dual {
	return Dual{d.V + times*e.V, d.Shape + times*e.Shape, d.Scale + times*e.Scale}
}

// chebyshev returns Chebyshev's nodes on (−1, 1), and the map from a function's
// values there to the coefficients of its powers.
var chebyshev = sync.OnceValues(func() (nodes [terms]float64, toPowers *mat.Dense) {
	toPowers = mat.NewDense(terms, terms, nil)
	for i := range nodes {
		nodes[i] = math.Cos(math.Pi * (float64(i) + 0.5) / terms)
		for j := range terms {
			toPowers.Set(i, j, math.Pow(nodes[i], float64(j)))
		}
	}
	_ = toPowers.Inverse(toPowers) // the nodes are distinct
	return nodes, toPowers
})

// interpolate fits a stretch, and tries it at both ends, where it errs most.
func (l *Lookup) interpolate(s *stretch, of kernel, top uint64) {
	from, to := l.Scale*math.Float64frombits(top<<stretchShift), l.Scale*math.Float64frombits((top+1)<<stretchShift)
	nodes, toPowers := chebyshev()
	first := l.kernel(of, from)
	for i, u := range nodes {
		rise := l.kernel(of, from+(to-from)*(u+1)/2).plus(-1, first)
		for j := range terms {
			s.coefficients[j] = s.coefficients[j].plus(toPowers.At(j, i), rise)
		}
	}
	s.coefficients[0] = s.coefficients[0].plus(1, first)
	// Callers take differences from the value at 0, so that sets the size of an error.
	allowed := 1e-9 * math.Abs(first.V-l.kernel(of, 0).V)
	fits := func(u float64, want Dual) bool {
		var got Dual
		for j := terms - 1; j >= 0; j-- {
			got = s.coefficients[j].plus(u, got)
		}
		miss := got.plus(-1, want)
		return max(math.Abs(miss.V), math.Abs(miss.Shape)/10, math.Abs(miss.Scale)/10) <= allowed
	}
	s.good = fits(-1, first) && fits(1, l.kernel(of, to))
}
