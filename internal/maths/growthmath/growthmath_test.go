package growthmath_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/maths/growthmath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/growth"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

func TestCurvesAgreeWithThemselves(t *testing.T) {
	plain := growth.GoelOkumoto{Faults: 50, Detection: 0.3}
	for _, c := range []growth.Curve{
		plain, growth.DelayedS(plain), growthmath.InflectionS{Faults: 50, Detection: 0.3, Inflection: 4},
		growthmath.TwoClass{Easy: plain, Hard: growth.GoelOkumoto{Faults: 9, Detection: 0.01}},
		growthmath.TestingEffort{Faults: 50, Detection: 0.1, Effort: 20, Shape: 1.5, Scale: 6},
		growthmath.TestingDomain{Faults: 50, Detection: 0.3, Spread: 0.1}, growthmath.TestingDomain{Faults: 50, Detection: 0.3, Spread: 0.3},
	} {
		name := fmt.Sprintf("%T", c)
		testenv.Close(t, name+" mean", c.Mean(8), numeric.Integrate(c.Rate, 0, 8), 1e-9)
		testenv.Close(t, name+" faults", c.Mean(8)+c.Remaining(8), c.Remaining(0), 1e-12)
	}
}

func TestMorandaAheadIsCloseToSimulation(t *testing.T) {
	const runs = 5000
	rng, failures := rand.New(rand.NewPCG(1, 2)), 0.0
	for range runs {
		rate := 2 * math.Pow(0.95, 10)
		for time := rng.ExpFloat64() / rate; time < 50; time += rng.ExpFloat64() / rate {
			failures, rate = failures+1, rate*0.95
		}
	}
	testenv.Close(t, "failures", growthmath.Moranda{Initial: 2, Ratio: 0.95}.Ahead(repair.Record{End: 7, Counts: []repair.Count{{End: 7, Failures: 10}}}).Mean(50), failures/runs, 0.02)
}
