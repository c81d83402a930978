package family

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/store"
)

// Measure returns a figure at the selected fit, with its interval over the draws.
func (a *Advised) Measure(name string, of func(Point) float64) store.Measure {
	m := store.Measure{Name: name, Value: store.Finite(of(a.Best))}
	var values []float64
	for _, p := range a.Draws {
		if x := of(p); !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	if slices.Sort(values); len(values) > 1 && m.Value.Valid {
		tail := (1 - a.Cohort.Confidence) / 2
		m.Low = store.Finite(min(stat.Quantile(tail, stat.Empirical, values, nil), m.Value.Value))
		m.High = store.Finite(max(stat.Quantile(1-tail, stat.Empirical, values, nil), m.Value.Value))
	}
	return m
}

// ShareCheck returns a point of a curve of shares, from the numbers observed and
// expected among some trials. The band is Wilson's (1927).
func (c *Cohort) ShareCheck(curve string, x, observed, expected, trials float64) store.FitCheck {
	z, share := numeric.NormalQuantile((1+c.Confidence)/2), observed/trials
	centre := (observed + z*z/2) / (trials + z*z)
	width := z * math.Sqrt(observed*(1-share)+z*z/4) / (trials + z*z)
	return store.FitCheck{
		Curve: curve, X: store.Finite(x), Observed: store.Finite(share), Fitted: store.Finite(expected / trials),
		ObservedLow:  store.Finite(numeric.Clamp(centre-width, 0, share)),
		ObservedHigh: store.Finite(numeric.Clamp(centre+width, share, 1)),
	}
}
