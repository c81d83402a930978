package numeric_test

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestCondenseKeepsMoments(t *testing.T) {
	rng := numeric.Seeded("condense")
	for _, distinct := range []int{1, 2, 4, 1000} {
		points, weights := make([]float64, 200), make([]float64, 200)
		for i := range points {
			points[i], weights[i] = 1+math.Sqrt(float64(rng.IntN(distinct))), 1+rng.Float64()
		}
		nodes, masses := numeric.Condense(points, weights, 4)
		if len(nodes) != min(distinct, 4) {
			t.Fatalf("%d distinct points give %d nodes", distinct, len(nodes))
		}
		moment := func(x, w []float64, k int) (sum float64) {
			for i := range x {
				sum += w[i] * math.Pow(x[i], float64(k))
			}
			return sum
		}
		for k := range 8 {
			testenv.Close(t, "moment", moment(nodes, masses, k), moment(points, weights, k), 1e-11)
		}
	}
}
