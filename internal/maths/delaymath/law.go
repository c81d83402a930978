// Package delaymath holds the integrals that the delay-time models and their
// likelihoods share, with derivatives in every parameter.
package delaymath

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Form is a family of laws.
type Form uint8

// The forms.
const (
	Exponential Form = iota // the scale is the mean, and the shape is 1
	Weibull
	Lognormal // the scale is the median, and the shape is σ
)

// FormNamed returns the form that is written weibull or lognormal, and otherwise the
// exponential.
func FormNamed(name string) Form {
	switch name {
	case "weibull":
		return Weibull
	case "lognormal":
		return Lognormal
	}
	return Exponential
}

// DelayShapeName returns the name of the parameter that is the shape of a delay.
func (f Form) DelayShapeName() string {
	if f == Lognormal {
		return "delay_sigma"
	}
	return "delay_shape"
}

// Dual is a value with its derivatives in a law's shape and in the logarithm of
// its scale. The exponential's derivative in shape is 0.
type Dual struct{ V, Shape, Scale float64 }

// Law is the law of an onset or a delay.
type Law struct {
	Form         Form
	Shape, Scale float64
	Mean         float64

	rate      float64 // 1/Scale
	meanShape float64 // the derivative of ln Mean in the shape
	// flat, for a narrow lognormal, is the x up to which the survival is 1 to twelve
	// digits. It is 0 for any other law.
	flat float64
}

// NewLaw prepares a law.
func NewLaw(form Form, shape, scale float64) Law {
	l := Law{Form: form, Shape: shape, Scale: scale, Mean: scale, rate: 1 / scale}
	switch form {
	case Exponential:
		l.Shape = 1
	case Weibull:
		l.Mean *= math.Gamma(1 + 1/shape)
		l.meanShape = -mathext.Digamma(1+1/shape) / (shape * shape)
	case Lognormal:
		l.Mean *= numeric.Exp(shape * shape / 2)
		l.meanShape = shape
		if shape < 0.2 {
			l.flat = scale * numeric.Exp(-7*shape)
		}
	}
	return l
}

// LawOf converts a distribution, if it has one of the forms.
func LawOf(d life.Distribution) (Law, bool) {
	switch d := d.(type) {
	case life.Exponential:
		return NewLaw(Exponential, 1, 1/d.Rate), true
	case life.Weibull:
		if d.Shape == 1 {
			return NewLaw(Exponential, 1, d.Scale), true
		}
		return NewLaw(Weibull, d.Shape, d.Scale), true
	case life.Lognormal:
		return NewLaw(Lognormal, d.Sigma, numeric.Exp(d.Mu)), true
	}
	return Law{}, false
}

// Distribution is the inverse of LawOf.
func (f Form) Distribution(shape, scale float64) life.Distribution {
	switch f {
	case Weibull:
		return life.Weibull{Shape: shape, Scale: scale}
	case Lognormal:
		return life.Lognormal{Mu: numeric.Log(scale), Sigma: shape}
	}
	return life.Exponential{Rate: 1 / scale}
}

// bell is the standard normal density.
func bell(w float64) float64 {
	if w*w/2 > vanished {
		return 0 // an exponential that underflows is slow
	}
	return numeric.Exp(-w*w/2 - numeric.LogSqrt2Pi)
}

// vanished is a cumulative hazard past which the survival underflows.
const vanished = 740

// Survival returns P(X > x).
func (l *Law) Survival(x float64) Dual {
	y := x * l.rate
	switch {
	case x <= 0:
		return Dual{V: 1}
	case l.Form == Exponential:
		y = min(y, vanished)
		s := numeric.Exp(-y)
		return Dual{s, 0, s * y}
	case l.Form == Weibull:
		v := numeric.Log(y)
		z := numeric.Exp(l.Shape * v)
		if z > vanished {
			return Dual{}
		}
		s := numeric.Exp(-z)
		return Dual{s, -s * z * v, s * z * l.Shape}
	}
	w := min(numeric.Log(y)/l.Shape, 40)
	b := bell(w) / l.Shape
	return Dual{numeric.NormalCDF(-w), b * w, b}
}

