package semimarkov

import (
	"fmt"
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func exponential(rate float64) catalog.Law {
	return catalog.Law{Distribution: life.Exponential{Rate: rate}}
}

func TestRoundingUpOverstatesUnavailability(t *testing.T) {
	for step, want := range map[float64]float64{0.5: 0.1102808, 0.1: 0.09466184} {
		up, _ := discretise(discretiseInput{exponential(0.1), step, 1})
		down, _ := discretise(discretiseInput{exponential(1), step, 1})
		testenv.Close(t, "unavailability", down.RoundedMean/(up.RoundedMean+down.RoundedMean), want, 1e-6)
	}
}

// The windows share no grid, and the quicker repairs are far shorter than a step.
func TestAwkwardWindowsAgreeWithATwoStateChain(t *testing.T) {
	const fail = 0.1
	a, b, c := math.Sqrt2, math.E, 3*math.Pi
	for _, mend := range []float64{1, 100, 1e4, 1e7} {
		available := func(t float64) float64 { return (mend + fail*math.Exp(-(fail+mend)*t)) / (fail + mend) }
		unit := system{Transitions: []transition{{0, 1, 1, exponential(fail), nil}, {1, 0, 1, exponential(mend), nil}}, Down: []int{1}}
		got, err := setReliability(windowsInput{unit, []window{{a, b}, {c, c}}})
		if err != nil {
			t.Fatalf("repair rate %g: %v", mend, err)
		}
		what := fmt.Sprint("repair rate ", mend)
		testenv.Close(t, what, got.All, available(a)*math.Exp(-fail*(b-a))*available(c-b), 1e-5)
		testenv.Close(t, what+", unavailability", 1-got.Each[1], 1-available(c), 1e-4)
	}
}

// Each of these is far finer than the grid. It may be refused, but not answered wrongly.
func TestFarWindowsAreRightOrRefused(t *testing.T) {
	const fail, mend = 0.001, 0.125
	unit := system{Transitions: []transition{{0, 1, 1, exponential(fail), nil}, {1, 0, 1, exponential(mend), nil}}, Down: []int{1}}
	answered := 0
	for _, far := range []float64{1e3, 1e4, 1e5, 1e6, 1e9} {
		for _, windows := range [][]window{
			{{0, far}}, {{0, 0}, {far, far}}, {{0, 1}, {far, far}}, {{1, 2}, {far, far + 1}}, {{far, far + 24}},
			{{far, far + 1000}}, {{far, far}, {far + 30, far + 30}}, {{far / 3, far/3 + 7}, {far, far + 50}},
		} {
			want, end := 1.0, 0.0
			for _, w := range windows {
				want *= (mend + fail*math.Exp(-(fail+mend)*(w.From-end))) / (fail + mend) * math.Exp(-fail*(w.To-w.From))
				end = w.To
			}
			if got, err := setReliability(windowsInput{unit, windows}); err == nil {
				testenv.Within(t, fmt.Sprint(windows), got.All, want, 2e-4)
				answered++
			}
		}
	}
	if answered < 20 {
		t.Errorf("only %d were answered", answered)
	}
}
