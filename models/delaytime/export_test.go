package delaytime

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// The helpers that the tests of both packages use.
var (
	Agrees = agrees
	Draw   = draw
)

// agrees holds a value against the mean of independent samples, to four standard
// errors and a share allowed for the method.
func agrees(t *testing.T, what string, got float64, samples []float64, allowed float64) {
	t.Helper()
	mean, deviation := stat.MeanStdDev(samples, nil)
	testenv.Within(t, what, got, mean, 4*deviation/math.Sqrt(float64(len(samples)))+allowed*mean+1e-9)
}

func draw(rng *rand.Rand, d life.Distribution, zero float64) float64 {
	if rng.Float64() < zero {
		return 0
	}
	return d.Quantile(rng.Float64())
}
