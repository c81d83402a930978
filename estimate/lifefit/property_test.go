package lifefit

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func anyLife(r *rapid.T) estimate.Life {
	l := estimate.Failure(float64(rapid.IntRange(1, 400).Draw(r, "age")))
	l.Entry = l.Lower * rapid.SampledFrom([]float64{0, 0, 0, 0.5, 0.9}).Draw(r, "entry")
	l.Count = rapid.SampledFrom([]float64{1, 1, 1, 2, 50}).Draw(r, "count")
	switch rapid.IntRange(0, 4).Draw(r, "kind") {
	case 2, 3:
		l.Upper = math.Inf(1)
	case 4:
		l.Lower = l.Entry
	}
	return l
}

// The Weibull and gamma laws hold the exponential, so their maxima are at least as high.
func TestAnyLivesGiveASoundFitOrAStatus(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		s := sampleOf(t, rapid.SliceOfN(rapid.Custom(anyLife), 1, 12).Draw(r, "lives"))
		exponential := s.Fit(Exponential, estimate.Options{Wald: true})
		for _, law := range Laws()[:5] {
			f := s.Fit(law, estimate.Options{})
			if f.Status == estimate.Failed {
				r.Fatalf("%s: %s", law, f.Note)
			}
			if !f.Usable() {
				continue
			}
			if (law == Weibull || law == Gamma) && f.LogLikelihood < exponential.LogLikelihood-1e-7 {
				r.Fatalf("%s is less likely than the exponential", law)
			}
			if slices.ContainsFunc(f.Parameters, func(p estimate.Parameter) bool { return !(p.Low < p.Estimate && p.Estimate < p.High) }) {
				r.Fatalf("%s: %+v", law, f.Parameters)
			}
			if math.IsNaN(life.Survival(f.Life(), 100)) {
				r.Fatalf("%s has no survival at %v", law, f.Values())
			}
		}
	})
}
