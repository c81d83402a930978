package replacement_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

func Example() {
	policy := replacement.Age{Life: life.Weibull{Shape: 2.5, Scale: 1000}, Preventive: 1, Failure: 5}
	best := policy.Best()
	fmt.Printf("replace at %.0f, saving %.0f%%\n", best.Interval, 100*(1-best.Cost/best.Never))
	fmt.Printf("replacing at 600 costs %.1f%% more\n", 100*(policy.Curve()(600).Cost/best.Cost-1))
	// Output:
	// replace at 493, saving 39%
	// replacing at 600 costs 2.5% more
}
