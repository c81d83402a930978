package renewal

import (
	"fmt"
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func weibull(shape float64) life.Weibull { return life.Weibull{Shape: shape, Scale: 1} }

func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		law              life.Distribution
		t, mean, density float64
	}{
		{weibull(2), 2, 1.894039, 1.125185},
		{weibull(0.5), 2, 2.047614, 0.6847953},
		{life.Gamma{Shape: 2.5, Scale: 1}, 3, 0.8999075, 0.3990497},
		{life.Lognormal{Sigma: 0.5}, 3, 2.289271, 0.8827555},
		{lifelaw.Uniform{High: 1}, 0.8, math.Expm1(0.8), math.Exp(0.8)},
	} {
		testenv.Close(t, fmt.Sprint("M of ", c.law), Mean(c.law, c.t), c.mean, 1e-6)
		testenv.Close(t, fmt.Sprint("m of ", c.law), Density(c.law, c.t), c.density, 1e-6)
	}
	testenv.Close(t, "a falling hazard, far out", Mean(weibull(0.5), 50), 26.97372, 1e-6)
	testenv.Close(t, "where the power series fails", Mean(weibull(2), 6), 6.406895, 1e-6)
	testenv.Close(t, "a constant life", Mean(lifelaw.Uniform{Low: 0.1, High: 0.1}, 0.3), 3, 0)
}

// The n-th failure of a gamma life comes at a gamma time, so every moment is a sum.
func TestGammaLivesAtEveryScale(t *testing.T) {
	for _, shape := range []float64{0.2, 0.5, 0.8, 1, 1.5, 4, 30} {
		for _, lives := range []float64{0.001, 0.7, 5, 40, 900} {
			d, horizon := life.Gamma{Shape: shape, Scale: 3}, 3*shape*lives
			var mean, square float64
			for n := 1.0; n < 2*lives+400; n++ {
				p := numeric.GammaP(n*shape, shape*lives)
				mean, square = mean+p, square+(2*n-1)*p
			}
			name, tolerance := fmt.Sprint("shape ", shape, " over ", lives, " lives: "), 1e-6
			if shape < 0.5 {
				tolerance = 1e-4
			}
			testenv.Close(t, name+"mean", Mean(d, horizon), mean, tolerance)
			_, variance := Delayed(d, d, horizon)
			testenv.Close(t, name+"variance", variance, square-mean*mean, 20*tolerance)
			quick := NewProcess(Unplanned(d, 0), horizon).From(Unplanned(d, 0), horizon)
			testenv.Close(t, name+"quick mean", quick.Failures, mean, 0.005)
			testenv.Close(t, name+"quick variance", quick.Variance, square-mean*mean, 0.05)
			testenv.Close(t, name+"quick function", Quick(d, 2*horizon)(horizon), mean, 0.005)
		}
	}
}

func TestCounts(t *testing.T) {
	chances := Counts(weibull(2), weibull(2), 2)
	for n, want := range []float64{0.01831564, 0.3238000, 0.4439199, 0.1774539} {
		testenv.Close(t, fmt.Sprint("chance of ", n), chances[n], want, 1e-6)
	}
	first, d := life.Exponential{Rate: 0.5}, weibull(0.6)
	mean, variance := Delayed(first, d, 4)
	fromCounts, spread := moments(Counts(first, d, 4))
	testenv.Close(t, "mean", fromCounts, mean, 1e-6)
	testenv.Close(t, "variance", spread, variance, 1e-5)
	if Counts(d, d, 1e4) != nil {
		t.Error("thousands of failures were counted one by one")
	}
}

func TestGeneralRepair(t *testing.T) {
	for kept, want := range map[float64][2]float64{0: {1.894039, 1.125185}, 0.5: {2.862323, 2.407999}, 1: {4, 4}} {
		h := KijimaI(weibull(2), kept, 0, 0).Function(2, weibull(2))
		testenv.Close(t, "H", h.End(), want[0], 1e-6)
		testenv.Close(t, "h", h.Slope(2), want[1], 1e-6)
	}
	testenv.Close(t, "a falling hazard", KijimaI(weibull(0.5), 0, 0, 0).Function(2, weibull(0.5)).End(), 2.047614, 1e-4)
}

func TestKijimaAgainstSimulation(t *testing.T) {
	const runs, horizon, repaired, age = 100_000, 3, 0.4, 0.9
	for _, shape := range []float64{0.7, 2.5} {
		for _, kept := range []float64{0, 0.4, 1} {
			for _, whole := range []bool{false, true} {
				random := numeric.Seeded("kijima")
				var sum, pairs float64
				for range runs {
					n, v, base := 0.0, age, repaired
					for clock := 0.0; ; n++ {
						fails := math.Pow(math.Pow(v, shape)+random.ExpFloat64(), 1/shape)
						if clock += fails - v; clock > horizon {
							break
						}
						if v = base + kept*(fails-base); whole {
							v = kept * fails
						}
						if base = v; kept == 1 && n > 1000 {
							t.Fatal("the simulation ran away")
						}
					}
					sum, pairs = sum+n/runs, pairs+n*(n-1)/runs
				}
				g := Grid{horizon / 96.0, 96}
				mean, second := KijimaI(weibull(shape), kept, repaired, age).Solve(g)
				if whole {
					mean, second = KijimaII(weibull(shape), kept, age, g)
				}
				name := fmt.Sprint("shape ", shape, ", kept ", kept, ", of the whole age ", whole)
				testenv.Close(t, name+": mean", mean[g.N], sum, 0.01)
				testenv.Close(t, name+": pairs", second[g.N], pairs, 0.02)
			}
		}
	}
}

func BenchmarkRenewalFunction(b *testing.B) {
	b.Run("accurate", func(b *testing.B) {
		for b.Loop() {
			Mean(weibull(2), 5)
		}
	})
	b.Run("quick", func(b *testing.B) {
		for b.Loop() {
			Quick(weibull(2), 5)(5)
		}
	})
}
