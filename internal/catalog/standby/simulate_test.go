package standby

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// The life has an infinite density at 0 and the repair has none, which the known
// values do not try.
func TestRoughLawsAgreeWithSimulation(t *testing.T) {
	const runs, horizon, repair = 400_000, 47.0, 3.0
	random := numeric.Seeded("standby")
	draw := func() float64 { return 10 * math.Pow(random.ExpFloat64(), 2) }
	var failed, outages, down float64
	for range runs {
		before := outages
		for now := draw(); now < horizon; {
			lasts := draw()
			if lasts < repair && now+lasts <= horizon {
				if outages++; now+repair > horizon {
					down++
				}
			}
			now += max(lasts, repair)
		}
		failed += min(outages-before, 1)
	}
	got, err := cold(coldInput{
		units{catalog.Law{Distribution: life.Weibull{Shape: 0.5, Scale: 10}}, catalog.Law{Distribution: lifelaw.Uniform{Low: repair, High: repair}}},
		moment{new(horizon)},
	})
	if err != nil {
		t.Fatal(err)
	}
	testenv.Close(t, "unreliability", got.Pair.At.Unreliability, failed/runs, 0.005)
	testenv.Close(t, "outages", got.Pair.At.Outages, outages/runs, 0.01)
	testenv.Close(t, "unavailability", got.Pair.At.Unavailability, down/runs, 0.03)
}
