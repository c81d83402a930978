package twounit_test

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/twounit"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func pair(t testing.TB, unit, repair, maintenance life.Distribution) *twounit.Pair {
	p, err := twounit.New(unit, repair, maintenance)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wearing(t testing.TB) *twounit.Pair {
	return pair(t, life.Weibull{Shape: 2, Scale: 100}, life.Gamma{Shape: 2, Scale: 5}, life.Gamma{Shape: 2, Scale: 1})
}

func TestBestAges(t *testing.T) {
	p := wearing(t)
	testenv.Close(t, "longest lived", p.LongestLived(), 20.73199, 1e-6)
	testenv.Close(t, "most available", p.MostAvailable(), 9.065790, 1e-6)
}

func TestUnitsThatDoNotWearAreNotMaintained(t *testing.T) {
	for _, shape := range []float64{0.5, 1} {
		p := pair(t, life.Weibull{Shape: shape, Scale: 100}, life.Exponential{Rate: 0.1}, life.Exponential{Rate: 1})
		if a, b := p.LongestLived(), p.MostAvailable(); !math.IsInf(a, 1) || !math.IsInf(b, 1) {
			t.Errorf("shape %g: ages %g and %g", shape, a, b)
		}
	}
}

func TestFastRepairKeepsItsDigits(t *testing.T) {
	const rho = 1e-12
	f := pair(t, life.Exponential{Rate: rho}, life.Exponential{Rate: 1}, life.Exponential{Rate: 1}).At(math.Inf(1))
	testenv.Close(t, "unavailability", f.Unavailability, rho*rho/(1+rho+rho*rho), 1e-8)
	testenv.Close(t, "mean time", f.MeanTimeToFailure, (2+1/rho)/rho, 1e-8)
}

func TestAgreesWithSimulation(t *testing.T) {
	const age, turns = 6, 200_000
	unit := lifelaw.Mixture{{Share: 0.7, Life: life.Weibull{Shape: 0.8, Scale: 12}}, {Share: 0.3, Life: lifelaw.Uniform{Low: 5, High: 5}}}
	repair, maintenance := life.Lognormal{Mu: 1, Sigma: 0.7}, lifelaw.Uniform{Low: 2, High: 2}
	random := numeric.Seeded("pair")
	var clock, down, outages, services, shop float64
	for range turns {
		lasts := 5.0
		if random.Float64() < 0.7 {
			lasts = 12 * math.Pow(random.ExpFloat64(), 1/0.8)
		}
		if lasts < shop {
			down, outages = down+shop-lasts, outages+1
		}
		clock += max(shop, min(lasts, age))
		if lasts > max(age, shop) {
			shop, services = 2, services+1
		} else {
			shop = math.Exp(1 + 0.7*random.NormFloat64())
		}
	}
	f := pair(t, unit, repair, maintenance).At(age)
	testenv.Close(t, "unavailability", f.Unavailability, down/clock, 0.03)
	testenv.Close(t, "outages", f.Outages, outages/clock, 0.02)
	testenv.Close(t, "maintenances", f.Maintenances, services/clock, 0.02)
}

func BenchmarkMostAvailable(b *testing.B) {
	for b.Loop() {
		wearing(b).MostAvailable()
	}
}
