package numeric

import (
	"hash/fnv"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
)

// Clamp returns the point of [lo, hi] nearest to x.
func Clamp(x, lo, hi float64) float64 { return max(lo, min(hi, x)) }

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return x-x == 0 }

// Floor is math.Floor, forgiving rounding error: Floor(0.3/0.1) is 3.
func Floor(x float64) float64 { return math.Floor(x + 1e-9 + 1e-13*math.Abs(x)) }

// Log1mExp returns ln(1 − eˣ) for x ≤ 0.
func Log1mExp(x float64) float64 {
	if x > -math.Ln2 {
		return math.Log(-math.Expm1(x))
	}
	return math.Log1p(-math.Exp(x))
}

// LogAddExp returns ln(eᵃ + eᵇ).
func LogAddExp(a, b float64) float64 {
	hi, lo := max(a, b), min(a, b)
	if math.IsInf(hi, 0) {
		return hi
	}
	return hi + math.Log1p(math.Exp(lo-hi))
}

// LogGamma returns ln Γ(x) for x > 0.
func LogGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}

// LogSqrt2Pi is ln √(2π).
const LogSqrt2Pi = 0.91893853320467274178

// NormalCDF returns Φ(z).
func NormalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// NormalQuantile returns Φ⁻¹(p), and NaN outside [0, 1].
func NormalQuantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return mathext.NormalQuantile(p)
}

// LogNormalTail returns ln(1 − Φ(z)), accurately in both tails.
func LogNormalTail(z float64) float64 {
	switch {
	case z < 0:
		return math.Log1p(-NormalCDF(z))
	case z < 30:
		return math.Log(NormalCDF(-z))
	}
	r := 1 / (z * z)
	return -z*z/2 - math.Log(z) - LogSqrt2Pi + math.Log1p(r*(-1+r*(3+r*(-15+r*105))))
}

// GammaP returns the regularised lower incomplete gamma function. It is 0 for
// x ≤ 0 and NaN for a shape that is not positive and finite.
func GammaP(a, x float64) float64 {
	switch {
	case !(a > 0) || math.IsInf(a, 1) || math.IsNaN(x):
		return math.NaN()
	case x <= 0:
		return 0
	case math.IsInf(x, 1):
		return 1
	}
	return mathext.GammaIncReg(a, x)
}

// LogGammaQ returns ln(1 − GammaP(a, x)), accurately in both tails.
func LogGammaQ(a, x float64) float64 {
	switch {
	case !(a > 0 && x > a):
		return math.Log1p(-GammaP(a, x))
	case math.IsInf(x, 1):
		return math.Inf(-1)
	}
	if q := mathext.GammaIncRegComp(a, x); q > 1e-290 {
		return math.Log(q)
	}
	fraction := x + 81 - a // Legendre's continued fraction, from its 40th term
	for k := 40.0; k >= 1; k-- {
		fraction = x + 2*k - 1 - a - k*(k-a)/fraction
	}
	return a*math.Log(x) - x - LogGamma(a) - math.Log(fraction)
}

// GammaQuantile inverts GammaP in x.
func GammaQuantile(a, p float64) float64 {
	if !(a > 0 && p >= 0 && p <= 1) || math.IsInf(a, 1) {
		return math.NaN()
	}
	return mathext.GammaIncRegInv(a, p)
}

// ChiSquareTail returns the chance that a χ² variable exceeds x.
func ChiSquareTail(x, freedom float64) float64 { return math.Exp(LogGammaQ(freedom/2, x/2)) }

// Seeded returns a random source that depends on the name alone.
func Seeded(name string) *rand.Rand {
	h := fnv.New64a()
	_, _ = h.Write([]byte(name))
	return rand.New(rand.NewPCG(h.Sum64(), 0x9e3779b97f4a7c15))
}
