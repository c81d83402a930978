package flehinger

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Φⱼ(0.5, 0.8) is the chance of failing by 0.5 and stopping the system by 0.8.
func TestCheckOutsGiveFlehingersJointLaws(t *testing.T) {
	m := CheckOuts(life.Gamma{Shape: 2, Scale: 0.5}, Duty{Start: 1, Stop: 3, IdleWear: 0.5}, 0.5)
	for y, want := range map[float64]float64{0: 0.06671048, 0.5: 0.1519984} {
		removals := m.Fitted(y)
		var found, failed float64
		for i := 1.0; i <= 1024; i++ {
			found, failed = removals(y + i/2048)
		}
		testenv.Close(t, "joint law", failed-found*math.Expm1(-0.3), want, 1e-6)
	}
}

func TestCheckOutsAgreeWithTheClosedFormForAnExponentialLife(t *testing.T) {
	got, err := CheckOuts(life.Exponential{Rate: 2}, Duty{Start: 2, Stop: 5, IdleWear: 0.75}, 0.4).Solve(Question{})
	if err != nil {
		t.Fatal(err)
	}
	want := Intermittent{Start: 2, Stop: 5, IdleFailure: 1.5, BusyFailure: 2}.CheckOuts(0.4)
	testenv.Close(t, "failure rate", got.CycleFailures/got.CycleLength, want.Failures, 1e-6)
	testenv.Close(t, "find rate", 1/got.CycleLength, want.Finds, 1e-6)
}

func TestScaledBessel(t *testing.T) {
	testenv.Close(t, "I0(1)", scaledBessel(0, 1), 0.4657596075936, 1e-12)
	testenv.Close(t, "I1(1)", scaledBessel(1, 1)/2, 0.2079104153497, 1e-12)
	for _, n := range []float64{0, 1} {
		testenv.Close(t, "where the two series meet", scaledBessel(n, 20), scaledBessel(n, 20-1e-12), 1e-12)
	}
}
