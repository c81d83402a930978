package repairfit_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/repairfit"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

var quick = estimate.Options{Wald: true}

func Example() {
	unit := repair.Record{End: 150, Failures: []float64{40, 40, 95}}
	fit := repairfit.Fit([]repair.Record{unit}, repairfit.PowerLaw, estimate.Options{})
	fmt.Printf("%s: shape %.6f, scale %.4f\n", fit.Status, fit.Parameter("shape").Estimate, fit.Parameter("scale").Estimate)
	ahead := repairfit.PowerLaw.Model(fit.Values()).Forecast(unit, []float64{50})[0]
	fmt.Printf("%.2f failures are expected in the next 50 days\n", ahead.Failures)
	// Output:
	// ok: shape 0.967658, scale 48.1973
	// 0.96 failures are expected in the next 50 days
}

// draw simulates units of scale 1 that are serviced at each whole age.
func draw(rng *rand.Rand, p repairfit.Process, shape, effect float64, units int) []repair.Record {
	records := make([]repair.Record, units)
	for i := range records {
		r := &records[i]
		r.End, r.Entry = 3+rng.Float64(), float64(i%2)*rng.Float64()
		virtual, repaired, factor := 0.0, 0.0, 1.0
		for now, stop := 0.0, 1.0; now < r.End; {
			gap := math.Pow(math.Pow(virtual, shape)+rng.ExpFloat64()/factor, 1/shape) - virtual
			if now+gap < min(stop, r.End) {
				now, virtual = now+gap, virtual+gap
				r.Failures = append(r.Failures, now)
				switch p {
				case repairfit.KijimaI:
					virtual -= effect * (virtual - repaired)
				case repairfit.KijimaII:
					virtual *= 1 - effect
				default:
				}
				repaired = virtual
				continue
			}
			if now, virtual, stop = stop, virtual+stop-now, stop+1; now < r.End {
				r.Services = append(r.Services, now)
			}
			switch p {
			case repairfit.ServiceAge:
				virtual *= 1 - effect
			case repairfit.ServiceHazard:
				virtual, factor = 0, factor*effect
			default:
			}
		}
	}
	return records
}

func TestRecoversTheTruth(t *testing.T) {
	for p, effect := range map[repairfit.Process]float64{
		repairfit.PowerLaw: 0, repairfit.KijimaI: 0.6, repairfit.KijimaII: 0.4, repairfit.ServiceAge: 0.7, repairfit.ServiceHazard: 1.4,
	} {
		records := draw(rand.New(rand.NewPCG(1, 2)), p, 2.2, effect, 300)
		fit := repairfit.Fit(records, p, quick)
		for i, param := range fit.Parameters {
			testenv.Within(t, fmt.Sprint(p, " ", param.Name), param.Estimate, []float64{2.2, 1, effect}[i], 3.5*param.StdError)
		}
		// The likelihood with derivatives is the plain one, and they are its slopes.
		at, gradient := []float64{1.8, 1.2, 0.8}[:fit.Free], make([]float64, fit.Free)
		plain := func() float64 { return recurrent.Pool(records).PathLogLikelihood(p.Model(at)) }
		testenv.Close(t, string(p), mle.ProblemOf(&fit).Derivatives(at, gradient, nil), plain(), 1e-10)
		for i, x := range at {
			at[i] = x + 1e-5
			up := plain()
			at[i] = x - 1e-5
			testenv.Close(t, fmt.Sprint(p, " slope ", i), gradient[i], (up-plain())/2e-5, 1e-5)
			at[i] = x
		}
	}
}

func TestKnownServicesAreAFixedEffect(t *testing.T) {
	records := draw(rand.New(rand.NewPCG(3, 4)), repairfit.ServiceAge, 2, 0.7, 30)
	known := repairfit.FitServiced(records, []repair.Service{{Effect: 0.7}}, quick)
	fixed := repairfit.Fit(records, repairfit.ServiceAge, estimate.Options{Fixed: map[string]float64{"service_effect": 0.7}})
	testenv.Close(t, "log-likelihood", known.LogLikelihood, fixed.LogLikelihood, 1e-9)
}

func TestShockFitRecoversTheTruth(t *testing.T) {
	rng, records := rand.New(rand.NewPCG(5, 6)), make([]repair.Record, 300)
	for i := range records {
		records[i] = repair.Record{End: 60, Services: []float64{20, 40}}
		damage := 0.0
		for start := 0.0; start < 60; start, damage = start+20, damage*0.3 {
			for now := start + rng.ExpFloat64(); now < start+20; now += rng.ExpFloat64() {
				if damage += 0.1 * rng.ExpFloat64(); rng.ExpFloat64() < damage {
					records[i].Failures = append(records[i].Failures, now)
				}
			}
		}
	}
	fit := repairfit.Fit(records, repairfit.Shock, quick)
	for i, want := range []float64{1, 0.1, 0.7} {
		testenv.Within(t, fit.Parameters[i].Name, fit.Parameters[i].Estimate, want, 3.5*fit.Parameters[i].StdError)
	}
}

