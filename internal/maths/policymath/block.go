package policymath

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Accuracy is that to which a renewal function is worked out.
type Accuracy uint8

// The accuracies.
const (
	Fine  Accuracy = iota // about seven digits
	Quick                 // about 0.5%, much sooner
)

// BlockFailures returns the failures for each time unit, M(T)/T, of a unit that is replaced
// on failing and at every multiple of T. T is a whole number of periods, or +Inf.
func BlockFailures(d life.Distribution, period float64, accuracy Accuracy) func(interval float64) float64 {
	mean := Uptime(d, 0, period)(math.Inf(1))
	m := renewals(d, period, mean, accuracy)
	return func(interval float64) float64 {
		if math.IsInf(interval, 1) {
			return 1 / mean
		}
		return m(interval) / interval
	}
}

// renewals returns the renewal function of a life of some mean.
func renewals(d life.Distribution, period, mean float64, accuracy Accuracy) func(t float64) float64 {
	most := 4096.0 // periods that are summed one by one
	if accuracy == Quick {
		most = 512
	}
	reach := 6 * min(mean, d.Quantile(0.99))
	if period > 0 {
		if reach/period < most {
			return discreteRenewals(d, period, mean, int(min(most, 8*reach/period))+1)
		}
		// With periods this short, a failure waits half of one for its replacement.
		d = lifelaw.Shifted{Of: d, Shift: period / 2}
	}
	m := renewal.Table(d)
	if accuracy == Quick {
		m = renewal.Quick(d, reach)
	}
	return func(t float64) float64 { return m(t + period/2) }
}

// discreteRenewals sums the renewal sequence over n periods, and goes on at its
// long-run rate.
func discreteRenewals(d life.Distribution, period, mean float64, n int) func(t float64) float64 {
	chances := renewal.Discrete(renewal.Periods(d, period, n), n)
	sums := floats.CumSum(chances, chances)
	return func(t float64) float64 {
		if k := math.Round(t / period); k >= 0 && k <= float64(n) {
			return sums[int(k)]
		}
		return sums[n] + (t-float64(n)*period)/mean
	}
}
