package repair_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/repairmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

func Example() {
	unit := repair.Minimal{Intensity: repair.PowerLaw{Shape: 2, Scale: 200}}
	best := unit.BestSchedule(0, repair.Costs{Repair: 1500, Overhaul: 6000})
	fmt.Printf("overhaul every %.0f days, at %.2f a day\n", best.Intervals[0], best.CostRate)
	ahead := unit.Forecast(repair.Record{End: 300}, []float64{100})[0]
	fmt.Printf("a unit 300 days old will fail %.2f times before then\n", ahead.Failures)
	// Output:
	// overhaul every 400 days, at 30.00 a day
	// a unit 300 days old will fail 1.75 times before then
}

func TestRateIsTheSlopeOfMean(t *testing.T) {
	for _, in := range []repair.Intensity{
		repairmath.Homogeneous(0.3), repair.PowerLaw{Shape: 0.6, Scale: 3}, repairmath.LogLinear{Initial: 2},
		repairmath.LogLinear{Initial: 2, Growth: -0.4}, repairmath.Hazard{Of: life.Lognormal{Mu: 1, Sigma: 0.5}},
		repairmath.Shocks{Frequency: 2, Damage: life.Gamma{Shape: 2, Scale: 0.1}, Sensitivity: 1},
		repair.Kijima{Life: life.Weibull{Shape: 2, Scale: 1}, Effect: 0.5}.Path([]float64{1, 1, 3}, nil),
		repair.Minimal{Intensity: repair.PowerLaw{Shape: 2, Scale: 1}, Services: []repair.Service{{Effect: 0.5, Factor: 2}}}.Path(nil, []float64{1, 3}),
	} {
		testenv.Close(t, fmt.Sprintf("%T", in), numeric.Integrate(in.Rate, 0, 1, 3, 5), in.Mean(5), 1e-7)
	}
}

func TestKijimaForecastAgreesWithSimulation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ shape, effect, horizon float64 }{
		{2, 0.5, 2}, {2.5, 0.1, 6}, {3, 0.9, 10}, {0.7, 0.6, 5}, {1.3, 0.5, 60}, {4, 0.3, 5}, {2, 1, 40}, {2, 0.02, 12},
	} {
		for _, whole := range []bool{false, true} {
			counts := make([]float64, 10+int(40000/c.horizon/c.shape))
			for i := range counts {
				// The unit was repaired at age 1, and is now 1.5.
				repaired := 1 - c.effect
				for age, time := repaired+0.5, 0.0; ; counts[i]++ {
					next := math.Pow(math.Pow(age, c.shape)+rng.ExpFloat64(), 1/c.shape)
					if time += next - age; time > c.horizon {
						break
					}
					if repaired += (1 - c.effect) * (next - repaired); whole {
						repaired = (1 - c.effect) * next
					}
					age = repaired
				}
			}
			k := repair.Kijima{Life: life.Weibull{Shape: c.shape, Scale: 1}, Effect: c.effect, WholeAge: whole}
			o := k.Forecast(repair.Record{End: 1.5, Failures: []float64{1}}, []float64{c.horizon, 1.1 * c.horizon})[0]
			mean, variance := o.Failures, o.Variance
			wantMean, wantVariance := stat.MeanVariance(counts, nil)
			name, n := fmt.Sprint(c, whole), float64(len(counts))
			if wantMean > 64 { // several failures fall in each step of the solver
				testenv.Close(t, name+" mean", mean, wantMean, 0.03)
				if variance < 0.85*wantVariance || variance > 1.001*mean {
					t.Errorf("%s variance = %g, want from %g to the mean", name, variance, wantVariance)
				}
				continue
			}
			testenv.Within(t, name+" mean", mean, wantMean, 0.01*wantMean+3*math.Sqrt(wantVariance/n))
			testenv.Close(t, name+" variance", variance, wantVariance, 0.1+3*math.Sqrt(2/n))
		}
	}
}

func TestShocksAgreeWithSimulation(t *testing.T) {
	const runs = 40000
	rng, failures := rand.New(rand.NewPCG(3, 4)), 0.0
	for range runs {
		damage := 0.0
		for k, period := range []float64{4, 3, 2} {
			for time := rng.ExpFloat64() / 2; time < period; time += rng.ExpFloat64() / 2 {
				damage += 0.3 * rng.Float64()
				failures += 1 - math.Exp(-0.8*damage)
			}
			damage *= 0.4 + 0.2*float64(k)
		}
	}
	unit := repair.Minimal{
		Intensity: repairmath.Shocks{Frequency: 2, Damage: lifelaw.Uniform{High: 0.3}, Sensitivity: 0.8},
		Services:  []repair.Service{{Effect: 0.6}, {Effect: 0.4}},
	}
	testenv.Close(t, "failures", unit.Path(nil, []float64{4, 7}).Mean(9), failures/runs, 0.006)
}

