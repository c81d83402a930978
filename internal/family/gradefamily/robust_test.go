package gradefamily_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestAnyLogGetsAnAnswer(t *testing.T) {
	testenv.Long(t)
	rules := []string{"", "failed_grade: 3", "failed_grade: 2, costs: {downtime: 5}", "recovery: true", "misgrading: true", "skips: true, failed_grade: 4"}
	testenv.Property(t, func(r *rapid.T) {
		units := rapid.SliceOfN(rapid.StringMatching(`i?1{0,3}(\+?[01223344fsr]){1,6}`), 1, 5).Draw(r, "units")
		for i := range units {
			units[i] = strings.TrimPrefix(units[i], "+")
		}
		results := advise(t, panel(units...), "model: degradation, "+rapid.SampledFrom(rules).Draw(r, "rule"))
		if reason := results.Recommendations[0].Reason; strings.Contains(reason, "internal error") || strings.Contains(reason, "NaN") {
			r.Fatal(reason)
		}
		for _, fit := range results.Fits {
			if strings.Contains(fit.Note, "impossible") || strings.Contains(fit.Note, "could not be computed") {
				r.Fatal(fit.Note)
			}
		}
		for _, row := range results.GradeForecasts {
			if n := row.ExpectedAssets; !n.Valid || n.Value < 0 || n.Value > float64(len(units))+1e-6 {
				r.Fatalf("%+v", row)
			}
		}
	})
}
