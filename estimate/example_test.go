package estimate_test

import (
	"fmt"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/lifefit"
)

// Every estimator returns a Fit, so rival models are compared in one way.
func Example() {
	lives := []estimate.Life{estimate.Survivor(60), estimate.Survivor(95)}
	for _, age := range []float64{71, 83, 88, 94, 99, 104, 112, 125} {
		lives = append(lives, estimate.Failure(age))
	}
	sample, err := lifefit.NewSample(lifefit.Data{Lives: lives})
	if err != nil {
		fmt.Println(err)
		return
	}
	laws := []lifefit.Law{lifefit.Exponential, lifefit.Weibull}
	var fits []estimate.Fit
	for _, law := range laws {
		fits = append(fits, sample.Fit(law, estimate.Options{}).Fit)
	}
	fmt.Println(laws[estimate.Best(fits)])
	// Output: weibull
}
