package repairables

import (
	"fmt"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Tables 5.2 and 6.2 of Epstein and Weissman (2008): each state's weight, against
// that of no good units, where repair is x times as fast as failure.
func TestSteadyStateTables(t *testing.T) {
	const x = 9.0
	for _, row := range []struct {
		active, crews int
		weights       []float64
	}{
		{1, 1, []float64{9}},
		{2, 1, []float64{9, 40.5}},
		{1, 1, []float64{9, 81}},
		{2, 2, []float64{18, 81}},
		{1, 2, []float64{18, 162}},
		{3, 1, []float64{x, x * x / 2, x * x * x / 6}},
		{2, 1, []float64{x, x * x / 2, x * x * x / 4}},
		{1, 1, []float64{x, x * x, x * x * x}},
		{3, 2, []float64{2 * x, 2 * x * x, 2 * x * x * x / 3}},
		{2, 2, []float64{2 * x, 2 * x * x, x * x * x}},
		{1, 2, []float64{2 * x, 4 * x * x, 4 * x * x * x}},
		{3, 3, []float64{3 * x, 3 * x * x, x * x * x}},
		{2, 3, []float64{3 * x, 3 * x * x, 1.5 * x * x * x}},
		{1, 3, []float64{3 * x, 6 * x * x, 6 * x * x * x}},
	} {
		got, err := machineRepair(machines{Units: len(row.weights), Staffing: staffing{row.active, row.crews}, Rates: rates{1, x}})
		if err != nil {
			t.Fatal(err)
		}
		for j, want := range row.weights {
			testenv.Close(t, fmt.Sprint(row, j+1), got.Steady[j+1]/got.Unavailability, want, 1e-13)
		}
	}
}

func TestIntegralEquationsMatchTheChainWhenRepairIsFast(t *testing.T) {
	for _, fail := range []float64{0.3, 1e-2, 1e-4} {
		m := mission{new(0.3 / (fail * fail))}
		want, _ := firstPassage(firstPassageInput{
			Machines: machines{Units: 2, Rates: rates{fail, 1}}, Mission: m,
		})
		got, err := process{{jumps: []jump{{1, 2 * fail}}}, {timer: life.Exponential{Rate: 1}, jumps: []jump{{2, fail}}}, {}}.failure(m)
		if err != nil {
			t.Fatal(err)
		}
		testenv.Close(t, "mean", got.Mean, want.Mean, 1e-9)
		testenv.Close(t, "variance", got.Variance, want.Variance, 1e-9)
		testenv.Close(t, "reliability", *got.Reliability, *want.Reliability, 1e-4)
	}
}
