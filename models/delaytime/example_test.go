package delaytime_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func Example() {
	press := delaytime.Plant{DefectRate: 0.2, Delay: life.Exponential{Rate: 0.05}, Detection: 0.7}
	cost := func(r delaytime.Rates) float64 {
		return r.Total(delaytime.Prices{Failure: 5000, Preventive: 800, Inspection: 600})
	}
	best := press.BestInterval(cost)
	fmt.Printf("every %.1f days, at %.0f a day against %.0f every 30\n", best, cost(press.Rates(best)), cost(press.Rates(30)))

	// It is 100 days old, and was inspected 70, 40 and 10 days ago.
	now := delaytime.PlantState{Age: 100, Watched: 100, Inspected: []float64{70, 40, 10}}
	quarter := press.Forecast([]delaytime.PlantState{now}, best, []float64{90})[0][0]
	fmt.Printf("%.1f failures in the next 90 days\n", quarter.Failures)
	// Output:
	// every 4.7 days, at 441 a day against 694 every 30
	// 3.4 failures in the next 90 days
}

func ExampleComponent() {
	seal := delaytime.Component{
		Onset:     life.Weibull{Shape: 2, Scale: 400},
		Delay:     life.Weibull{Shape: 1.5, Scale: 60},
		Detection: 0.7,
	}
	cost := func(r delaytime.Rates) float64 {
		return r.Total(delaytime.Prices{Failure: 5000, Preventive: 800, Inspection: 60})
	}
	best := seal.BestInterval(delaytime.Schedule{}, cost)
	fmt.Printf("every %.1f days, at %.2f a day\n", best.Interval, cost(seal.Rates(best)))
	// Output: every 24.8 days, at 6.94 a day
}
