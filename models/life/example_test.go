package life_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/models/life"
)

func Example() {
	left := life.Residual{Of: life.Weibull{Shape: 2, Scale: 100}, Age: 80}
	fmt.Printf("%.6f chance of failing in the next 20; %.4f left on average\n", life.CDF(left, 20), life.Mean(left))
	// Output: 0.302324 chance of failing in the next 20; 43.3454 left on average
}
