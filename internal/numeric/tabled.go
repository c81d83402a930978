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
