package goodness

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

var wearing = life.Weibull{Shape: 2, Scale: 100}

func pValue(t *testing.T, law lifefit.Law, d lifefit.Data) float64 {
	t.Helper()
	sample, err := lifefit.NewSample(d)
	if err != nil {
		t.Fatal(err)
	}
	return PValue(new(sample.Fit(law, estimate.Options{Wald: true})), d)
}

// rejections returns the share of simulated samples whose p-value is below 0.05, of those
// that can be tested.
func rejections(t *testing.T, truth life.Distribution, law lifefit.Law, w lifetest.Watch, n, samples int) float64 {
	rng := numeric.Seeded(t.Name())
	var tested, rejected float64
	for range samples {
		if p := pValue(t, law, lifefit.Data{Lives: w.Draw(rng, truth, n)}); !math.IsNaN(p) {
			if tested++; p < 0.05 {
				rejected++
			}
		}
	}
	t.Logf("%.1f%% of %.0f", 100*rejected/tested, tested)
	return rejected / tested
}

func checkSize(t *testing.T, samples int) {
	for name, c := range map[string]struct {
		truth life.Distribution
		law   lifefit.Law
		watch lifetest.Watch
		n     int
	}{
		"complete":          {wearing, lifefit.Weibull, lifetest.Watch{Span: 1e9}, 60},
		"small":             {wearing, lifefit.Weibull, lifetest.Watch{Span: 300}, 35},
		"heavily censored":  {wearing, lifefit.Weibull, lifetest.Watch{Span: 60}, 400},
		"truncated":         {wearing, lifefit.Weibull, lifetest.Watch{Entry: 150, Span: 100}, 200},
		"intervals":         {wearing, lifefit.Weibull, lifetest.Watch{Span: 300, Look: 25, Looked: 1}, 200},
		"mixed":             {wearing, lifefit.Weibull, lifetest.Watch{Entry: 100, Span: 200, Look: 30, Looked: 0.5}, 200},
		"exponential":       {life.Exponential{Rate: 0.01}, lifefit.Exponential, lifetest.Watch{Entry: 100, Span: 200}, 100},
		"lognormal, capped": {life.Lognormal{Mu: 4.5, Sigma: 0.7}, lifefit.Lognormal, lifetest.Watch{Entry: 100, Span: 200}, 150},
	} {
		t.Run(name, func(t *testing.T) {
			size := rejections(t, c.truth, c.law, c.watch, c.n, samples)
			testenv.Within(t, "size at 5%", size, 0.05, 0.005+3*math.Sqrt(0.05*0.95/float64(samples)))
		})
	}
}

func TestGoodnessKeepsItsSize(t *testing.T) { checkSize(t, 300) }

func TestGoodnessKeepsItsSizeClosely(t *testing.T) {
	testenv.Long(t)
	checkSize(t, 4000)
}

func TestGoodnessKeepsItsSizeWithCovariates(t *testing.T) {
	rng, rejected := numeric.Seeded("covariates"), 0.0
	const samples = 300
	for range samples {
		d := lifefit.Data{Covariates: []lifefit.Covariate{{Name: "load"}}}
		for range 120 {
			load := rng.NormFloat64()
			d.Lives = append(d.Lives, lifetest.Watch{Span: 300}.Draw(rng, lifelaw.Stretch(wearing, math.Exp(0.7*load)), 1)...)
			d.Covariates[0].Values = append(d.Covariates[0].Values, load)
		}
		if !(pValue(t, lifefit.Weibull, d) >= 0.05) {
			rejected++
		}
	}
	testenv.Within(t, "size at 5%", rejected/samples, 0.05, 0.04)
}

func TestGoodnessFindsTheWrongLaw(t *testing.T) {
	bathtub := lifelaw.Competing{life.Weibull{Shape: 0.6, Scale: 500}, life.Weibull{Shape: 5, Scale: 100}}
	for _, w := range []lifetest.Watch{{Entry: 50, Span: 300}, {Span: 300, Look: 20, Looked: 1}} {
		if power := rejections(t, bathtub, lifefit.Weibull, w, 200, 30); power < 0.9 {
			t.Errorf("%v: the power is %.2f", w, power)
		}
	}
}

func TestFewFailuresAreNotTested(t *testing.T) {
	var d lifefit.Data
	for _, age := range []float64{1, 2, 3, 5, 8, 13} {
		d.Lives = append(d.Lives, estimate.Failure(age))
	}
	if p := pValue(t, lifefit.Weibull, d); !math.IsNaN(p) {
		t.Errorf("the p-value is %g", p)
	}
}

func TestCovariatesDoNotEnterCompetingModes(t *testing.T) {
	d := lifefit.Data{Lives: lifetest.Watch{Span: 300}.Draw(numeric.Seeded("modes"), wearing, 100)}
	load := lifefit.Covariate{Name: "load"}
	for i := range d.Lives {
		d.Modes, load.Values = append(d.Modes, []string{"seal", "shaft"}[i%2]), append(load.Values, float64(i))
	}
	want := pValue(t, lifefit.CompetingModes, d)
	d.Covariates = []lifefit.Covariate{load}
	testenv.Close(t, "p-value", pValue(t, lifefit.CompetingModes, d), want, 1e-12)
}
