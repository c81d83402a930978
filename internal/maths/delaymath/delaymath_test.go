package delaymath

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func TestLawsAgreeWithThoseOfPackageLife(t *testing.T) {
	for _, law := range []Law{NewLaw(Exponential, 1, 7), NewLaw(Weibull, 0.5, 7), NewLaw(Weibull, 3, 7), NewLaw(Lognormal, 0.8, 7)} {
		d := law.Form.Distribution(law.Shape, law.Scale)
		for _, x := range []float64{1e-3, 2, 9, 22, 3000} {
			testenv.Close(t, "survival", law.Survival(x).V, life.Survival(d, x), 1e-10)
			testenv.Close(t, "density", law.Density(x).V, life.Density(d, x), 1e-10)
			testenv.Close(t, "area", law.Area(x).V, d.LimitedMean(x), 1e-10)
		}
	}
}

func TestIntegralsAgreeWithAdaptiveQuadrature(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		between := func(lo, hi float64, label string) float64 {
			return math.Exp(rapid.Float64Range(math.Log(lo), math.Log(hi)).Draw(t, label))
		}
		p := Part{
			Onset:     NewLaw(Form(rapid.IntRange(0, 1).Draw(t, "onset")), between(0.6, 5, "onset shape"), 1),
			Delay:     NewLaw(Form(rapid.IntRange(0, 2).Draw(t, "delay")), between(0.6, 3, "delay shape"), between(0.01, 3, "delay scale")),
			Detection: between(0.2, 0.95, "detection"),
		}
		p.Prepare()
		onset, delay := p.Onset.Form.Distribution(p.Onset.Shape, 1), p.Delay.Form.Distribution(p.Delay.Shape, p.Delay.Scale)
		age, gaps := onset.Quantile(rapid.Float64Range(0.01, 0.99).Draw(t, "share")), rapid.IntRange(1, 8).Draw(t, "gaps")
		var b Belief
		b.Reset(&p, false)
		var defective, failing float64
		for j := range gaps {
			from, to := age*float64(j)/float64(gaps), age*float64(j+1)/float64(gaps)
			over := func(kernel func(life.Distribution, float64) float64) float64 {
				middle := (from + to) / 2 // each half is measured from its own singular end
				return numeric.Integrate(func(u float64) float64 { return life.Density(onset, u) * kernel(delay, age-u) }, from, middle) +
					numeric.Integrate(func(x float64) float64 { return life.Density(onset, age-x) * kernel(delay, x) }, max(age-to, 0), age-middle)
			}
			if j > 0 {
				b.Pass(from)
			}
			defective, failing = defective*(1-p.Detection)+over(life.Survival), failing*(1-p.Detection)+over(life.Density)
		}
		if d, f := b.Defective(age)[Value]/defective, b.Failing(age)[Value]/failing; !(max(math.Abs(d-1), math.Abs(f-1)) < 1e-4) {
			t.Fatalf("ratios %g and %g", d, f)
		}
	})
}

func TestANarrowDelayAgreesWithAdaptiveQuadrature(t *testing.T) {
	onset := life.Weibull{Shape: 2, Scale: 1}
	for _, sigma := range []float64{0.03, 0.07, 0.19} {
		for _, age := range []float64{0.05, 0.19, 0.3, 1.4} {
			p := Part{Onset: NewLaw(Weibull, onset.Shape, 1), Delay: NewLaw(Lognormal, sigma, 0.2), Detection: 0.6}
			p.Prepare()
			var b Belief
			b.Reset(&p, false)
			look, delay := 0.9*age, Lognormal.Distribution(sigma, 0.2)
			b.Pass(look)
			lasts := func(u float64) float64 { return life.Density(onset, u) * life.Survival(delay, age-u) }
			want := 0.4*numeric.Integrate(lasts, 0, numeric.Clamp(age-0.2, 0, look), look) + numeric.Integrate(lasts, look, age)
			testenv.Close(t, "chance of a defect", b.Defective(age)[Value], want, 1e-6)
		}
	}
}

func TestWorkIsLinearInTheInspections(t *testing.T) {
	for _, delay := range []Form{Exponential, Weibull} {
		work := func(inspections int) float64 {
			p := Part{Onset: NewLaw(Weibull, 2, 4), Delay: NewLaw(delay, 1.5, 1), Detection: 0.7}
			p.Prepare()
			var b Belief
			b.Reset(&p, false)
			for i := range inspections {
				b.PassOrRenew(float64(i + 1)) // the worst case: no renewal is ever certain
			}
			return float64(b.Work())
		}
		if ratio := work(1000) / work(100); ratio > 12 {
			t.Errorf("ten times the inspections take %.1f times the work", ratio)
		}
	}
}
