package empirical_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/empirical"
)

func Example() {
	lives := []estimate.Life{estimate.Failure(20), estimate.Survivor(30), estimate.Failure(45), estimate.Survivor(90)}
	for _, p := range empirical.NewTable(lives).KaplanMeier(0.9) {
		fmt.Printf("from age %g, %.3f survive\n", p.X, p.Y)
	}
	// Output:
	// from age 20, 0.750 survive
	// from age 45, 0.375 survive
}
