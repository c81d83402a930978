package christer

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func TestJudgementIsCorrectedForItsBias(t *testing.T) {
	const shape, scale, interval, detection = 1.5, 20.0, 15.0, 0.8
	rng, all := rand.New(rand.NewPCG(3, 2)), Judgement{Interval: interval, Detection: detection}
	for range 6000 {
		delay, wait := scale*math.Pow(rng.ExpFloat64(), 1/shape), interval*rng.Float64()
		for wait < delay && rng.Float64() > detection {
			wait += interval
		}
		if wait < delay {
			all.AtInspections = append(all.AtInspections, delay)
		} else {
			all.AtFailures = append(all.AtFailures, delay)
		}
	}
	failures, finds := all, all
	failures.AtInspections, finds.AtFailures = nil, nil
	for _, j := range []Judgement{all, failures, finds} {
		fit, err := FitJudgement(j, delaymath.Weibull, estimate.Options{Wald: true})
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range map[string]float64{"delay_shape": shape, "delay_scale": scale} {
			p := fit.Parameter(name)
			testenv.Within(t, name, p.Estimate, want, min(3.5*p.StdError, 0.15*want))
		}
	}
}

func TestBreakdownShareRisesWithTheInterval(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		p := delaytime.Plant{DefectRate: 1, Delay: life.Weibull{Shape: rapid.Float64Range(0.4, 6).Draw(t, "shape"), Scale: 1},
			ZeroDelay: rapid.Float64Range(0, 0.9).Draw(t, "zero"), Detection: rapid.Float64Range(0.1, 1).Draw(t, "detection")}
		interval := math.Exp(rapid.Float64Range(-4, 4).Draw(t, "log interval"))
		if short, long := BreakdownShare(p, interval), BreakdownShare(p, 1.5*interval); !(p.ZeroDelay-1e-9 <= short && short <= long+1e-9 && long <= 1) {
			t.Fatalf("shares %g and %g", short, long)
		}
	})
}
