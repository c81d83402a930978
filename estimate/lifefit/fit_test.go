package lifefit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type lives = []estimate.Life

func each(lifeAt func(float64) estimate.Life, ages []float64) (all lives) {
	for _, age := range ages {
		all = append(all, lifeAt(age))
	}
	return all
}

func failed(ages ...float64) lives  { return each(estimate.Failure, ages) }
func running(ages ...float64) lives { return each(estimate.Survivor, ages) }

func between(lower, upper, count float64) lives {
	return lives{{Lower: lower, Upper: upper, Count: count}}
}

func entered(all lives, entries ...float64) lives {
	for i := range all {
		all[i].Entry = entries[i]
	}
	return all
}

func sampleOf(t testing.TB, parts ...lives) *Sample {
	t.Helper()
	return prepare(t, Data{Lives: slices.Concat(parts...)})
}

func prepare(t testing.TB, d Data) *Sample {
	t.Helper()
	s, err := NewSample(d)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func wantFit(t *testing.T, f Fit, tolerance float64, want ...float64) {
	t.Helper()
	if !f.Usable() {
		t.Fatalf("%s: %s (%s)", f.Variant, f.Status, f.Note)
	}
	for i, x := range want {
		testenv.Close(t, f.Variant+" "+f.Parameters[i].Name, f.Parameters[i].Estimate, x, tolerance)
	}
}

// The values are from R's survival package and SciPy.
func TestAwkwardWeibullSamples(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		parts                       []lives
		shape, scale, logLikelihood float64
	}{
		"zero life":       {[]lives{between(0, 1, 1), failed(14, 33, 52, 80), running(95)}, 0.690973, 52.4473, 0},
		"three failures":  {[]lives{failed(20, 45, 70), running(90)}, 1.73151, 71.6671, 0},
		"tied":            {[]lives{failed(36, 36, 36, 36), running(50)}, 5.22923, 42.5375, 0},
		"one failure":     {[]lives{failed(450), running(200, 700, 900)}, 2.04905, 1226.33, 0},
		"heavy censoring": {[]lives{failed(30, 55, 70), between(80, inf, 300)}, 2.02028, 783.488, 0},
		"interval from 0": {[]lives{between(0, 6, 2), between(6, 12, 2), between(12, 18, 1), running(18)}, 1.34680, 11.5311, -7.989406},
		"late entry":      {[]lives{entered(failed(24, 31, 38, 45), 20, 20, 30, 35), entered(running(27, 40), 10, 0)}, 4.34868, 37.8405, -14.25212},
		"three ages":      {[]lives{failed(4), between(12, 12, 5), between(24, 24, 6), between(24, inf, 30)}, 2.38386, 38.4779, -60.49066},
	} {
		t.Run(name, func(t *testing.T) {
			s := sampleOf(t, c.parts...)
			f := s.Fit(Weibull, estimate.Options{})
			if wantFit(t, f, 1e-5, c.shape, c.scale); c.logLikelihood != 0 {
				testenv.Within(t, "log-likelihood", f.LogLikelihood, c.logLikelihood, 1e-5)
			}
			for _, law := range Laws()[:5] {
				wantFit(t, s.Fit(law, estimate.Options{}), 0)
			}
		})
	}
}

func TestNoMaximumWhereOneAgeExplainsEverything(t *testing.T) {
	for name, parts := range map[string][]lives{
		"all tied":                {failed(36, 36, 36, 36)},
		"one failure, the oldest": {failed(900), running(200, 450, 700)},
		"separable looks":         {running(10, 15), between(0, 30, 1), between(0, 40, 1)},
		"late first looks":        {entered(between(88, 176, 1), 88), entered(between(1.8, 2, 1), 1.8), running(1)},
		"one look":                {between(0, 10, 3), between(10, math.Inf(1), 5)},
	} {
		for _, law := range []Law{Weibull, Lognormal, LogLogistic, Gamma, Normal, Gumbel, GompertzMakeham, GeneralisedGamma, ShiftedWeibull, WeibullMixture} {
			f := sampleOf(t, parts...).Fit(law, estimate.Options{})
			if f.Status != estimate.NoMaximum || slices.ContainsFunc(f.Values(), numeric.Finite) || f.Life() != nil {
				t.Errorf("%s, %s: %s %v", name, law, f.Status, f.Values())
			}
		}
	}
}

