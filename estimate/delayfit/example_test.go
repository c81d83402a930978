package delayfit_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/delayfit"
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
	known := estimate.Options{Fixed: map[string]float64{"defect_rate": 0.2, "delay_scale": 20, "detection": 0.7}}
	fits, err := delayfit.FitPlant(delayfit.Log{Histories: []delayfit.History{press}}, delayfit.Options{Options: known})
	if err != nil {
		panic(err)
	}
	plant := fits[0].Plant(fits[0].Values())
	fmt.Printf("%s: log-likelihood %.4f\n", fits[0].Variant, fits[0].LogLikelihood)
	fmt.Printf("inspecting every 10 days, %.0f%% of defects fail\n", 100*plant.Rates(10).Failures/plant.DefectRate)
	// Output:
	// exponential_delay+imperfect: log-likelihood -17.0744
	// inspecting every 10 days, 33% of defects fail
}