func TestTwoCountsAreMatchedExactly(t *testing.T) {
	records := []repair.Record{{End: 2, Counts: []repair.Count{{End: 1, Failures: 3}, {Start: 1, End: 2, Failures: 9}}}}
	saturated := 3*math.Log(3) - math.Log(6) + 9*math.Log(9) - math.Log(362880) - 12
	power, linear := repairfit.Fit(records, repairfit.PowerLaw, quick), repairfit.Fit(records, repairfit.LogLinear, quick)
	testenv.Close(t, "shape", power.Parameter("shape").Estimate, 2, 1e-6)
	testenv.Close(t, "growth", linear.Parameter("growth").Estimate, math.Log(3), 1e-6)
	testenv.Close(t, "power law", power.LogLikelihood, saturated, 1e-9)
	testenv.Close(t, "log-linear", linear.LogLikelihood, saturated, 1e-9)
}

func TestStatuses(t *testing.T) {
	for name, c := range map[string]struct {
		record repair.Record
		want   estimate.Status
	}{
		"no failures":       {repair.Record{End: 5}, estimate.TooFewEvents},
		"no time":           {repair.Record{}, estimate.TooFewEvents},
		"all at the end":    {repair.Record{End: 5, Failures: []float64{5, 5, 5}}, estimate.NoMaximum},
		"one period":        {repair.Record{End: 5, Counts: []repair.Count{{End: 5, Failures: 9}}}, estimate.NoMaximum},
		"out of order":      {repair.Record{End: 5, Failures: []float64{3, 1, 2}}, estimate.Failed},
		"outside the watch": {repair.Record{End: 5, Failures: []float64{1, 2, 7}}, estimate.Failed},
	} {
		for _, p := range []repairfit.Process{repairfit.PowerLaw, repairfit.LogLinear, repairfit.KijimaI} {
			if fit := repairfit.Fit([]repair.Record{c.record}, p, quick); fit.Status != c.want {
				t.Errorf("%s, %s: status %s (%s), want %s", name, p, fit.Status, fit.Note, c.want)
			}
		}
	}
}

func TestTestsHoldTheirLevel(t *testing.T) {
	const runs = 600
	rng, rejected := rand.New(rand.NewPCG(7, 8)), map[string]float64{}
	for range runs {
		records := draw(rng, repairfit.PowerLaw, 1, 0, 25)
		trend, s := recurrent.TestTrend(records), recurrent.Pool(records)
		fit := s.PValue(s.Paths(repairfit.Homogeneous.Model([]float64{s.MeanRate()})), 1, 0)
		for name, p := range map[string]float64{"Laplace": trend.Laplace.PValue, "handbook": trend.Handbook.PValue, "fit": fit} {
			if p < 0.1 {
				rejected[name] += 1.0 / runs
			}
		}
	}
	for _, name := range []string{"Laplace", "handbook", "fit"} {
		testenv.Within(t, name, rejected[name], 0.1, 0.04)
	}
	worn := recurrent.Pool(draw(rng, repairfit.KijimaII, 3, 0.9, 50))
	fit := repairfit.Fit(worn.Records, repairfit.PowerLaw, quick)
	if p := worn.PValue(worn.Paths(repairfit.PowerLaw.Model(fit.Values())), 2, 0); !(p < 0.001) {
		t.Errorf("minimal repair passes for near renewal, with p = %g", p)
	}
}

func TestOffRoadEngines(t *testing.T) {
	file, err := os.Open(testenv.Data(t, "off-road-engines", "OREngines.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var records []repair.Record
	born := 0.0
	for i, row := range rows[1:] {
		if before := rows[i]; before[0] != row[0] {
			records, born = append(records, repair.Record{}), 0
		}
		r := &records[len(records)-1]
		time, _ := strconv.ParseFloat(row[1], 64)
		if r.End = time - born; row[2] == "-1" {
			r.Failures = append(r.Failures, r.End)
		} else {
			records, born = append(records, repair.Record{}), time
		}
	}
	for p, want := range map[repairfit.Process][]float64{
		repairfit.PowerLaw: {2.15133, 16777.7, -2124.5952},
		repairfit.KijimaI:  {2.5366, 15515, 0.555569, -2114.5157},
		repairfit.KijimaII: {2.49106, 15625.5, 0.489786, -2116.6442},
	} {
		fit := repairfit.Fit(records, p, quick)
		for i, got := range slices.Concat(fit.Values(), []float64{fit.LogLikelihood}) {
			testenv.Close(t, fmt.Sprint(p, " ", i), got, want[i], 2e-5)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	records := draw(rand.New(rand.NewPCG(1, 2)), repairfit.KijimaI, 2, 0.3, 220)
	for _, p := range []repairfit.Process{repairfit.PowerLaw, repairfit.LogLinear, repairfit.KijimaI, repairfit.ServiceAge} {
		b.Run(string(p), func(b *testing.B) {
			for b.Loop() {
				repairfit.Fit(records, p, quick)
			}
		})
	}
}
