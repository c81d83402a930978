package umvue_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate/umvue"
)

func Example() {
	fleet := umvue.FixedExposure(2, 1000)
	low, high := fleet.RateInterval(0.9)
	fmt.Printf("rate %.4f (%.4f to %.4f), R(200) %.2f, mean life %v\n", fleet.Rate(), low, high, fleet.Reliability(200), fleet.Mean())
	// Output: rate 0.0020 (0.0004 to 0.0063), R(200) 0.64, mean life NaN
}
