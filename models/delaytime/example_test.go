package delaytime_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func Example() {
	seal := delaytime.Component{
		Onset:     life.Weibull{Shape: 2, Scale: 400},
		Delay:     life.Weibull{Shape: 1.5, Scale: 60},
		Detection: 0.7,
	}
	cost := func(r delaytime.Rates) float64 {
		return r.Total(delaytime.Prices{Failure: 5000, Preventive: 800, Inspection: 60})
	}
	best := seal.BestInterval(false, cost)
	fmt.Printf("every %.1f days, at %.2f a day\n", best.Interval, cost(seal.Cycle(best).Rates()))
	// Output: every 24.8 days, at 6.94 a day
}
