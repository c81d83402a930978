package lifefit

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

var wearing = life.Weibull{Shape: 2, Scale: 100}

// rejections returns the share of simulated samples whose p-value is below 0.05, of those
// that can be tested.
func rejections(t *testing.T, truth life.Distribution, law Law, w watch, n, samples int) float64 {
	rng := numeric.Seeded(t.Name())
	var tested, rejected float64
	for range samples {
		f := sampleOf(t, w.draw(rng, truth, n)).Fit(law, estimate.Options{Wald: true})
		if p := f.Goodness().PValue; !math.IsNaN(p) {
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
		law   Law
		watch watch
		n     int
	}{
		"complete":          {wearing, Weibull, watch{span: 1e9}, 60},
		"small":             {wearing, Weibull, watch{span: 300}, 35},
		"heavily censored":  {wearing, Weibull, watch{span: 60}, 400},
		"truncated":         {wearing, Weibull, watch{entry: 150, span: 100}, 200},
		"intervals":         {wearing, Weibull, watch{span: 300, look: 25, looked: 1}, 200},
		"mixed":             {wearing, Weibull, watch{100, 200, 30, 0.5}, 200},
		"exponential":       {life.Exponential{Rate: 0.01}, Exponential, watch{entry: 100, span: 200}, 100},
		"lognormal, capped": {life.Lognormal{Mu: 4.5, Sigma: 0.7}, Lognormal, watch{entry: 100, span: 200}, 150},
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
		d := Data{Covariates: []Covariate{{Name: "load"}}}
		for range 120 {
			load := rng.NormFloat64()
			d.Lives = append(d.Lives, watch{span: 300}.draw(rng, lifelaw.Stretch(wearing, math.Exp(0.7*load)), 1)...)
			d.Covariates[0].Values = append(d.Covariates[0].Values, load)
		}
		if f := prepare(t, d).Fit(Weibull, estimate.Options{Wald: true}); !(f.Goodness().PValue >= 0.05) {
			rejected++
		}
	}
	testenv.Within(t, "size at 5%", rejected/samples, 0.05, 0.04)
}

func TestGoodnessFindsTheWrongLaw(t *testing.T) {
	bathtub := lifelaw.Competing{life.Weibull{Shape: 0.6, Scale: 500}, life.Weibull{Shape: 5, Scale: 100}}
	for _, w := range []watch{{entry: 50, span: 300}, {span: 300, look: 20, looked: 1}} {
		if power := rejections(t, bathtub, Weibull, w, 200, 30); power < 0.9 {
			t.Errorf("%v: the power is %.2f", w, power)
		}
	}
}

func TestFewFailuresAreNotTested(t *testing.T) {
	f := sampleOf(t, failed(1, 2, 3, 5, 8, 13)).Fit(Weibull, estimate.Options{})
	if g := f.Goodness(); !math.IsNaN(g.PValue) {
		t.Errorf("%+v", g)
	}
}

func TestBiasCorrection(t *testing.T) {
	for name, c := range map[string]struct {
		truth life.Distribution
		law   Law
		watch watch
		n     int
		want  float64
	}{
		"complete":  {wearing, Weibull, watch{span: 1e9}, 12, 2},
		"censored":  {wearing, Weibull, watch{span: 70}, 80, 2},
		"truncated": {wearing, Weibull, watch{entry: 100, span: 150}, 20, 2},
		"lognormal": {life.Lognormal{Mu: 4, Sigma: 0.5}, Lognormal, watch{span: 1e9}, 10, 0.5},
	} {
		rng := numeric.Seeded(name)
		var plain, corrected, n float64
		for range 3000 {
			f := sampleOf(t, c.watch.draw(rng, c.truth, c.n)).Fit(c.law, estimate.Options{Wald: true})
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
