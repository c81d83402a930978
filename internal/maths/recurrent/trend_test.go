package recurrent_test

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

func TestTrendByHand(t *testing.T) {
	trend := recurrent.TestTrend([]repair.Record{{End: 10, Failures: []float64{4, 7, 8, 9, 10}}})
	testenv.Close(t, "Laplace", trend.Laplace.Statistic, 8/(10*math.Sqrt(4.0/12)), 1e-12)
	testenv.Close(t, "Lewis-Robinson", trend.LewisRobinson.Statistic, 1.5*trend.Laplace.Statistic, 1e-12)
	testenv.Close(t, "handbook", trend.Handbook.Statistic, 2*math.Log(1e4/(4*7*8*9)), 1e-12)
}
