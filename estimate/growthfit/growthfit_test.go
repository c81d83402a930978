package growthfit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/estimate/growthfit"
	"github.com/pitstop-reliability/pitstop/internal/maths/recurrent"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

func Example() {
	system := repair.Record{End: 150, Failures: []float64{3, 7, 12, 18, 25, 34, 45, 60, 80, 110}}
	fit := growthfit.Fit([]repair.Record{system}, growthfit.GoelOkumoto, estimate.Options{})
	fmt.Printf("%s: %.2f faults\n", fit.Status, fit.Parameter("faults").Estimate)
	ahead := growthfit.GoelOkumoto.Model(fit.Values()).Ahead(system)
	fmt.Printf("%.2f remain\n", ahead.Remaining(0))
	// Output:
	// ok: 10.37 faults
	// 0.37 remain
}

func TestRecoversEachCurve(t *testing.T) {
	for v, truth := range map[growthfit.Variant][]float64{
		growthfit.NoGrowth: {20}, growthfit.GoelOkumoto: {3000, 0.03}, growthfit.DelayedS: {3000, 0.05},
		growthfit.InflectionS: {3000, 0.08, 6}, growthfit.LogarithmicPoisson: {200, 0.001},
		growthfit.TwoClass: {4000, 0.3, 0.6, 0.07}, growthfit.TestingDomain: {3000, 0.03, 0.15},
		growthfit.TestingEffort: {30000, 2, 2, 40}, growthfit.IntroducedExponential: {2000, 0.1, 8},
		growthfit.IntroducedDelayedS: {2000, 0.15, 8},
	} {
		curve, rng := v.Model(truth).Ahead(repair.Record{}), rand.New(rand.NewPCG(1, 2))
		record, mean := repair.Record{End: 100}, rng.ExpFloat64()
		for day := 1.0; day <= 100; day++ {
			count := repair.Count{Start: day - 1, End: day}
			for top := curve.Mean(day); mean < top; mean += rng.ExpFloat64() {
				count.Failures++
			}
			record.Counts = append(record.Counts, count)
		}
		fit := growthfit.Fit([]repair.Record{record}, v, estimate.Options{Wald: true})
		for i, p := range fit.Parameters {
			testenv.Within(t, fmt.Sprint(v, " ", p.Name, " ", fit.Note), p.Estimate, truth[i], 3.5*p.StdError)
		}
	}
}

func TestHazardModels(t *testing.T) {
	rng, record := rand.New(rand.NewPCG(3, 4)), repair.Record{}
	for left := 200.0; left > 30; left-- {
		record.End += rng.ExpFloat64() / (0.01 * left)
		record.Failures = append(record.Failures, record.End)
	}
	records := []repair.Record{record}
	for _, v := range []growthfit.Variant{growthfit.JelinskiMoranda, growthfit.Moranda} {
		fit := growthfit.Fit(records, v, estimate.Options{})
		testenv.Close(t, string(v), fit.LogLikelihood, recurrent.Pool(records).PathLogLikelihood(v.Model(fit.Values())), 1e-10)
	}
	// Jelinski and Moranda's equation for the number of faults.
	faults := numeric.Root(func(n float64) float64 {
		harmonic, weighted := 0.0, (n-170)*record.End
		for i, time := range record.Failures {
			harmonic, weighted = harmonic+1/(n-float64(i)), weighted+time
		}
		return harmonic - 170*record.End/weighted
	}, 170, 1000)
	fit := growthfit.Fit(records, growthfit.JelinskiMoranda, estimate.Options{})
	testenv.Close(t, "remaining faults", fit.Parameter("remaining_faults").Estimate, faults-170, 1e-5)
	if fit := growthfit.Fit([]repair.Record{record, record}, growthfit.Moranda, estimate.Options{}); fit.Usable() {
		t.Error("a hazard model was fitted to two systems")
	}
}

// A maximum needs a mean failure time below half the record, or two thirds for the delayed S.
func TestNoMaximumWithoutGrowth(t *testing.T) {
	for _, power := range []float64{0.3, 0.45, 0.6, 0.9, 0.99, 1.1, 2} {
		record := repair.Record{End: 1e4}
		for i := range 200 {
			record.Failures = append(record.Failures, 1e4*math.Pow((float64(i)+0.5)/200, power))
		}
		for v, limit := range map[growthfit.Variant]float64{growthfit.GoelOkumoto: 0.5, growthfit.DelayedS: 2.0 / 3} {
			want := estimate.NoMaximum
			if 1/(1+power) < limit {
				want = estimate.OK
			}
			if fit := growthfit.Fit([]repair.Record{record}, v, estimate.Options{}); fit.Status != want {
				t.Errorf("%s at power %g: %s (%s), want %s", v, power, fit.Status, fit.Note, want)
			}
		}
	}
}

func TestModelTakesJustTheValuesOfAFit(t *testing.T) {
	for _, v := range growthfit.Variants() {
		fit := growthfit.Fit([]repair.Record{{End: 150, Failures: []float64{3, 7, 12, 18, 25, 60}}}, v, estimate.Options{Wald: true})
		if values := fit.Values(); v.Model(values) == nil || v.Model(values[1:]) != nil {
			t.Errorf("%s: a model should need exactly %d values", v, len(values))
		}
	}
}
