package lifefit_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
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
