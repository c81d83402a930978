package mle

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Prior is a belief about one parameter, on its link scale. The zero value is
// the parameter's default: its Likely range, or else a vague one.
type Prior struct {
	Centre, Spread float64
	// Heavy makes it Student's t with four degrees of freedom rather than normal,
	// so that data which plainly disagree with it are hardly pulled.
	Heavy bool
}

// Prior returns the normal prior under which a parameter lies in the range with
// probability 0.9. Ends on a bound are drawn a little inside it. The result is
// false if the range is not within the domain.
func (r Range) Prior(d Domain) (Prior, bool) {
	if !d.Contains(r.Low) || !d.Contains(r.High) || r.Low >= r.High {
		return Prior{}, false
	}
	margin := (r.High - r.Low) / 50
	if d.closed() && r.Low == 0 {
		r.Low = margin
	}
	if d == Probability && r.High == 1 {
		r.High = 1 - margin
	}
	lo, hi := d.Link(r.Low), d.Link(r.High)
	return Prior{Centre: (lo + hi) / 2, Spread: (hi - lo) / 2 / numeric.NormalQuantile(0.95)}, true
}

// LogDensity returns the log density of a parameter at u on its link scale.
func (prior Prior) LogDensity(p *Param, u float64) float64 {
	density, _, _ := prior.logDensity(p, u)
	return density
}

// logDensity returns the log density at u on the link scale, and two derivatives.
func (prior Prior) logDensity(p *Param, u float64) (density, slope, bend float64) {
	if prior.Spread == 0 {
		var stated bool
		if prior, stated = p.Likely.Prior(p.Domain); !stated {
			return vague(p, u)
		}
		prior.Heavy = true
	}
	z, s := (u-prior.Centre)/prior.Spread, prior.Spread
	if !prior.Heavy {
		return -z*z/2 - math.Log(s) - numeric.LogSqrt2Pi, -z / s, -1 / (s * s)
	}
	q := 4 + z*z
	return math.Log(0.375/s) - 2.5*math.Log(q/4), -5 * z / (q * s), -5 * (4 - z*z) / (q * q * s * s)
}

// vague is uniform for a probability; for a rate that may be 0, Jeffreys' prior
// tapered far above the first guess; and otherwise very wide about that guess.
func vague(p *Param, u float64) (density, slope, bend float64) {
	switch p.Domain {
	case Probability, Fraction:
		x := p.Domain.Unlink(u)
		return u - 2*numeric.LogAddExp(0, u), 1 - 2*x, -2 * x * (1 - x)
	case NonNegative:
		v := u - math.Log(20*p.Start)
		x := math.Exp(v)
		return v/2 - x - math.Log(math.SqrtPi), 0.5 - x, -x
	}
	return Prior{Centre: p.Domain.Link(p.Start), Spread: 4 * p.unit(), Heavy: true}.logDensity(p, u)
}