// Density returns the density at x > 0.
func (l *Law) Density(x float64) Dual {
	y := x * l.rate
	switch l.Form {
	case Exponential:
		f := l.rate * numeric.Exp(-y)
		return Dual{f, 0, f * (y - 1)}
	case Weibull:
		v := numeric.Log(y)
		z := numeric.Exp(l.Shape * v)
		if z > vanished {
			return Dual{}
		}
		f := l.Shape * z * numeric.Exp(-z) / x
		return Dual{f, f * (1/l.Shape + v*(1-z)), f * l.Shape * (z - 1)}
	}
	w := numeric.Log(y) / l.Shape
	f := bell(w) / (x * l.Shape)
	return Dual{f, f * (w*w - 1) / l.Shape, f * w / l.Shape}
}

// Area returns the integral of the survival function from 0 to x.
func (l *Law) Area(x float64) Dual {
	y := x * l.rate
	switch {
	case x <= 0:
		return Dual{}
	case math.IsInf(x, 1):
		return l.whole()
	case l.Form == Exponential:
		failed := -math.Expm1(-y)
		return Dual{l.Scale * failed, 0, l.Scale*failed - x*(1-failed)}
	case l.Form == Weibull:
		return l.weibullArea(x)
	}
	w := numeric.Log(y) / l.Shape
	below := l.Mean * numeric.NormalCDF(w-l.Shape)
	return Dual{below + x*numeric.NormalCDF(-w), l.Shape*below - l.Mean*bell(w-l.Shape), below}
}

func (l *Law) whole() Dual { return Dual{l.Mean, l.Mean * l.meanShape, l.Mean} }

// weibullArea sums x·e⁻ᶻ·Σ zⁿ/((a+1)…(a+n)), where z is the cumulative hazard and
// a = 1/shape. Unlike the incomplete gamma function, it gives the slope in a.
func (l *Law) weibullArea(x float64) Dual {
	v, a := numeric.Log(x*l.rate), 1/l.Shape
	z := numeric.Exp(l.Shape * v)
	if z > min(30+3*a, vanished/2) {
		return l.whole()
	}
	term, sum, harmonic, slope := 1.0, 1.0, 0.0, 0.0
	for n := a + 1; term > 1e-14*sum; n++ {
		inverse := 1 / n
		term *= z * inverse
		harmonic += inverse
		sum += term
		slope += term * harmonic
	}
	edge := x * numeric.Exp(-z)
	area := edge * sum
	return Dual{area, (edge-area)*v*a + edge*slope*a*a, area - edge}
}

// perMean divides by the law's mean.
func (l *Law) perMean(d Dual) Dual {
	return Dual{d.V / l.Mean, (d.Shape - d.V*l.meanShape) / l.Mean, (d.Scale - d.V) / l.Mean}
}

// Beyond returns the integral of the survival function from x on.
func (l *Law) Beyond(x float64) Dual {
	if l.Form == Exponential {
		s := l.Survival(x)
		return Dual{l.Scale * s.V, 0, l.Scale * (s.V + s.Scale)}
	}
	area, whole := l.Area(x), l.whole()
	return Dual{max(whole.V-area.V, 0), whole.Shape - area.Shape, whole.Scale - area.Scale}
}

// Convolved returns the integral over (0, h) of exp(growth·u − decay·(h − u)):
// what is left at h of arrivals at a growing rate. It also returns the derivative
// in growth (that in decay is the same less h times the value), and exp(−decay·h).
func Convolved(growth, decay, h float64) (value, slope, kept float64) {
	y, kept, end := (growth+decay)*h, numeric.Exp(-decay*h), 1.0
	if math.Abs(y) < 1e-3 {
		return kept * h * (1 + y*(0.5+y*(1.0/6+y/24))), kept * h * h * (0.5 + y*(1.0/3+y*(0.125+y/30))), kept
	}
	if growth != 0 {
		end = numeric.Exp(growth * h)
	}
	inverse := 1 / (growth + decay)
	value = (end - kept) * inverse
	return value, (h*end - value) * inverse, kept
}
