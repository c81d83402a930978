package system_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/system"
)

// A motor drives three pumps, of which two are needed.
func Example() {
	motor := system.Failing(0.01)
	pump := system.At(life.Weibull{Shape: 2, Scale: 1000}, 365)
	station := system.Series(motor, system.Alike(2, 3, pump))
	fmt.Printf("%.4f\n", station.Works)
	// Output: 0.9476
}