func TestNoNudgeImprovesASequence(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		unit := repair.Minimal{
			Intensity: repair.PowerLaw{Shape: rapid.Float64Range(1.2, 4).Draw(t, "shape"), Scale: rapid.Float64Range(1e-3, 1e4).Draw(t, "scale")},
			Services:  []repair.Service{{Effect: rapid.Float64Range(0.3, 1).Draw(t, "effect"), Factor: rapid.Float64Range(1, 1.1).Draw(t, "factor")}},
		}
		costs := repair.Costs{Repair: 3, Service: 1, Overhaul: rapid.Float64Range(1, 50).Draw(t, "overhaul")}
		best := unit.BestSequence(rapid.IntRange(0, 5).Draw(t, "services"), costs)
		for k, interval := range best.Intervals {
			for _, nudge := range []float64{0.99, 1.01} {
				best.Intervals[k] = interval * nudge
				if rate := unit.CostRate(best.Intervals, costs); rate < best.CostRate*(1-1e-9) {
					t.Fatalf("intervals %v cost %v, below %v", best.Intervals, rate, best.CostRate)
				}
			}
			best.Intervals[k] = interval
		}
	})
}

func TestNoOverhaulWithoutWear(t *testing.T) {
	for _, in := range []repair.Intensity{repairmath.Homogeneous(2), repair.PowerLaw{Shape: 1, Scale: 0.5}, repair.PowerLaw{Shape: 0.8, Scale: 1}} {
		unit := repair.Minimal{Intensity: in, Services: []repair.Service{{Effect: 0.5}}}
		if best := unit.BestSchedule(3, repair.Costs{Repair: 5, Service: 1, Overhaul: 2}); !math.IsInf(best.Intervals[0], 1) {
			t.Errorf("%v: intervals %v, want none", in, best.Intervals)
		}
	}
}

func TestLongForecastReachesTheRenewalLimit(t *testing.T) {
	d := life.Weibull{Shape: 2.5, Scale: 1}
	mean := life.Mean(d)
	outlooks := repair.Kijima{Life: d, Effect: 1, WholeAge: true}.Forecast(repair.Record{}, []float64{0.2, 5000})
	early, late := outlooks[0].Failures, outlooks[1].Failures
	testenv.Close(t, "late", late, 5000/mean, 0.01)
	testenv.Close(t, "early", early, life.CDF(d, 0.2), 0.01)
}

func TestBadInputGivesNaN(t *testing.T) {
	law := life.Weibull{Shape: 2, Scale: 1}
	for name, c := range map[string]struct {
		model   repair.Model
		unit    repair.Record
		horizon float64
	}{
		"no intensity":     {repair.Minimal{}, repair.Record{}, 1},
		"no life":          {repair.Kijima{Effect: 0.5}, repair.Record{}, 1},
		"effect above 1":   {repair.Kijima{Life: law, Effect: 2}, repair.Record{}, 1},
		"negative horizon": {repair.Kijima{Life: law, Effect: 0.5}, repair.Record{End: 3}, -1},
		"endless horizon":  {repair.Kijima{Life: law, Effect: 0.5}, repair.Record{End: 3}, math.Inf(1)},
		"out of order":     {repair.Kijima{Life: law, Effect: 0.5}, repair.Record{End: 3, Failures: []float64{2, 1}}, 1},
		"negative age":     {repair.Minimal{Intensity: repair.PowerLaw(law)}, repair.Record{End: -1}, 1},
	} {
		if o := c.model.Forecast(c.unit, []float64{c.horizon})[0]; !math.IsNaN(o.Failures) {
			t.Errorf("%s: %+v", name, o)
		}
	}
}

// None of these may pass for a schedule, least of all for "no work pays".
func TestBadInputGivesNoSchedule(t *testing.T) {
	wearing, costs := repair.PowerLaw{Shape: 2, Scale: 1}, repair.Costs{Repair: 3, Service: 1, Overhaul: 5}
	for name, c := range map[string]struct {
		unit  repair.Minimal
		costs repair.Costs
	}{
		"no intensity":    {repair.Minimal{}, costs},
		"no shape":        {repair.Minimal{Intensity: repair.PowerLaw{Scale: 1}}, costs},
		"negative effect": {repair.Minimal{Intensity: wearing, Services: []repair.Service{{Effect: -1}}}, costs},
		"negative cost":   {repair.Minimal{Intensity: wearing}, repair.Costs{Repair: -3, Overhaul: 5}},
		"unknown cost":    {repair.Minimal{Intensity: wearing}, repair.Costs{Repair: 3, Overhaul: math.NaN()}},
	} {
		best, rate := c.unit.BestSchedule(2, c.costs), c.unit.CostRate([]float64{1, 1}, c.costs)
		if !math.IsNaN(best.Intervals[0]) || !math.IsNaN(best.CostRate) || !math.IsNaN(rate) {
			t.Errorf("%s: the best is %+v, and a given cycle costs %g", name, best, rate)
		}
	}
}
