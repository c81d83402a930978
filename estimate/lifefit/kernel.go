package lifefit

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// term is part of a log-likelihood, with its first and second derivatives by a
// law's location m and by the parameter s that sets its form.
type term struct{ value, m, s, mm, ms, ss float64 }

func (t *term) add(weight float64, u *term) {
	t.value += weight * u.value
	t.m += weight * u.m
	t.s += weight * u.s
	t.mm += weight * u.mm
	t.ms += weight * u.ms
	t.ss += weight * u.ss
}

// addSquare adds a multiple of the outer product of u's gradient.
func (t *term) addSquare(weight float64, u *term) {
	t.mm += weight * u.m * u.m
	t.ms += weight * u.m * u.s
	t.ss += weight * u.s * u.s
}

// kernel is a law on an axis, at a distance d from its location.
type kernel interface {
	// set fixes s, and returns the width over which the law is smooth.
	set(s float64) (width float64)
	logDensity(d float64, t *term)
	logSurvival(d float64, t *term)
}

// logBetween sets t to ln(S(from) − S(to)). It spoils room.
func logBetween(k kernel, from, to float64, t, room *term) {
	var early term
	if !math.IsInf(from, -1) {
		k.logSurvival(from, room)
		early = *room
	}
	k.logSurvival(to, room)
	gap := room.value - early.value
	weight := -1 / math.Expm1(gap) // S(from) over the difference
	*t = term{}
	t.add(weight, &early)
	t.addSquare(weight, &early)
	if late := weight * numeric.Exp(gap); late > 0 {
		t.add(-late, room)
		t.addSquare(-late, room)
	}
	t.addSquare(-1, t)
	t.value = early.value + numeric.Log1mExp(gap)
}

// spread is what the location-scale kernels share: s is ln σ, and each is a
// standard law of z = d/σ.
type spread struct{ logSigma, perSigma float64 }

func (k *spread) set(s float64) float64 {
	k.logSigma, k.perSigma = s, numeric.Exp(-s)
	return 1 / k.perSigma
}

// survival sets t from the log survival at z and its two derivatives by z.
func (k *spread) survival(t *term, z, g, slope, bend float64) {
	mixed := bend*z + slope
	t.value, t.m, t.s = g, -slope*k.perSigma, -slope*z
	t.mm, t.ms, t.ss = bend*k.perSigma*k.perSigma, mixed*k.perSigma, mixed*z
}

// density sets t likewise from the standard log density.
func (k *spread) density(t *term, z, g, slope, bend float64) {
	k.survival(t, z, g-k.logSigma, slope, bend)
	t.s--
}

// extremeKernel is the smallest extreme value law, S = exp(−eᶻ).
type extremeKernel struct{ spread }

func (k *extremeKernel) logDensity(d float64, t *term) {
	z := d * k.perSigma
	e := numeric.Exp(z)
	k.density(t, z, z-e, 1-e, -e)
}

func (k *extremeKernel) logSurvival(d float64, t *term) {
	z := d * k.perSigma
	e := numeric.Exp(z)
	k.survival(t, z, -e, -e, -e)
}

type normalKernel struct{ spread }

func (k *normalKernel) logDensity(d float64, t *term) {
	z := d * k.perSigma
	k.density(t, z, -z*z/2-numeric.LogSqrt2Pi, -z, -1)
}

func (k *normalKernel) logSurvival(d float64, t *term) {
	z := d * k.perSigma
	g := numeric.LogNormalTail(z)
	hazard := numeric.Exp(-z*z/2 - numeric.LogSqrt2Pi - g)
	k.survival(t, z, g, -hazard, hazard*(z-hazard))
}

// logisticKernel has S = 1/(1 + eᶻ).
type logisticKernel struct{ spread }

// logistic returns ln S, the distribution function and the density at z.
func logistic(z float64) (logSurvival, failed, density float64) {
	e := numeric.Exp(-math.Abs(z))
	larger := 1 / (1 + e)
	if z > 0 {
		return -z - math.Log1p(e), larger, e * larger * larger
	}
	return -math.Log1p(e), e * larger, e * larger * larger
}

func (k *logisticKernel) logDensity(d float64, t *term) {
	z := d * k.perSigma
	g, failed, density := logistic(z)
	k.density(t, z, z+2*g, 1-2*failed, -2*density)
}

func (k *logisticKernel) logSurvival(d float64, t *term) {
	z := d * k.perSigma
	g, failed, density := logistic(z)
	k.survival(t, z, g, -failed, -density)
}

// gammaKernel is the logarithm of a gamma variable; s is its shape.
type gammaKernel struct{ shape, logGamma, digamma, trigamma float64 }

func (k *gammaKernel) set(shape float64) float64 {
	*k = gammaKernel{shape, numeric.LogGamma(shape), mathext.Digamma(shape + 8), mathext.Zeta(2, shape)}
	for i := range 8 { // Digamma is more exact at a larger argument
		k.digamma -= 1 / (shape + float64(i))
	}
	return min(1, 1/math.Sqrt(shape))
}

func (k *gammaKernel) logDensity(d float64, t *term) {
	x := numeric.Exp(d)
	*t = term{value: k.shape*d - x - k.logGamma, m: x - k.shape, s: d - k.digamma, mm: -x, ms: -1, ss: -k.trigamma}
}

func (k *gammaKernel) logSurvival(d float64, t *term) {
	a, x := k.shape, numeric.Exp(d)
	logDensity := a*d - x - k.logGamma
	if a < 1e3 && x < a+3*math.Sqrt(a)+3 {
		k.bySeries(d, x, logDensity, t)
	} else {
		h := 1e-4 * min(a, math.Sqrt(a))
		up, down := numeric.LogGammaQ(a+h, x), numeric.LogGammaQ(a-h, x)
		t.value = numeric.LogGammaQ(a, x)
		t.s, t.ss = (up-down)/(2*h), (up+down-2*t.value)/(h*h)
	}
	hazard := numeric.Exp(logDensity - t.value)
	t.m, t.mm, t.ms = hazard, hazard*(x-a-hazard), hazard*(d-k.digamma-t.s)
}

// bySeries sets the log survival and its derivatives by the shape, from the power
// series of the incomplete gamma function taken term by term (Moore, 1982).
func (k *gammaKernel) bySeries(d, x, logDensity float64, t *term) {
	per := 1 / k.shape
	c, first, second := per, per, per*per
	sum, slope, bend := c, c*first, c*(first*first+second)
	for n := k.shape + 1; c > 1e-16*sum; n++ {
		per = 1 / n
		c, first, second = c*x*per, first+per, second+per*per
		sum, slope, bend = sum+c, slope+c*first, bend+c*(first*first+second)
	}
	slope, bend = slope/sum, bend/sum
	failed := numeric.Exp(logDensity) * sum
	odds, logSlope := failed/(1-failed), d-k.digamma-slope
	t.value, t.s = math.Log1p(-failed), -odds*logSlope
	t.ss = -odds*(bend-slope*slope-k.trigamma+logSlope*logSlope) - t.s*t.s
}
