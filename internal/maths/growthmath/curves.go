// Package growthmath holds the models of reliability growth that are public only
// as a [growth.Curve] or a [growth.Model]. They are those that Yamada (2002) surveys
// for software. Every field is above 0 unless it says otherwise.
package growthmath

import (
	"math"

	"github.com/pitstop-reliability/pitstop/models/growth"
)

func exponential(faults, detection float64) growth.GoelOkumoto {
	return growth.GoelOkumoto{Faults: faults, Detection: detection}
}

// InflectionS has the mean a(1 − e^(−bt))/(1 + c·e^(−bt)), with c the Inflection, 0
// or more: some faults hide others (Ohba, 1984).
type InflectionS struct{ Faults, Detection, Inflection float64 }

// Mean implements [growth.Curve].
func (c InflectionS) Mean(t float64) float64 {
	return exponential(c.Faults, c.Detection).Mean(t) / (1 + c.Inflection*math.Exp(-c.Detection*t))
}

// Rate implements [growth.Curve].
func (c InflectionS) Rate(t float64) float64 {
	return c.Detection * c.Remaining(t) / (1 + c.Inflection*math.Exp(-c.Detection*t))
}

// Remaining implements [growth.Curve].
func (c InflectionS) Remaining(t float64) float64 {
	return c.Faults * (1 + c.Inflection) / (math.Exp(c.Detection*t) + c.Inflection)
}

// TwoClass is the modified exponential model: the sum of a curve of easy faults
// and one of hard faults (Yamada, Osaki and Narihisa, 1985).
type TwoClass struct{ Easy, Hard growth.GoelOkumoto }

// Mean implements [growth.Curve].
func (c TwoClass) Mean(t float64) float64 { return c.Easy.Mean(t) + c.Hard.Mean(t) }

// Rate implements [growth.Curve].
func (c TwoClass) Rate(t float64) float64 { return c.Easy.Rate(t) + c.Hard.Rate(t) }

// Remaining implements [growth.Curve].
func (c TwoClass) Remaining(t float64) float64 { return c.Easy.Remaining(t) + c.Hard.Remaining(t) }

// TestingEffort is a Goel-Okumoto curve in the effort spent, which by time t is
// Effort·(1 − exp(−(t/Scale)^Shape)). Detection is for each unit of effort (Yamada,
// Ohtera and Narihisa, 1986).
type TestingEffort struct{ Faults, Detection, Effort, Shape, Scale float64 }

func (c TestingEffort) spent(t float64) float64 {
	return -c.Effort * math.Expm1(-math.Pow(t/c.Scale, c.Shape))
}

// Mean implements [growth.Curve].
func (c TestingEffort) Mean(t float64) float64 {
	return exponential(c.Faults, c.Detection).Mean(c.spent(t))
}

// Rate implements [growth.Curve].
func (c TestingEffort) Rate(t float64) float64 {
	x := t / c.Scale
	spending := c.Effort * c.Shape / c.Scale * math.Pow(x, c.Shape-1) * math.Exp(-math.Pow(x, c.Shape))
	return c.Detection * c.Remaining(t) * spending
}

// Remaining implements [growth.Curve]. It stays above 0, as the effort runs out.
func (c TestingEffort) Remaining(t float64) float64 {
	return exponential(c.Faults, c.Detection).Remaining(c.spent(t))
}

// TestingDomain has faults that the tests first reach, at the rate Spread, and then
// find, at the rate Detection (Ohtera, Yamada and Ohba, 1990). The two rates can be
// swapped, and where they are equal it is [growth.DelayedS].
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

// Mean implements [growth.Curve].
func (c TestingDomain) Mean(t float64) float64 {
	_, reached := c.reached(t)
	return exponential(c.Faults, max(c.Detection, c.Spread)).Mean(t) - reached
}

// Rate implements [growth.Curve].
func (c TestingDomain) Rate(t float64) float64 {
	slow, reached := c.reached(t)
	return slow * reached
}

// Remaining implements [growth.Curve].
func (c TestingDomain) Remaining(t float64) float64 {
	_, reached := c.reached(t)
	return exponential(c.Faults, max(c.Detection, c.Spread)).Remaining(t) + reached
}

// LogarithmicPoisson has a rate that starts at Initial and falls by the factor
// e^(−Decay) with each failure expected (Musa and Okumoto, 1984). Decay may be 0.
type LogarithmicPoisson struct{ Initial, Decay float64 }

// Mean implements [growth.Curve].
func (c LogarithmicPoisson) Mean(t float64) float64 {
	if c.Decay == 0 {
		return c.Initial * t
	}
	return math.Log1p(c.Initial*c.Decay*t) / c.Decay
}

// Rate implements [growth.Curve].
func (c LogarithmicPoisson) Rate(t float64) float64 { return c.Initial / (1 + c.Initial*c.Decay*t) }

// Remaining implements [growth.Curve].
func (LogarithmicPoisson) Remaining(float64) float64 { return math.Inf(1) }

// Introduced adds to a curve a steady rate of failures, 0 or more, from faults that
// debugging brings in.
type Introduced struct {
	Inherent growth.Curve
	Steady   float64
}

// Mean implements [growth.Curve].
func (c Introduced) Mean(t float64) float64 { return c.Inherent.Mean(t) + c.Steady*t }

// Rate implements [growth.Curve].
func (c Introduced) Rate(t float64) float64 { return c.Inherent.Rate(t) + c.Steady }

// Remaining implements [growth.Curve].
func (c Introduced) Remaining(t float64) float64 { return c.Inherent.Remaining(t) }