func TestFixedShape(t *testing.T) {
	f := sampleOf(t, failed(900), running(200, 450, 700)).Fit(Weibull, estimate.Options{Fixed: map[string]float64{"shape": 2}})
	wantFit(t, f, 1e-5, 2, 1241.97)
}

func TestNoFailuresGiveNoFit(t *testing.T) {
	s := sampleOf(t, running(300, 500, 800, 1000))
	for _, law := range Laws() {
		if f := s.Fit(law, estimate.Options{}); f.Status != estimate.TooFewEvents {
			t.Errorf("%s: %s", law, f.Status)
		}
	}
}

func TestTimeUnitDoesNotMatter(t *testing.T) {
	at := func(u float64) *Sample {
		return sampleOf(t, failed(2*u, 3*u, 5*u, 8*u, 11*u), running(6*u, 12*u))
	}
	for _, unit := range []float64{1e9, 1e-9} {
		wantFit(t, at(unit).Fit(Weibull, estimate.Options{}), 1e-5, 1.65535, 8.95760*unit)
		for _, law := range Laws() {
			want, got := at(1).Fit(law, estimate.Options{}), at(unit).Fit(law, estimate.Options{})
			if got.Status != want.Status {
				t.Errorf("%s × %g: %s, want %s", law, unit, got.Status, want.Status)
			} else if got.Usable() {
				testenv.Close(t, string(law), life.Survival(got.Life(), 7*unit), life.Survival(want.Life(), 7), 1e-5)
			}
		}
	}
}

func TestHugeCovariate(t *testing.T) {
	all := slices.Concat(failed(50, 41), running(66), failed(30, 38, 22), running(35), failed(18))
	seconds := Covariate{Name: "built"}
	for i := range all {
		seconds.Values = append(seconds.Values, 1.7e9+30*86400*float64(i))
	}
	for _, effect := range []Effect{AcceleratedTime, ProportionalHazards} {
		f := prepare(t, Data{Lives: all, Covariates: []Covariate{seconds}, Effect: effect}).Fit(Weibull, estimate.Options{})
		wantFit(t, f, 1e-5, 2.95408)
		testenv.Within(t, "log-likelihood", f.LogLikelihood, -26.00418, 1e-5)
	}
}

func TestImpossibleDataAreRefused(t *testing.T) {
	for name, d := range map[string]Data{
		"negative age":       {Lives: failed(-4)},
		"failure at age 0":   {Lives: failed(0)},
		"no number":          {Lives: running(math.NaN())},
		"entry after exit":   {Lives: entered(failed(3), 4)},
		"reversed interval":  {Lives: between(5, 4, 1)},
		"negative count":     {Lives: between(4, 5, -1)},
		"short covariate":    {Lives: failed(1, 2), Covariates: []Covariate{{"x", []float64{1}}}},
		"constant covariate": {Lives: failed(1, 2), Covariates: []Covariate{{"x", []float64{7, 7}}}},
		"one name twice":     {Lives: failed(1, 2), Covariates: []Covariate{{"x", []float64{1, 2}}, {"x", []float64{4, 3}}}},
		"unknown effect":     {Lives: failed(1, 2), Effect: "additive"},
		"short modes":        {Lives: failed(1, 2), Modes: []string{"seal"}},
	} {
		if _, err := NewSample(d); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestFixedValuesOutOfRangeGiveNoFit(t *testing.T) {
	d := Data{Lives: slices.Concat(failed(12, 20, 31, 45, 52, 70, 88), running(90)), Modes: strings.Split("a a a b b b b ", " "),
		Covariates: []Covariate{{"load", []float64{3, 1, 4, 1, 5, 9, 2, 6}}}}
	for _, s := range []*Sample{prepare(t, d), prepare(t, Data{Lives: d.Lives, Modes: d.Modes})} {
		for _, law := range Laws() {
			for _, p := range s.Fit(law, estimate.Options{Wald: true}).Parameters {
				for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
					f := s.Fit(law, estimate.Options{Wald: true, Fixed: map[string]float64{p.Name: x}})
					if _, corrected := f.BiasCorrected(); f.Usable() || f.Life() != nil || corrected {
						t.Errorf("%s with %s at %g: %s", law, p.Name, x, f.Status)
					}
				}
			}
		}
	}
}
