// Package growth models a system that fails less as its faults are found and
// removed, and says when to stop testing it. The models are those that Yamada
// (2002) surveys for software.
//
// Time counts from the start of testing. Every field is above 0 unless it says
// otherwise; outside its range a method returns NaN or a meaningless number.
package growth

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Curve is the mean of a Poisson process of failures, each of which reveals a fault.
type Curve interface {
	// Mean returns the number of failures expected by a time.
	Mean(t float64) float64
	// Rate returns the derivative of Mean.
	Rate(t float64) float64
	// Remaining returns the number of the first faults expected to be left, or +Inf
	// for a model that sets no end to them.
	Remaining(t float64) float64
}

// GoelOkumoto has the mean a(1 − e^(−bt)), with a Faults and b Detection: the rate
// at which each fault is found (Goel and Okumoto, 1979).
type GoelOkumoto struct{ Faults, Detection float64 }

// Mean implements [Curve].
func (c GoelOkumoto) Mean(t float64) float64 { return -c.Faults * math.Expm1(-c.Detection*t) }

// Rate implements [Curve].
func (c GoelOkumoto) Rate(t float64) float64 { return c.Detection * c.Remaining(t) }

// Remaining implements [Curve].
func (c GoelOkumoto) Remaining(t float64) float64 { return c.Faults * math.Exp(-c.Detection*t) }

// DelayedS has the mean a(1 − (1 + bt)e^(−bt)): a fault is first met and then
// isolated, each at the rate Detection (Yamada, Ohba and Osaki, 1983).
type DelayedS struct{ Faults, Detection float64 }

// Mean implements [Curve].
func (c DelayedS) Mean(t float64) float64 { return c.Faults * numeric.GammaP(2, c.Detection*t) }

// Rate implements [Curve].
func (c DelayedS) Rate(t float64) float64 { return c.Detection * t * GoelOkumoto(c).Rate(t) }

// Remaining implements [Curve].
func (c DelayedS) Remaining(t float64) float64 {
	return (1 + c.Detection*t) * GoelOkumoto(c).Remaining(t)
}

// InflectionS has the mean a(1 − e^(−bt))/(1 + c·e^(−bt)), with c the Inflection, 0
// or more: some faults hide others (Ohba, 1984).
type InflectionS struct{ Faults, Detection, Inflection float64 }

// Mean implements [Curve].
func (c InflectionS) Mean(t float64) float64 {
	return GoelOkumoto{c.Faults, c.Detection}.Mean(t) / (1 + c.Inflection*math.Exp(-c.Detection*t))
}

// Rate implements [Curve].
func (c InflectionS) Rate(t float64) float64 {
	return c.Detection * c.Remaining(t) / (1 + c.Inflection*math.Exp(-c.Detection*t))
}

// Remaining implements [Curve].
func (c InflectionS) Remaining(t float64) float64 {
	return c.Faults * (1 + c.Inflection) / (math.Exp(c.Detection*t) + c.Inflection)
}

// TwoClass is the modified exponential model: the sum of a curve of easy faults
// and one of hard faults (Yamada, Osaki and Narihisa, 1985).
type TwoClass struct{ Easy, Hard GoelOkumoto }

// Mean implements [Curve].
func (c TwoClass) Mean(t float64) float64 { return c.Easy.Mean(t) + c.Hard.Mean(t) }

// Rate implements [Curve].
func (c TwoClass) Rate(t float64) float64 { return c.Easy.Rate(t) + c.Hard.Rate(t) }

// Remaining implements [Curve].
func (c TwoClass) Remaining(t float64) float64 { return c.Easy.Remaining(t) + c.Hard.Remaining(t) }

// TestingEffort is a Goel-Okumoto curve in the effort spent, which by time t is
// Effort·(1 − exp(−(t/Scale)^Shape)). Detection is for each unit of effort (Yamada,
// Ohtera and Narihisa, 1986).
type TestingEffort struct{ Faults, Detection, Effort, Shape, Scale float64 }

func (c TestingEffort) spent(t float64) float64 {
	return -c.Effort * math.Expm1(-math.Pow(t/c.Scale, c.Shape))
}

// Mean implements [Curve].
func (c TestingEffort) Mean(t float64) float64 {
	return GoelOkumoto{c.Faults, c.Detection}.Mean(c.spent(t))
}

// Rate implements [Curve].
func (c TestingEffort) Rate(t float64) float64 {
	x := t / c.Scale
	spending := c.Effort * c.Shape / c.Scale * math.Pow(x, c.Shape-1) * math.Exp(-math.Pow(x, c.Shape))
	return c.Detection * c.Remaining(t) * spending
}

// Remaining implements [Curve]. It stays above 0, as the effort runs out.
func (c TestingEffort) Remaining(t float64) float64 {
	return GoelOkumoto{c.Faults, c.Detection}.Remaining(c.spent(t))
}

// TestingDomain has faults that the tests first reach, at the rate Spread, and then
// find, at the rate Detection (Ohtera, Yamada and Ohba, 1990). The two rates can be
// swapped, and where they are equal it is [DelayedS].
type TestingDomain struct{ Faults, Detection, Spread float64 }

// reached returns the slower rate, and the faults past the faster stage alone.
func (c TestingDomain) reached(t float64) (slow, faults float64) {
	slow, fast := min(c.Detection, c.Spread), max(c.Detection, c.Spread)
	waited := t
	if fast > slow {
		waited = -math.Expm1((slow-fast)*t) / (fast - slow)
	}
	return slow, c.Faults * fast * waited * math.Exp(-slow*t)
}

// Mean implements [Curve].
func (c TestingDomain) Mean(t float64) float64 {
	_, reached := c.reached(t)
	return GoelOkumoto{c.Faults, max(c.Detection, c.Spread)}.Mean(t) - reached
}

// Rate implements [Curve].
func (c TestingDomain) Rate(t float64) float64 {
	slow, reached := c.reached(t)
	return slow * reached
}

// Remaining implements [Curve].
func (c TestingDomain) Remaining(t float64) float64 {
	_, reached := c.reached(t)
	return GoelOkumoto{c.Faults, max(c.Detection, c.Spread)}.Remaining(t) + reached
}

// LogarithmicPoisson has a rate that starts at Initial and falls by the factor
// e^(−Decay) with each failure expected (Musa and Okumoto, 1984). Decay may be 0.
type LogarithmicPoisson struct{ Initial, Decay float64 }

// Mean implements [Curve].
func (c LogarithmicPoisson) Mean(t float64) float64 {
	if c.Decay == 0 {
		return c.Initial * t
	}
	return math.Log1p(c.Initial*c.Decay*t) / c.Decay
}

// Rate implements [Curve].
func (c LogarithmicPoisson) Rate(t float64) float64 { return c.Initial / (1 + c.Initial*c.Decay*t) }

// Remaining implements [Curve].
func (LogarithmicPoisson) Remaining(float64) float64 { return math.Inf(1) }

// Introduced adds to a curve a steady rate of failures, 0 or more, from faults that
// debugging brings in.
type Introduced struct {
	Inherent Curve
	Steady   float64
}

// Mean implements [Curve].
func (c Introduced) Mean(t float64) float64 { return c.Inherent.Mean(t) + c.Steady*t }

// Rate implements [Curve].
func (c Introduced) Rate(t float64) float64 { return c.Inherent.Rate(t) + c.Steady }

// Remaining implements [Curve].
func (c Introduced) Remaining(t float64) float64 { return c.Inherent.Remaining(t) }
