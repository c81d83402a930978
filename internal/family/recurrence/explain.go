package recurrence

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/store"
)

// Explain tests a model with so many free parameters against a sample, tests the
// sample for trend, and sets its mean cumulative function beside the model's.
func Explain(c *family.Cohort, s *recurrent.Sample, m recurrent.Model, free int, mean func(age float64) float64) family.Details {
	return family.Details{
		PValue:   store.Finite(s.PValue(s.Paths(m), free, c.Resolution)),
		Measures: trendMeasures(recurrent.TestTrend(s.Records)),
		Checks:   meanCumulative(s, c.FitOptions().Level(), mean),
	}
}

func trendMeasures(t recurrent.Trend) (measures []store.Measure) {
	add := func(name string, test recurrent.Test) {
		if !math.IsNaN(test.PValue) {
			measures = append(measures,
				store.Measure{Name: name + "_statistic", Value: store.Finite(test.Statistic)},
				store.Measure{Name: name + "_p_value", Value: store.Finite(test.PValue)})
		}
	}
	add("laplace", t.Laplace)
	add("lewis_robinson", t.LewisRobinson)
	add("mil_hdbk_189", t.Handbook)
	if measures == nil {
		return nil
	}
	word := "none"
	if t.Laplace.PValue < 0.05 {
		if word = "worsening"; t.Laplace.Statistic < 0 {
			word = "improving"
		}
	}
	return append(measures, store.Measure{Name: "trend", Text: word})
}

const (
	curvePoints = 40
	// mostCounted bounds the counted failures that are listed one by one for the curve.
	mostCounted = 1e6
)

// meanCumulative counts from the first age watched, and puts a count at its period's end.
func meanCumulative(s *recurrent.Sample, confidence float64, mean func(float64) float64) (checks []store.FitCheck) {
	if s.Failures-float64(len(s.Ages)) > mostCounted {
		return nil
	}
	records, first := make([]empirical.Record, len(s.Records)), s.Oldest
	for i := range s.Records {
		r := &s.Records[i]
		ages := slices.Clip(recurrent.Watched(r))
		for _, c := range r.Counts {
			ages = append(ages, slices.Repeat([]float64{c.End}, c.Failures)...)
		}
		records[i], first = empirical.Record{Start: r.Entry, End: r.End, Events: ages}, min(first, r.Entry)
	}
	for _, p := range empirical.MeanCumulative(records, confidence).Thin(curvePoints) {
		checks = append(checks, store.FitCheck{
			Curve: "mean_cumulative", X: store.Finite(p.X), Observed: store.Finite(p.Y),
			ObservedLow: store.Finite(p.Low), ObservedHigh: store.Finite(p.High), Fitted: store.Finite(mean(p.X) - mean(first)),
		})
	}
	return checks
}
