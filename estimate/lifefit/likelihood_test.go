package lifefit

import (
	"math"
	"slices"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// byDefinition sums the likelihood life by life.
func byDefinition(f *Fit, values []float64) (sum float64) {
	d := f.sample.data
	for i, l := range d.Lives {
		var covariates []float64
		for _, c := range d.Covariates {
			covariates = append(covariates, c.Values[i])
		}
		law := f.LifeAt(values, covariates)
		survival := func(age float64) float64 {
			if age == 0 {
				return 1
			}
			return life.Survival(law, age)
		}
		chance := survival(l.Lower)
		if l.Exact() {
			chance = life.Density(law, l.Lower)
		} else if !l.Running() {
			chance -= survival(l.Upper)
		}
		sum += l.Count * math.Log(chance/survival(l.Entry))
	}
	return sum
}

// checkLikelihood holds a fit's likelihood, a little off its peak, against the definition,
// and its derivatives against differences.
func checkLikelihood(t *testing.T, f Fit) {
	t.Helper()
	p := mle.ProblemOf(&f.Fit)
	if !f.Usable() {
		t.Fatalf("%s: %s (%s)", f.Variant, f.Status, f.Note)
	}
	v, n := f.Values(), len(f.Parameters)
	for i := range v {
		v[i] = 0.97 * v[i]
	}
	testenv.Close(t, f.Variant, p.LogLikelihood(v), byDefinition(&f, v), 1e-9)
	if p.Derivatives == nil {
		return
	}
	at := func(i int, step float64) (float64, []float64, []float64) {
		moved, gradient, hessian := slices.Clone(v), make([]float64, n), make([]float64, n*n)
		moved[i] += step
		return p.Derivatives(moved, gradient, hessian), gradient, hessian
	}
	_, gradient, hessian := at(0, 0)
	for i, param := range f.Parameters {
		if param.OnBound {
			continue
		}
		step := 1e-5 * math.Abs(v[i])
		up, upGradient, _ := at(i, step)
		down, downGradient, _ := at(i, -step)
		testenv.Within(t, f.Variant+" slope by "+param.Name, gradient[i]*v[i], (up-down)/(2*step)*v[i], 1e-3)
		for j := 0; j < n && p.HasHessian; j++ {
			testenv.Within(t, f.Variant+" bend by "+param.Name, hessian[i*n+j]*v[i]*v[j], (upGradient[j]-downGradient[j])/(2*step)*v[i]*v[j], 1e-2)
		}
	}
}

func TestLikelihoodsFollowTheDefinition(t *testing.T) {
	truth := lifelaw.Mixture{{Share: 0.2, Life: life.Weibull{Shape: 1.2, Scale: 40}}, {Share: 0.8, Life: life.Lognormal{Mu: 4.6, Sigma: 0.3}}}
	for _, n := range []int{200, 2000} { // the larger is condensed
		s := sampleOf(t, lifetest.Watch{Entry: 60, Span: 250, Look: 20, Looked: 0.2}.Draw(numeric.Seeded("definition"), truth, n))
		for _, law := range []Law{Exponential, Weibull, Lognormal, LogLogistic, Gamma, Normal, Gumbel,
			GompertzMakeham, WeibullMakeham, LognormalMakeham, GeneralisedGamma, WeibullMixture} {
			checkLikelihood(t, s.Fit(law, estimate.Options{Wald: true}))
		}
	}
}

func TestCovariateLikelihoodsFollowTheDefinition(t *testing.T) {
	for _, effect := range []Effect{AcceleratedTime, ProportionalHazards} {
		d := stressed(false)
		copy(d.Lives, stressed(true).Lives[:100])
		for i := 0; i < len(d.Lives); i += 3 {
			d.Lives[i].Entry, d.Lives[i].Count = d.Lives[i].Lower/3, 2
		}
		d.Effect = effect
		for _, law := range []Law{Exponential, Weibull, Lognormal, Gamma, Gumbel} {
			checkLikelihood(t, prepare(t, d).Fit(law, estimate.Options{Wald: true}))
		}
	}
}

func TestCondensingKeepsTiesAndOutliers(t *testing.T) {
	all := lifetest.Watch{Span: 300}.Draw(numeric.Seeded("ties"), life.Weibull{Shape: 12, Scale: 100}, 3000)
	for i := range all {
		all[i].Lower, all[i].Upper = math.Ceil(all[i].Lower), math.Ceil(all[i].Upper)
	}
	s := sampleOf(t, all, running(1e-9), failed(20))
	if n := len(s.terms(logAge, 1).failed); n > 100 {
		t.Errorf("%d points are left", n)
	}
	for _, law := range Laws()[:5] {
		checkLikelihood(t, s.Fit(law, estimate.Options{Wald: true}))
	}
}

func TestRicherLawsRecoverTheirTruth(t *testing.T) {
	weibull := func(shape, scale float64) life.Weibull { return life.Weibull{Shape: shape, Scale: scale} }
	for law, c := range map[Law]struct {
		truth life.Distribution
		want  []float64
	}{
		Gamma:            {life.Gamma{Shape: 0.6, Scale: 200}, []float64{0.6, 200}},
		GompertzMakeham:  {lifelaw.Makeham{Base: 0.004, Rate: 1e-4, Growth: 0.05}, []float64{0.004, 1e-4, 0.05}},
		WeibullMakeham:   {lifelaw.Competing{life.Exponential{Rate: 0.003}, weibull(4, 100)}, []float64{0.003, 4, 100}},
		LognormalMakeham: {lifelaw.Competing{life.Exponential{Rate: 0.003}, life.Lognormal{Mu: 4.5, Sigma: 0.3}}, []float64{0.003, 4.5, 0.3}},
		GeneralisedGamma: {lifelaw.GeneralisedGamma{Mu: 4, Sigma: 0.5, Skew: -0.6}, []float64{4, 0.5, -0.6}},
		ShiftedWeibull:   {lifelaw.Shifted{Of: weibull(2.5, 60), Shift: 40}, []float64{2.5, 60, 40}},
		ShiftedLognormal: {lifelaw.Shifted{Of: life.Lognormal{Mu: 4, Sigma: 0.6}, Shift: 40}, []float64{4, 0.6, 40}},
		ShiftedGamma:     {lifelaw.Shifted{Of: life.Gamma{Shape: 3, Scale: 20}, Shift: 40}, []float64{3, 20, 40}},
		WeibullMixture:   {lifelaw.Mixture{{Share: 0.25, Life: weibull(1.5, 20)}, {Share: 0.75, Life: weibull(4, 120)}}, []float64{0.25, 1.5, 20, 4, 120}},
	} {
		f := sampleOf(t, lifetest.Watch{Entry: 50, Span: 400}.Draw(numeric.Seeded(string(law)), c.truth, 800)).Fit(law, estimate.Options{Wald: true})
		if f.Status != estimate.OK {
			t.Errorf("%s: %s (%s)", law, f.Status, f.Note)
			continue
		}
		for i, p := range f.Parameters {
			testenv.Within(t, string(law)+" "+p.Name, p.Estimate, c.want[i], 3.5*p.StdError)
		}
	}
}

func TestShiftedExponentialStartsAtTheFirstFailure(t *testing.T) {
	f := sampleOf(t, failed(12, 15, 30), running(5, 40)).Fit(ShiftedExponential, estimate.Options{})
	if wantFit(t, f, 1e-6, 3.0/(3+18+28), 12); f.Status != estimate.Boundary || f.Free != 2 {
		t.Errorf("status %s with %d parameters", f.Status, f.Free)
	}
}

func TestShiftedWeibullWithFallingHazardHasNoMaximum(t *testing.T) {
	truth := lifelaw.Shifted{Of: life.Weibull{Shape: 0.6, Scale: 50}, Shift: 30}
	f := sampleOf(t, lifetest.Watch{Span: 500}.Draw(numeric.Seeded("falling"), truth, 100)).Fit(ShiftedWeibull, estimate.Options{})
	if f.Status != estimate.NoMaximum {
		t.Errorf("%s %v", f.Status, f.Values())
	}
}

func TestCompetingModesAreSeparateFits(t *testing.T) {
	seal, bearing, rare := []float64{3, 9, 20, 45, 70}, []float64{60, 72, 80, 95}, []float64{33}
	s := prepare(t, Data{Lives: slices.Concat(failed(seal...), failed(bearing...), failed(rare...), running(100)),
		Modes: slices.Concat(slices.Repeat([]string{"seal"}, 5), slices.Repeat([]string{"bearing"}, 4), []string{"shaft", ""})})
	var want []float64
	sum := 0.0
	for i, own := range [][]float64{seal, bearing, rare} {
		others := slices.DeleteFunc(slices.Concat(seal, bearing, rare, []float64{100}), func(x float64) bool { return slices.Contains(own, x) })
		var o estimate.Options
		if i == 2 {
			o.Fixed = map[string]float64{"shape": 1}
		}
		f, n := sampleOf(t, failed(own...), running(others...)).Fit(Weibull, o), float64(len(own))
		want, sum = append(want, f.Values()...), sum+f.LogLikelihood-n*math.Log(n/10)
	}
	f := s.Fit(CompetingModes, estimate.Options{})
	wantFit(t, f, 1e-6, want...)
	testenv.Within(t, "log-likelihood", f.LogLikelihood, sum, 1e-8)
	if !f.Parameter("shape_other").Fixed || math.IsNaN(f.Parameter("scale_bearing").Low) {
		t.Errorf("parameters %v", f.Parameters)
	}
}

// With the shape known, the likelihood-ratio interval solves 2r(x − 1 − ln x) = χ².
func TestLikelihoodRatioInterval(t *testing.T) {
	f := sampleOf(t, failed(10, 20, 50), running(120)).Fit(Exponential, estimate.Options{Confidence: 0.95})
	for _, end := range []float64{f.Parameters[0].Low, f.Parameters[0].High} {
		x := end / (3.0 / 200)
		testenv.Close(t, "deviance", 6*(x-1-math.Log(x)), 3.841459, 1e-3)
	}
}
