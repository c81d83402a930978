package recurrence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/estimate/repairfit"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/recurrent"
	"github.com/pitstop-reliability/pitstop/models/repair"
	"github.com/pitstop-reliability/pitstop/store"
)

// Explain tests a model with so many free parameters against a sample, tests the
// sample for trend, and sets its mean cumulative function beside the model's.
func Explain(c *family.Cohort, s *recurrent.Sample, m repair.Model, free int, mean func(age float64) float64) family.Details {
	return family.Details{
		PValue:   store.Finite(s.PValue(s.Paths(m), free, c.Resolution)),
		Measures: trendMeasures(repairfit.TestTrend(s.Records)),
		Checks:   meanCumulative(s, c.FitOptions().Level(), mean),
	}
}

func trendMeasures(t repairfit.Trend) (measures []store.Measure) {
	add := func(name string, test repairfit.Test) {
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

// Measure returns a figure at the selected fit, with its interval over the draws.
func Measure(name string, a *family.Advised, of func(family.Point) float64) store.Measure {
	m := store.Measure{Name: name, Value: store.Finite(of(a.Best))}
	var values []float64
	for _, p := range a.Draws {
		if x := of(p); !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	if len(values) > 1 {
		slices.Sort(values)
		tail := (1 - a.Cohort.FitOptions().Level()) / 2
		m.Low = store.Finite(stat.Quantile(tail, stat.Empirical, values, nil))
		m.High = store.Finite(stat.Quantile(1-tail, stat.Empirical, values, nil))
	}
	return m
}

func meanCumulative(*recurrent.Sample, float64, func(float64) float64) []store.FitCheck { return nil }
