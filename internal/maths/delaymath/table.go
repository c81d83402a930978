package delaymath

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// With an exponential delay of rate α, ∫ g(u)·S(t − u) du over any gap is e^(−αt)
// times a difference of one function, H(u) = ∫₀ᵘ g(x)·e^(αx) dx. A table of it
// leaves one polynomial to evaluate for each inspection.

// entry is H with its derivatives in the onset's parameters, and the same integral
// weighted by age.
type entry struct{ v, shape, scale, moment float64 }

func (a entry) plus(times float64, b entry) entry {
	return entry{a.v + times*b.v, a.shape + times*b.shape, a.scale + times*b.scale, a.moment + times*b.moment}
}

const (
	degree    = 10
	maxPieces = 80
)

// piece is a polynomial in (age − middle)·perHalf, from an age up to the next piece.
type piece struct {
	from, middle, perHalf float64
	coefficients          [degree + 1]entry
}

func (p *piece) at(age float64) entry {
	x, sum := (age-p.middle)*p.perHalf, p.coefficients[degree]
	for i := degree - 1; i >= 0; i-- {
		sum = p.coefficients[i].plus(x, sum)
	}
	return sum
}

// table holds H up to an age. It grows as older ages are asked for.
type table struct {
	pieces []piece
	end    float64
	full   bool
	// last is the piece last used: successive ages are near each other.
	last int
}

// antiderivative maps a function's values at Gauss's nodes on (−1, 1) to the
// coefficients of x, x², … in its integral.
var antiderivative = sync.OnceValue(func() *mat.Dense {
	powers := mat.NewDense(degree, degree, nil)
	for i, y := range numeric.Gauss(degree).Nodes {
		for j := range degree {
			powers.Set(i, j, float64(j+1)*math.Pow(2*y-1, float64(j)))
		}
	}
	_ = powers.Inverse(powers) // the nodes are distinct
	return powers
})

func (p *Part) integrand(age float64) entry {
	g, grown := p.Onset.Density(age), numeric.Exp(p.Delay.rate*age)
	return entry{grown * g.V, grown * g.Shape, grown * g.Scale, grown * g.V * age}
}

// young returns H at an age below the table, where the density is nearly a power.
func (p *Part) young(age float64) (sum entry) {
	if age <= 0 {
		return sum
	}
	for i, y := range p.onsetEnd.nodes {
		sum = sum.plus(age*p.onsetEnd.weights[i], p.integrand(age*y))
	}
	return sum
}

// tabulates extends the table to an age, and reports whether it could.
func (p *Part) tabulates(age float64) bool {
	t, onset := &p.table, &p.Onset
	for !t.full && (age > t.end || len(t.pieces) == 0) {
		var start entry
		if n := len(t.pieces); n > 0 {
			start = t.pieces[n-1].at(t.end)
		} else {
			t.end = min(onset.Scale/max(50, math.Pow(10, 1/onset.Shape)), p.Delay.Scale/4)
			start = p.young(t.end)
		}
		hazard := math.Pow(t.end*onset.rate, onset.Shape)
		half := min(t.end/4, 1.5/(p.Delay.rate+onset.Shape*(1+2*hazard)/t.end))
		if t.full = len(t.pieces) == maxPieces || hazard > 20 || !(start.v > 1e-200); t.full {
			break
		}
		t.pieces = append(t.pieces, p.newPiece(t.end, half, start))
		t.end += 2 * half
	}
	return len(t.pieces) > 0 && age <= t.end
}

func (p *Part) newPiece(from, half float64, start entry) piece {
	var values [degree]entry
	for i, y := range numeric.Gauss(degree).Nodes {
		values[i] = p.integrand(from + 2*half*y)
	}
	next, sign := piece{from: from, middle: from + half, perHalf: 1 / half}, 1.0
	for j := range degree {
		var c entry
		for i, weight := range antiderivative().RawRowView(j) {
			c = c.plus(half*weight, values[i])
		}
		next.coefficients[j+1], start, sign = c, start.plus(sign, c), -sign
	}
	next.coefficients[0] = start
	return next
}

// lookUp returns H at an age that is tabulated.
func (p *Part) lookUp(age float64) entry {
	t := &p.table
	if age < t.pieces[0].from {
		return p.young(age)
	}
	for age < t.pieces[t.last].from {
		t.last--
	}
	for t.last+1 < len(t.pieces) && age >= t.pieces[t.last+1].from {
		t.last++
	}
	return t.pieces[t.last].at(age)
}

// fromTable adds a gap, and reports whether earlier ones matter. It is not done
// if the difference would lose too many digits.
func (s *sweep) fromTable(lower, upper float64) (more, done bool) {
	p := s.part
	if s.decayed == 0 {
		s.decayed, s.above = numeric.Exp(-p.Delay.rate*s.age), p.lookUp(upper)
	}
	if !(s.missed*s.decayed*s.above.v > tolerance/100*s.sum[Value]) {
		return false, true
	}
	below := p.lookUp(lower)
	gap := s.above.plus(-1, below)
	if !(gap.v > 1e-7*below.v) {
		return false, false
	}
	s.above, gap = below, entry{}.plus(s.decayed, gap)
	s.add(Dual{gap.v, gap.shape, gap.scale}, 0, p.Delay.rate*(s.age*gap.v-gap.moment))
	return true, true
}
