package lifefit_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func Example() {
	sample, err := lifefit.NewSample(lifefit.Data{Lives: []estimate.Life{
		estimate.Failure(20), estimate.Failure(45), estimate.Failure(70), estimate.Survivor(90),
	}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fit := sample.Fit(lifefit.Weibull, estimate.Options{})
	fmt.Printf("%s: shape %.3f, B10 life %.1f\n", fit.Status, fit.Parameter("shape").Estimate, fit.Life().Quantile(0.1))
	// Output: ok: shape 1.732, B10 life 19.5
}

// A covariate lets one fit speak of units that differ.
func ExampleFit_LifeAt() {
	data := lifefit.Data{Covariates: []lifefit.Covariate{{Name: "wet", Values: []float64{0, 0, 0, 1, 1, 1}}}}
	for _, age := range []float64{60, 100, 140, 20, 50, 80} {
		data.Lives = append(data.Lives, estimate.Failure(age))
	}
	sample, err := lifefit.NewSample(data)
	if err != nil {
		fmt.Println(err)
		return
	}
	fit := sample.Fit(lifefit.Exponential, estimate.Options{})
	dry, wet := fit.LifeAt(fit.Values(), []float64{0}), fit.LifeAt(fit.Values(), []float64{1})
	fmt.Printf("mean life %.0f when dry, %.0f when wet\n", life.Mean(dry), life.Mean(wet))
	// Output: mean life 100 when dry, 50 when wet
}
