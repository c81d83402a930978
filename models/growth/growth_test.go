package growth_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/growth"
)

func Example() {
	curve := growth.GoelOkumoto{Faults: 100, Detection: 0.1}
	release := growth.Release{TestingCost: 900, FieldCost: 2000, Warranty: 365}
	best := release.Best(curve)
	fmt.Printf("test for %.0f days, which leaves %.1f faults\n", best.Testing, curve.Remaining(best.Testing))
	// Output: test for 31 days, which leaves 4.5 faults
}

// The closed forms are those of Yamada (2002), section 10.6.1.
func TestBestRelease(t *testing.T) {
	curve := growth.GoelOkumoto{Faults: 1000, Detection: 0.05}
	for want, r := range map[float64]growth.Release{
		20 * math.Log(100): {TestingCost: 10, FieldCost: 20, Warranty: 1000},
		161.5664:           {TestingCost: 10, FieldCost: 20, Warranty: 1000, Discount: 0.001, Frozen: true},
		0:                  {TestingCost: 2000, FieldCost: 20, Warranty: 1000},
	} {
		best := r.Best(curve)
		testenv.Within(t, fmt.Sprintf("testing under %+v", r), best.Testing, want, 1e-3)
		testenv.Close(t, "its cost", best.Cost, r.Cost(curve, want), 1e-9)
	}
	r := growth.Release{FieldCost: 20, Warranty: 1000}
	if free, none := r.Best(curve), r.Best(nil); !math.IsNaN(free.Testing) || !math.IsNaN(none.Testing) {
		t.Errorf("free testing gives %v, and no curve %v", free, none)
	}
}

func TestForecastSpansTheRelease(t *testing.T) {
	curve := growth.GoelOkumoto{Faults: 100, Detection: 0.1}
	r := growth.Release{TestingCost: 3, FieldCost: 20, Warranty: 5, Frozen: true}
	outlooks, rate := r.Forecast(curve, 10, []float64{4, 30}), 10/math.E
	testenv.Close(t, "cost while testing", outlooks[0].Cost, 3*4, 1e-12)
	testenv.Close(t, "failures", outlooks[1].Failures, 100*(1-1/math.E)+20*rate, 1e-12)
	testenv.Close(t, "cost past the warranty", outlooks[1].Cost, 3*10+20*5*rate, 1e-12)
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
