package growth_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/growth"
)

func Example() {
	ahead := growth.Poisson{Curve: growth.GoelOkumoto{Faults: 100, Detection: 0.1}}.Ahead(20, 86)
	fmt.Printf("%.1f faults remain; %.1f will show in the next 5 days\n", ahead.Remaining(0), ahead.Mean(5))
	// Output: 13.5 faults remain; 5.3 will show in the next 5 days
}

func TestCurvesAgreeWithThemselves(t *testing.T) {
	plain := growth.GoelOkumoto{Faults: 50, Detection: 0.3}
	for _, c := range []growth.Curve{
		plain, growth.DelayedS(plain), growth.InflectionS{Faults: 50, Detection: 0.3, Inflection: 4},
		growth.TwoClass{Easy: plain, Hard: growth.GoelOkumoto{Faults: 9, Detection: 0.01}},
		growth.TestingEffort{Faults: 50, Detection: 0.1, Effort: 20, Shape: 1.5, Scale: 6},
		growth.TestingDomain{Faults: 50, Detection: 0.3, Spread: 0.1}, growth.TestingDomain{Faults: 50, Detection: 0.3, Spread: 0.3},
	} {
		name := fmt.Sprintf("%T", c)
		testenv.Close(t, name+" mean", c.Mean(8), numeric.Integrate(c.Rate, 0, 8), 1e-9)
		testenv.Close(t, name+" faults", c.Mean(8)+c.Remaining(8), c.Remaining(0), 1e-12)
	}
}

func TestMorandaAheadIsCloseToSimulation(t *testing.T) {
	const runs = 5000
	rng, failures := rand.New(rand.NewPCG(1, 2)), 0.0
	for range runs {
		rate := 2 * math.Pow(0.95, 10)
		for time := rng.ExpFloat64() / rate; time < 50; time += rng.ExpFloat64() / rate {
			failures, rate = failures+1, rate*0.95
		}
	}
	testenv.Close(t, "failures", growth.Moranda{Initial: 2, Ratio: 0.95}.Ahead(7, 10).Mean(50), failures/runs, 0.02)
}

func TestReleaseCost(t *testing.T) {
	curve := growth.GoelOkumoto{Faults: 1000, Detection: 0.05}
	r := growth.Release{TestingCost: 10, FieldCost: 20, Warranty: 1000, Discount: 0.001}
	testenv.Close(t, "with fixes after release", r.Cost(curve, 92.10340), 1058.717, 1e-6)
	r.Frozen = true
	testenv.Close(t, "frozen", r.Cost(curve, 161.5664), 1658.725, 1e-6)
	r.FixCost, r.Discount = 3, 1e-12
	nearly := r.Cost(curve, 50)
	r.Discount = 0
	testenv.Close(t, "undiscounted", r.Cost(curve, 50), nearly, 1e-8)
}
