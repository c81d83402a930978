package coherent_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// A motor drives three pumps, of which two are needed.
func Example() {
	motor := coherent.Failing(0.01)
	pump := coherent.At(life.Weibull{Shape: 2, Scale: 1000}, 365)
	station := coherent.Series(motor, coherent.Alike(2, 3, pump))
	fmt.Printf("%.4f\n", station.Works)
	// Output: 0.9476
}
