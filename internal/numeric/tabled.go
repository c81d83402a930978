package numeric

import "math"

const expSteps = 256

// powersOfTwo holds 2^(i/expSteps). It is never written again.
var powersOfTwo = func() (powers [expSteps]float64) {
	for i := range powers {
		powers[i] = math.Exp2(float64(i) / expSteps)
	}
	return powers
}()

// Exp is [math.Exp], to within two units in the last place, for inner loops. It
// is quicker because a table leaves only a quartic to evaluate (Tang, 1989).
func Exp(x float64) float64 {
	if !(x > -700 && x < 700) {
		return math.Exp(x)
	}
	const (
		rounder = 3 << 51 // adding it leaves the nearest whole number in the low bits
		// ln 2 in two parts, the first so short that its multiples are exact.
		high = 0x1.62e42fep-1
		low  = math.Ln2 - high
	)
	k := float64(x*(expSteps/math.Ln2)) + rounder
	steps := math.Float64bits(k)
	k -= rounder
	r := x - k*(high/expSteps) - k*(low/expSteps)
	power := math.Float64frombits(math.Float64bits(powersOfTwo[steps%expSteps]) + steps/expSteps<<52)
	square := r * r
	return power + power*(r+square*(0.5+r*(1.0/6)+square*(1.0/24)))
}

const (
	logBits = 7
	// threeQuarters is the bits of 0.75. Log scales its argument to between that and
	// its double, so that nothing cancels near 1.
	threeQuarters = 0x3fe8 << 48
	logShift      = 52 - logBits
)

// logarithms holds ln c and 1/c for each such c of few bits. It is never written again.
var logarithms = func() (table [1 << logBits]struct{ log, inverse float64 }) {
	for i := range table {
		c := math.Float64frombits(threeQuarters + uint64(i)<<logShift)
		table[i].log, table[i].inverse = math.Log(c), 1/c
	}
	return table
}()

// Log is [math.Log], to within four units in the last place, for inner loops
// (Tang, 1990).
func Log(x float64) float64 {
	if !(x > 1e-300 && x < 1e300) {
		return math.Log(x)
	}
	steps := int64(math.Float64bits(x)-threeQuarters+1<<(logShift-1)) >> logShift
	k, i := steps>>logBits, uint64(steps)%(1<<logBits)
	near := &logarithms[i]
	r := (math.Float64frombits(math.Float64bits(x)-uint64(k)<<52) - math.Float64frombits(threeQuarters+i<<logShift)) * near.inverse
	square := r * r
	rest := square * (r*(1.0/3) - 0.5 + square*(r*0.2-0.25+square*(r*(1.0/7)-1.0/6)))
	return float64(k)*math.Ln2 + near.log + (r + rest)
}
