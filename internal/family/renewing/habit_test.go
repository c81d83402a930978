package renewing

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// logged returns a cohort whose units are replaced at drawn ages, and the rates of
// failure and planned work in its log.
func logged(planned func(*rand.Rand) float64) (c *family.Cohort, failures, jobs float64) {
	const assets, span = 100, 20_000.0
	c, s := testCohort("age_replacement"), shop{shape: 3, random: numeric.Seeded("habit")}
	for range assets {
		h := ingest.History{End: span}
		for e := (ingest.Event{Kind: ingest.Install}); e.Time < span; {
			h.Events = append(h.Events, e)
			if lasts, due := s.lasts(0), planned(s.random); lasts < due {
				e.Kind, e.Time, failures = ingest.Failure, e.Time+lasts, failures+1
			} else {
				e.Kind, e.Time, jobs = ingest.Replacement, e.Time+due, jobs+1
			}
		}
		c.Histories = append(c.Histories, h)
	}
	return c, failures / assets / span, jobs / assets / span
}

func TestTodayIsPricedWithItsSpread(t *testing.T) {
	for name, planned := range map[string]func(*rand.Rand) float64{
		"at random":        func(r *rand.Rand) float64 { return 80 * r.ExpFloat64() },
		"on random rounds": func(r *rand.Rand) float64 { return 15 * math.Ceil(4*r.ExpFloat64()) },
		"mostly at an age": func(r *rand.Rand) float64 { return min(80, 240*r.Float64()) },
		"near an age":      func(r *rand.Rand) float64 { return 60 * math.Exp(0.3*r.NormFloat64()) },
	} {
		c, failures, jobs := logged(planned)
		policies := Policies(c, fleetOf(life.Weibull{Shape: 3, Scale: 100}, math.NaN()))
		today := policies[1]
		if policies[0].Current != nil || today.Name != randomAge || today.Current == nil {
			t.Fatalf("%s: today is not %s", name, randomAge)
		}
		rates, o := today.Rates(family.Point{})(*today.Current), outlookOf(today, today.Current.Interval, 90)
		testenv.Close(t, name+": failure rate", rates.Failures, failures, 0.04)
		testenv.Close(t, name+": rate of planned work", rates.Preventive, jobs, 0.04)
		testenv.Close(t, name+": failures forecast", o.Failures, 90*failures, 0.04)
		testenv.Close(t, name+": planned work forecast", o.Preventive, 90*jobs, 0.04)
	}
}

func TestASteadyAgeIsStrict(t *testing.T) {
	c, _, _ := logged(func(r *rand.Rand) float64 { return 58 + 4*r.Float64() })
	today := Policies(c, fleetOf(life.Weibull{Shape: 3, Scale: 100}))[0].Current
	if today == nil {
		t.Fatal("today is not age replacement")
	}
	testenv.Close(t, "age", today.Interval, 60, 0.01)
}

func TestHabitIsALaw(t *testing.T) {
	h := habit{{0, 0, 0}, {0.5, 0, 2}, {1, 1, 0.5}}
	for _, p := range []float64{0.1, 0.6, 0.99} {
		age := h.Quantile(p)
		testenv.Close(t, "CDF", life.CDF(h, age), p, 1e-12)
		testenv.Close(t, "density", numeric.Integrate(func(x float64) float64 { return life.Density(h, x) }, 0, 0.5, min(1, age), age), p, 1e-9)
		testenv.Close(t, "limited mean", numeric.Integrate(func(x float64) float64 { return life.Survival(h, x) }, 0, 0.5, min(1, age), age), h.LimitedMean(age), 1e-9)
	}
}
