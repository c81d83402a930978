package lifedata

import (
	"math"

	"github.com/pitstop-reliability/pitstop/estimate/umvue"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// record is a test of exponential lives, with what the rarer unbiased estimators need
// beside it. As in package umvue, they are NaN where none exists.
type record struct {
	umvue.Test
	// mostFailures is the limit that was set in advance, or +Inf.
	failures, mostFailures float64
}

func stoppedAtExposure(failures int, exposure float64) record {
	return record{umvue.FixedExposure(failures, exposure), float64(failures), math.Inf(1)}
}

func stoppedAtFailure(failures int, exposure float64) record {
	return record{umvue.FailureStopped(failures, exposure), float64(failures), float64(failures)}
}

func stoppedAtEither(failures int, exposure float64, limits umvue.Limits) record {
	return record{umvue.Hybrid(failures, exposure, limits), float64(failures), float64(limits.Failures)}
}

// nearlyUnbiasedMean returns S/(m+1). With a limit T on the exposure, it is on average too
// low by the share exp(−λT).
func (t record) nearlyUnbiasedMean() float64 { return t.Exposure() / (t.Count() + 1) }

// reaches reports whether a running time is within the reach of the estimators.
func (t record) reaches(time float64) bool { return !math.IsNaN(t.Reliability(time)) }

// probability returns the chance of exactly k failures in a running time: the binomial
// mass of k among m at time/S. It needs k below any limit on failures.
func (t record) probability(k int, time float64) float64 {
	share, m := time/t.Exposure(), t.Count()
	switch {
	case !t.reaches(time) || k < 0 || float64(k) >= t.mostFailures:
		return math.NaN()
	case k == 0:
		return t.Reliability(time)
	case float64(k) > m || share >= 1: // the failure that ended the test is then within the time too
		return 0
	}
	return math.Exp(logChoose(m, float64(k)) + float64(k)*math.Log(share) + (m-float64(k))*math.Log1p(-share))
}

// series returns the reliability over a time of n like parts that are all needed:
// (1 − n·time/S)₊^m.
func (t record) series(n int, time float64) float64 {
	if n < 1 {
		return math.NaN()
	}
	return t.Reliability(float64(n) * time)
}

// parallel returns the reliability over a time of n like parts of which one is enough:
// Σ (−1)^(j−1)·C(n, j)·(1 − j·time/S)₊^m. Its cost grows as n².
func (t record) parallel(n int, time float64) float64 {
	if n < 1 || !t.reaches(float64(n)*time) {
		return math.NaN()
	}
	share, m := time/t.Exposure(), t.Count()
	if n <= 20 {
		sum, ways := 0.0, -1.0
		for j := 1.0; j <= float64(n); j++ {
			ways *= -(float64(n) - j + 1) / j
			sum += ways * t.Reliability(j*time)
		}
		return sum
	}
	if float64(n)*share > 1 {
		return t.longParallel(n, share)
	}
	// The sum would cancel. It is the chance that m points, thrown at random on the
	// exposure, miss at least one of n stretches of that length.
	hit := make([]float64, n+1)
	hit[0] = 1
	for thrown := 0.0; thrown < m && hit[n] < 1-1e-16; thrown++ {
		for j := n - 1; j >= 0; j-- {
			fresh := hit[j] * float64(n-j) * share
			hit[j], hit[j+1] = hit[j]-fresh, hit[j+1]+fresh
		}
	}
	missed := 0.0
	for _, p := range hit[:n] {
		missed += p
	}
	return missed
}

// longParallel is the alternating sum where the stretches overrun the exposure, or NaN
// if rounding would swamp it.
func (t record) longParallel(n int, share float64) float64 {
	var sum, largest float64
	for j := 1; j <= n && float64(j)*share < 1; j++ {
		term := math.Exp(logChoose(float64(n), float64(j)) + t.Count()*math.Log1p(-float64(j)*share))
		sum, largest = sum+term*float64(2*(j%2)-1), max(largest, term)
	}
	if largest > 1e6*max(1, math.Abs(sum)) || !numeric.Finite(sum) {
		return math.NaN()
	}
	return sum
}

// standby returns the reliability over a time of one part with n − 1 cold spares: the
// chance of fewer than n failures.
func (t record) standby(n int, time float64) float64 {
	if n < 1 || float64(n) > t.mostFailures {
		return math.NaN()
	}
	sum := t.probability(0, time)
	for k := 1; k < n && float64(k) <= t.Count(); k++ {
		sum += t.probability(k, time)
	}
	return min(sum, 1)
}

// causeRate returns the rate of a cause to which some of the failures were due.
func (t record) causeRate(failures int) float64 {
	switch {
	case failures < 0 || float64(failures) > t.failures:
		return math.NaN()
	case failures == 0:
		return 0 * t.Rate()
	}
	return t.Rate() * float64(failures) / t.failures
}

// logChoose returns the logarithm of a binomial coefficient, −Inf where that is 0.
func logChoose(n, k float64) float64 {
	if k < 0 || k > n {
		return math.Inf(-1)
	}
	return numeric.LogGamma(n+1) - numeric.LogGamma(k+1) - numeric.LogGamma(n-k+1)
}
