package lifelaw

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifemath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// GeneralisedGamma is the law in Prentice's (1974) form: with w = (ln T − Mu)/Sigma,
// exp(Skew·w)/Skew² is a gamma variable of shape 1/Skew². It is lognormal at a Skew
// of 0, Weibull at 1 and gamma at Sigma. Its mean is infinite unless Skew·Sigma > −1.
type GeneralisedGamma struct {
	Mu    float64
	Sigma float64 // above 0
	Skew  float64
}

// slightSkew is where the gamma's shape passes 2,500, and a normal expansion is
// the more exact.
const slightSkew = 0.02

func (d GeneralisedGamma) score(t float64) float64 { return (math.Log(max(t, 0)) - d.Mu) / d.Sigma }

// halfSquare returns (exp(q·w) − 1 − q·w)/q², which tends to w²/2 as q shrinks.
func halfSquare(q, w float64) float64 {
	x := q * w
	if math.Abs(x) < 0.01 {
		return w * w / 2 * (1 + x/3*(1+x/4*(1+x/5*(1+x/6*(1+x/7)))))
	}
	return (math.Expm1(x) - x) / (q * q)
}

// logTail returns ln P(W > w) for the standard law of skew q.
func logTail(q, w float64) float64 {
	switch {
	case math.IsInf(w, 0):
		return min(-w, 0)
	case math.Abs(q) < slightSkew: // the modified signed root (Barndorff-Nielsen, 1986), exact to order q³
		root := math.Copysign(math.Sqrt(2*halfSquare(q, w)), w)
		if x := q * w; math.Abs(x) > 1e-3 {
			return numeric.LogNormalTail(root + math.Log(math.Expm1(x)/(q*root))/root)
		}
		return numeric.LogNormalTail(root + q/3*(1-q*w/12))
	}
	shape := 1 / (q * q)
	logX := math.Log(shape) + q*w
	switch x := math.Exp(logX); {
	case logX < -40: // x may underflow where x^shape does not
		logBelow := shape*logX - numeric.LogGamma(shape+1)
		if q < 0 {
			return logBelow
		}
		return numeric.Log1mExp(logBelow)
	case q > 0:
		return numeric.LogGammaQ(shape, x)
	case x > shape:
		return numeric.Log1mExp(numeric.LogGammaQ(shape, x))
	default:
		return math.Log(numeric.GammaP(shape, x))
	}
}

// stirlingError returns ln Γ(a) less Stirling's formula, at a = 1/q².
func stirlingError(q float64) float64 {
	per := q * q
	if per < 0.02 {
		return per * (1.0/12 - per*per*(1.0/360-per*per/1260))
	}
	return numeric.LogGamma(1/per) + (1/per-0.5)*math.Log(per) + 1/per - numeric.LogSqrt2Pi
}

// LogSurvival implements [life.Distribution].
func (d GeneralisedGamma) LogSurvival(t float64) float64 { return logTail(d.Skew, d.score(t)) }

// LogDensity implements [life.Distribution].
func (d GeneralisedGamma) LogDensity(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	return -halfSquare(d.Skew, d.score(t)) - stirlingError(d.Skew) - math.Log(t*d.Sigma) - numeric.LogSqrt2Pi
}

// Quantile implements [life.Distribution].
func (d GeneralisedGamma) Quantile(p float64) float64 {
	return lifemath.Quantile(d, p, math.Exp(d.Mu))
}

// LimitedMean implements [life.Distribution]. Weighting the density by t gives the same
// law with other parameters.
func (d GeneralisedGamma) LimitedMean(t float64) float64 {
	q, tilt := d.Skew, d.Skew*d.Sigma
	switch {
	case t <= 0:
		return 0
	case tilt <= -1 && math.IsInf(t, 1):
		return t
	case tilt <= -1:
		return lifemath.LimitedMean(d, t)
	}
	root, logTilt, shift := math.Sqrt(1+tilt), math.Log1p(tilt), d.Sigma
	if q != 0 {
		shift = logTilt / q
	}
	logMean := d.Mu + (1+tilt)*halfSquare(q, -shift) - logTilt/2 + stirlingError(q/root) - stirlingError(q)
	return -math.Expm1(logTail(q/root, (d.score(t)-shift)*root))*math.Exp(logMean) + lifemath.Beyond(d, t)
}
