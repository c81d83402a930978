package delayfit_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
)

func Example() {
	press := delayfit.History{End: 35, Events: []delayfit.Event{
		{Time: 0, Kind: delayfit.Renewal},
		{Time: 7.5, Kind: delayfit.Failure},
		{Time: 10, Kind: delayfit.Inspection, Found: 2},
		{Time: 12, Kind: delayfit.Failure},
		{Time: 18, Kind: delayfit.Inspection, Found: 0},
		{Time: 27, Kind: delayfit.Failure},
		{Time: 30, Kind: delayfit.Inspection, Found: 1},
		{Time: 33, Kind: delayfit.Failure},
	}}
	// So short a log needs help: these two are known from elsewhere.
	known := estimate.Options{Fixed: map[string]float64{"delay_scale": 20, "detection": 0.7}}
	fits, err := delayfit.FitPlant(delayfit.Log{Histories: []delayfit.History{press}}, delayfit.Options{Options: known})
	if err != nil {
		panic(err)
	}
	fit := &fits[delayfit.Best(fits)]
	plant := fit.Plant(fit.Values())
	fmt.Printf("%s: %.2f defects a day\n", fit.Variant, plant.DefectRate)

	interval := plant.BestInterval(func(r delaytime.Rates) float64 {
		return r.Total(delaytime.Prices{Failure: 5000, Preventive: 800, Inspection: 600})
	})
	now := fit.PlantState(fit.Values(), 0)
	now.Due = 0 // inspect it today
	quarter := plant.Forecast([]delaytime.PlantState{now}, interval, []float64{90})[0][0]
	fmt.Printf("inspect every %.1f days, and expect %.1f failures in 90\n", interval, quarter.Failures)
	// Output:
	// exponential_delay+imperfect: 0.25 defects a day
	// inspect every 4.1 days, and expect 3.7 failures in 90
}
