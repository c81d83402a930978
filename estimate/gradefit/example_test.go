package gradefit_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/gradefit"
	"github.com/pitstop-reliability/pitstop/models/degradation"
)

func Example() {
	// Five units, graded once a year.
	var histories []gradefit.History
	for _, grades := range [][]int{{1, 2}, {2, 3}, {1, 1}, {2, 2}, {3}} {
		h := gradefit.History{Grade: 1}
		for _, grade := range grades {
			h.Looks = append(h.Looks, gradefit.Look{Gap: 1, Grade: grade})
		}
		histories = append(histories, h)
	}
	wear := gradefit.Structure{Grades: []int{1, 2, 3}, Moves: []gradefit.Move{{From: 1, To: 2}, {From: 2, To: 3}}}
	fit := gradefit.Fit(histories, wear, estimate.Options{})
	for _, p := range fit.Parameters {
		fmt.Printf("%s %.6f\n", p.Name, p.Estimate)
	}

	process, fresh := degradation.NewProcess(wear.Chain(fit.Values())), degradation.Unit{Chances: []float64{1}}
	outlook := process.Forecast(degradation.Policy{}, []degradation.Unit{fresh}, []float64{3})[0][0]
	fmt.Printf("left alone for 3 years, the grades' chances are %.2f\n", outlook.Chances[:3])
	// Output:
	// rate_1_2 0.843424
	// rate_2_3 0.600121
	// left alone for 3 years, the grades' chances are [0.08 0.30 0.62]
}
