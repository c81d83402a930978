package numeric

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Count is a law on 0, 1, 2, … with a given mean and variance: binomial,
// Poisson or negative binomial as the variance is below, at or above the mean.
type Count struct{ Mean, Variance float64 }

// CDF returns the chance of k or fewer.
func (c Count) CDF(k float64) float64 {
	switch ratio := c.Variance / c.Mean; {
	case k < 0:
		return 0
	case c.Mean <= 0:
		return 1
	case !Finite(ratio):
		return math.NaN()
	case math.Abs(ratio-1) < 1e-4:
		return math.Exp(LogGammaQ(k+1, c.Mean))
	case ratio > 1:
		return mathext.RegIncBeta(c.Mean/(ratio-1), k+1, 1/ratio)
	default:
		miss := max(ratio, 0)
		trials := c.Mean / (1 - miss)
		if k >= trials-1e-9 {
			return 1
		}
		return mathext.RegIncBeta(trials-k, k+1, miss)
	}
}

// Quantile returns the least count whose CDF reaches p < 1.
func (c Count) Quantile(p float64) float64 {
	if !Finite(c.Mean+c.Variance) || c.Mean > 1e12 {
		return math.NaN()
	}
	lo, hi := -1.0, math.Ceil(c.Mean+math.Sqrt(max(c.Variance, 0)/(1-p)))+1 // Chebyshev
	for range 64 {
		if hi-lo <= 1 {
			break
		}
		if mid := math.Floor((lo + hi) / 2); c.CDF(mid) >= p {
			hi = mid
		} else {
			lo = mid
		}
	}
	return hi
}
