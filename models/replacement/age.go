package replacement

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/policymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Age replaces a unit when it fails or reaches an age T (Barlow and Hunter, 1960).
// Its cost rate is [Failure·F(T) + Preventive·S(T)] / ∫₀ᵀS.
type Age struct {
	Life life.Distribution
	// Preventive and Failure are the costs of the two kinds of replacement.
	Preventive, Failure float64
	// Discount, if positive, values a cost at time t by exp(−Discount·t). The cost
	// rate is then the steady outlay of equal worth: divide it by Discount for the
	// present value of all costs, from a new unit.
	Discount float64
	// Period is 0 for continuous time.
	Period float64
}

// Curve returns the rates at each replacement age.
func (p Age) Curve() Curve {
	if !inRange(p.Life, p.Preventive, p.Failure, p.Discount, p.Period) {
		return unpriced
	}
	length, discounted := policymath.Uptime(p.Life, 0, p.Period), policymath.Uptime(p.Life, p.Discount, p.Period)
	return checked(p.Period, func(age float64) Rates {
		fails, lasts := policymath.Outcome(p.Life, age)
		cycle := length(age)
		r := Rates{Failures: fails / cycle, Preventive: lasts / cycle, Reliability: lasts}
		if p.Discount > 0 {
			cycle, lasts = discounted(age), lasts*math.Exp(-p.Discount*age)
			fails = numeric.Clamp(1-lasts-p.Discount*cycle, 0, fails)
		}
		r.Cost = (p.Failure*fails + p.Preventive*lasts) / cycle
		return r
	})
}

// Best returns the age of least cost.
func (p Age) Best() Optimum { return best(p.Curve(), p.Life, p.Period) }
