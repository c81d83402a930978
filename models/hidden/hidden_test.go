package hidden_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func Example() {
	valve := life.Weibull{Shape: 2, Scale: 400}
	fmt.Printf("tested every 100 days, it is failed %.1f%% of the time\n", 100*hidden.Schedule{100}.Cycle(valve).Unavailability())
	gap := hidden.BestInterval(valve, func(c hidden.Cycle) float64 { return (20*c.Tests + c.Undetected) / c.Length })
	fmt.Printf("at 20 a test and 1 a day failed, the best even gap is %.0f\n", gap)
	fmt.Printf("best ages to test at: %.0f\n", hidden.Search{Life: valve, TestCost: 20, DowntimeCost: 1, MaxAges: 3}.BestSchedule())
	// Output:
	// tested every 100 days, it is failed 12.4% of the time
	// at 20 a test and 1 a day failed, the best even gap is 143
	// best ages to test at: [220 329 419]
}

func TestCycleAgreesWithTheWholeSum(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		d := life.Weibull{Shape: rapid.Float64Range(0.6, 12).Draw(r, "shape"), Scale: 1}
		gap := math.Pow(10, rapid.Float64Range(-2, 1).Draw(r, "log gap"))
		tests := 0.0
		for k := 0.0; life.Survival(d, k*gap) > 1e-17; k++ {
			tests += life.Survival(d, k*gap)
		}
		got := hidden.Schedule{gap}.Cycle(d)
		testenv.Close(t, "tests", got.Tests, tests, 1e-6)
		testenv.Close(t, "undetected time", got.Undetected, gap*tests-life.Mean(d), 1e-5)
	})
}

// simulate follows one position, and returns its figures in the order of the test.
func simulate(rng *rand.Rand, d life.Weibull, s hidden.Schedule, u hidden.Unit, horizon float64) (failures, tests, finds, undetected float64) {
	draw := func(age float64) float64 {
		return d.Scale * math.Pow(math.Pow(age/d.Scale, d.Shape)+rng.ExpFloat64(), 1/d.Shape)
	}
	fails, k, now := draw(u.Passed)-u.Age, s.Count(u.Passed)+1, u.Due
	for {
		if now > horizon || fails <= now {
			if fails > 0 && fails <= horizon {
				failures++
			}
			undetected += max(min(now, horizon)-max(fails, 0), 0)
		}
		if now > horizon {
			return failures, tests, finds, undetected
		}
		if tests++; fails <= now {
			finds, fails, k = finds+1, now+draw(0), 0
		}
		now, k = now+s.Age(k+1)-s.Age(k), k+1
	}
}

func TestForecastAgreesWithSimulation(t *testing.T) {
	d, unit := life.Weibull{Shape: 2, Scale: 1}, hidden.Unit{Age: 0.9, Passed: 0.6, Due: 0.1}
	for _, s := range []hidden.Schedule{{0.4}, {0.57, 0.86, 1.1}} {
		got := s.Forecast(d, []hidden.Unit{unit}, []float64{2.75})[0][0]
		rng, samples := rand.New(rand.NewPCG(1, 2)), [6][]float64{}
		for range 50000 {
			failures, tests, finds, undetected := simulate(rng, d, s, unit, 2.75)
			for i, x := range [...]float64{failures, tests, finds, undetected, 1 - min(failures, 1), (failures - got.Failures) * (failures - got.Failures)} {
				samples[i] = append(samples[i], x)
			}
		}
		for i, x := range [...]float64{got.Failures, got.Tests, got.Finds, got.Undetected, 1 - got.FailureProbability, got.Variance} {
			mean, sd := stat.MeanStdDev(samples[i], nil)
			testenv.Within(t, fmt.Sprint(s, " figure ", i), x, mean, 4*sd/math.Sqrt(50000)+1e-3*mean)
		}
	}
}

func TestForecastAtTheExtremes(t *testing.T) {
	d, fresh := life.Exponential{Rate: 1}, []hidden.Unit{{}}
	untested := hidden.Schedule(nil).Forecast(d, fresh, []float64{2})[0][0]
	testenv.Close(t, "failures with no tests", untested.Failures, 1-math.Exp(-2), 1e-12)
	testenv.Close(t, "time failed with no tests", untested.Undetected, 1+math.Exp(-2), 1e-12)
	watched := hidden.Schedule{1e-9}.Forecast(d, fresh, []float64{2})[0][0]
	testenv.Close(t, "failures under constant watch", watched.Failures, 2, 1e-3)
	testenv.Close(t, "tests under constant watch", watched.Tests, 2e9, 1e-3)
}

func TestNoGapOnAGridBeatsTheBest(t *testing.T) {
	d := life.Weibull{Shape: 3, Scale: 400}
	for _, test := range []float64{0.1, 20, 100} {
		cost := func(c hidden.Cycle) float64 { return (test*c.Tests + c.Undetected) / c.Length }
		best := hidden.BestInterval(d, cost)
		for gap := 1.0; gap < 1e4; gap *= 1.05 {
			if !(cost(hidden.Schedule{best}.Cycle(d)) <= cost(hidden.Schedule{gap}.Cycle(d))*(1+1e-7)) {
				t.Fatalf("at %g a test, %g beats %g", test, gap, best)
			}
		}
	}
	if best := hidden.BestInterval(d, func(c hidden.Cycle) float64 { return (1000*c.Tests + c.Undetected) / c.Length }); !math.IsInf(best, 1) {
		t.Errorf("tests that cost more than a life's work are best every %g", best)
	}
}

func TestBadInputGivesNaN(t *testing.T) {
	d, fresh := life.Exponential{Rate: 1}, []hidden.Unit{{}}
	for name, got := range map[string]float64{
		"no tests":           hidden.Schedule{}.Cycle(d).Length,
		"no life":            hidden.Schedule{1}.Cycle(nil).Length,
		"falling ages":       hidden.Schedule{2, 1}.Cycle(d).Length,
		"a gap of 0":         hidden.Schedule{0}.Forecast(d, fresh, []float64{1})[0][0].Failures,
		"an endless horizon": hidden.Schedule{1}.Forecast(d, fresh, []float64{math.Inf(1)})[0][0].Failures,
		"a test yet to come": hidden.Schedule{1}.Forecast(d, []hidden.Unit{{Passed: 2}}, []float64{1})[0][0].Failures,
		"no costs":           hidden.Search{Life: d}.BestSchedule()[0],
		"no life to test":    hidden.BestInterval(nil, hidden.Cycle.Unavailability),
	} {
		if !math.IsNaN(got) {
			t.Errorf("%s gives %g", name, got)
		}
	}
}
