package lifefit

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

var wearing = life.Weibull{Shape: 2, Scale: 100}

func TestBiasCorrection(t *testing.T) {
	for name, c := range map[string]struct {
		truth life.Distribution
		law   Law
		watch lifetest.Watch
		n     int
		want  float64
	}{
		"complete":  {wearing, Weibull, lifetest.Watch{Span: 1e9}, 12, 2},
		"censored":  {wearing, Weibull, lifetest.Watch{Span: 70}, 80, 2},
		"truncated": {wearing, Weibull, lifetest.Watch{Entry: 100, Span: 150}, 20, 2},
		"lognormal": {life.Lognormal{Mu: 4, Sigma: 0.5}, Lognormal, lifetest.Watch{Span: 1e9}, 10, 0.5},
	} {
		rng := numeric.Seeded(name)
		var plain, corrected, n float64
		for range 3000 {
			f := sampleOf(t, c.watch.Draw(rng, c.truth, c.n)).Fit(c.law, estimate.Options{Wald: true})
			if p, ok := f.BiasCorrected(); ok {
				plain, corrected, n = plain+f.Parameter(p.Name).Estimate/c.want-1, corrected+p.Estimate/c.want-1, n+1
			}
		}
		t.Logf("%s: bias %.1f%%, corrected %.1f%%, of %.0f", name, 100*plain/n, 100*corrected/n, n)
		if !(math.Abs(corrected) < 0.4*math.Abs(plain)) {
			t.Errorf("%s: the correction leaves %.3f of a bias of %.3f", name, corrected/n, plain/n)
		}
	}
}
