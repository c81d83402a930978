package lifefit

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// stressed simulates 300 lives with two covariates, from a generator that is one line of
// R too. With looks, a failure is seen only at the next multiple of 20.
func stressed(looks bool) Data {
	state := 1
	uniform := func() float64 {
		state = state * 16807 % math.MaxInt32
		return float64(state) / math.MaxInt32
	}
	d := Data{Covariates: []Covariate{{Name: "load"}, {Name: "wet"}}}
	for range 300 {
		load, wet := 10*uniform(), math.Floor(1.4-uniform())
		age, end := 100*math.Exp(-0.08*load+0.3*wet)*math.Sqrt(-math.Log(uniform())), 150*uniform()
		l := estimate.Failure(age)
		if age > end {
			l = estimate.Survivor(end)
		} else if looks {
			l.Lower = 20 * math.Floor(age/20)
			l.Upper = l.Lower + 20
		}
		d.Lives = append(d.Lives, l)
		d.Covariates[0].Values, d.Covariates[1].Values = append(d.Covariates[0].Values, load), append(d.Covariates[1].Values, wet)
	}
	return d
}

// The values are from survreg in R's survival package; location is its linear predictor
// at the covariates' means.
func TestCovariatesAgreeWithR(t *testing.T) {
	for _, c := range []struct {
		law                                                            Law
		looks                                                          bool
		load, wet, loadError, wetError, sigma, location, logLikelihood float64
	}{
		{Exponential, false, -0.0984115668, 0.484366802, 0.0267264184, 0.165914514, 1, 4.4525764, -887.424546},
		{Weibull, false, -0.0681311699, 0.39050161, 0.0121336542, 0.076450842, 0.458924197, 4.29513105, -826.635263},
		{Lognormal, false, -0.0579772053, 0.396631275, 0.0160294623, 0.0961994162, 0.670629665, 4.06767008, -843.78034},
		{LogLogistic, false, -0.0586061418, 0.399408671, 0.014115286, 0.0852890084, 0.346412226, 4.0902045, -832.239272},
		{Weibull, true, -0.069652254, 0.379480405, 0.0119740712, 0.0749527968, 0.445351013, 4.29309784, -333.031565},
		{Lognormal, true, -0.0615717596, 0.3882268, 0.0140067572, 0.0839599665, 0.568538293, 4.06208104, -337.70718},
		{LogLogistic, true, -0.0617938482, 0.383660059, 0.0136330775, 0.082336765, 0.324153031, 4.0831488, -335.923148},
	} {
		f := prepare(t, stressed(c.looks)).Fit(c.law, estimate.Options{Wald: true})
		switch c.law {
		case Exponential:
			wantFit(t, f, 1e-6, math.Exp(-c.location), c.load, c.wet)
		case Lognormal:
			wantFit(t, f, 1e-6, c.location, c.sigma, c.load, c.wet)
		default:
			wantFit(t, f, 1e-6, 1/c.sigma, math.Exp(c.location), c.load, c.wet)
		}
		testenv.Close(t, "error of load", f.Parameter("effect_load").StdError, c.loadError, 1e-4)
		testenv.Close(t, "error of wet", f.Parameter("effect_wet").StdError, c.wetError, 1e-4)
		testenv.Within(t, "log-likelihood", f.LogLikelihood, c.logLikelihood, 1e-5)
	}
}

func TestProportionalHazardsAgreeWithR(t *testing.T) {
	d := stressed(false)
	d.Effect = ProportionalHazards
	f := prepare(t, d).Fit(Weibull, estimate.Options{Wald: true})
	wantFit(t, f, 1e-6, 1/0.458924197, math.Exp(4.29513105), 0.148458439, -0.850906562)
	testenv.Close(t, "error of load", f.Parameter("effect_load").StdError, 0.0270080609, 1e-4)
}

func TestNormalAndGumbelAgreeWithR(t *testing.T) {
	s := sampleOf(t, stressed(false).Lives)
	for law, want := range map[Law][4]float64{
		Normal: {65.3281315, 32.5156571, 2.27570379, -869.01871},
		Gumbel: {84.0433849, 33.343568, 2.59589334, -906.410322},
	} {
		f := s.Fit(law, estimate.Options{Wald: true})
		wantFit(t, f, 1e-6, want[0], want[1])
		testenv.Close(t, "error of mu", f.Parameter("mu").StdError, want[2], 1e-4)
		testenv.Within(t, "log-likelihood", f.LogLikelihood, want[3], 1e-5)
	}
}

// A Weibull life is a generalised gamma one of skew 1, which takes the other route through
// the covariates.
func TestGeneralisedGammaHoldsTheWeibull(t *testing.T) {
	for _, effect := range []Effect{AcceleratedTime, ProportionalHazards} {
		d := stressed(true)
		d.Effect = effect
		s := prepare(t, d)
		want := s.Fit(Weibull, estimate.Options{Wald: true})
		v := want.Values()
		f := s.Fit(GeneralisedGamma, estimate.Options{Wald: true, Fixed: map[string]float64{"skew": 1}})
		wantFit(t, f, 1e-5, math.Log(v[1]), 1/v[0], 1, v[2], v[3])
	}
}
