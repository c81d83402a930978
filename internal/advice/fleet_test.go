package advice

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func weibullLives(rng *rand.Rand, n int, shape, scale float64) ingest.Cohort {
	failed := make([]float64, n)
	for i := range failed {
		failed[i] = scale * math.Pow(rng.ExpFloat64(), 1/shape)
	}
	return lives(failed, 10)
}

// pooledShape returns the first cohort's shape alone and in the pool of them all.
func pooledShape(t *testing.T, cohorts []ingest.Cohort, rule string) (alone, pooled float64) {
	s := settings(t, "model: life, distribution: weibull"+rule)
	var summaries []Summary
	for i := range cohorts {
		cohorts[i].Name = strconv.Itoa(i)
		summaries = append(summaries, Fit(&cohorts[i], s).Summary())
	}
	rows, _ := Fit(&cohorts[0], s).Advise(&Guide{Pools: Learn(summaries)})
	return parameter(rows, "shape", "mle").Estimate.Value, parameter(rows, "shape", "pooled").Estimate.Value
}

func TestPoolsPullTheSparseAndSpareTheUnlike(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	fleet := []ingest.Cohort{lives([]float64{880, 900, 990}, 10)}
	for range 30 {
		fleet = append(fleet, weibullLives(rng, 40, 2.5, 1000))
	}
	if alone, pooled := pooledShape(t, fleet, ""); alone < 15 || math.Abs(pooled-2.5) > 0.4 {
		t.Errorf("a sparse cohort's shape is %g alone and %g pooled", alone, pooled)
	}
	if _, pooled := pooledShape(t, fleet, ", pool: off"); pooled != 0 {
		t.Errorf("pooling is off, yet there is a pooled shape of %g", pooled)
	}
	fleet[0] = weibullLives(rng, 60, 0.7, 20)
	alone, pooled := pooledShape(t, fleet, "")
	testenv.Close(t, "an unlike cohort's pooled shape", pooled, alone, 0.08)
}

func TestAllotKeepsToTheCapAndCutsTheCheapestHours(t *testing.T) {
	hours, total := Allot([]Demand{
		{"dear", []Option{{100, 0}, {50, 5000}, {0, 20000}}},
		{"cheap", []Option{{100, 0}, {50, 100}, {0, 900}}},
	}, 120)
	if hours["dear"] != 100 || hours["cheap"] != 0 || total != 100 {
		t.Errorf("%v, %g in all", hours, total)
	}
	testenv.Property(t, func(r *rapid.T) {
		var demands []Demand
		for i := range rapid.IntRange(1, 6).Draw(r, "cohorts") {
			d := Demand{Cohort: strconv.Itoa(i)}
			for h := rapid.IntRange(1, 6).Draw(r, "options"); h >= 0; h-- {
				d.Options = append(d.Options, Option{float64(10 * h), rapid.Float64Range(0, 100).Draw(r, "loss")})
			}
			demands = append(demands, d)
		}
		limit := rapid.Float64Range(0, 200).Draw(r, "cap")
		if _, total := Allot(demands, limit); total > limit {
			r.Fatalf("%g hours under a cap of %g", total, limit)
		}
	})
}

// poissonFleet is forty assets watched for 1,200 days, failing at a rate that may
// depend on the asset and the day.
func poissonFleet(rate func(asset int, day float64) float64) ingest.Cohort {
	rng, c := rand.New(rand.NewPCG(3, 4)), ingest.Cohort{Name: "lift", Class: "lift"}
	for a := range 40 {
		h := ingest.History{Asset: strconv.Itoa(a), End: 1200, Events: []ingest.Event{{Kind: ingest.Install}}}
		for day := rng.ExpFloat64(); day < h.End; day += rng.ExpFloat64() {
			if rng.Float64() < rate(a, day) {
				h.Events = append(h.Events, ingest.Event{Time: day, Kind: ingest.Failure})
			}
		}
		c.Histories = append(c.Histories, h)
	}
	return c
}

const constantRate = "model: life, distribution: exponential, costs: {failure: 5, preventive: 1}"

func TestASteadyFleetRaisesNoAlert(t *testing.T) {
	_, rows := advise(t, poissonFleet(func(int, float64) float64 { return 0.01 }), constantRate)
	for _, kind := range []string{"frequent_failures", "recent_failures", "unlike_assets", "varying_rate", "hedged_forecast", "quiet_spell", "unconfirmed_trend"} {
		if message := note(rows, kind); message != "" {
			t.Error(message)
		}
	}
}

func TestABadAssetIsFlaggedAndRankedFirst(t *testing.T) {
	_, rows := advise(t, poissonFleet(func(asset int, _ float64) float64 { return plain.Either(asset == 7, 0.05, 0.01) }), constantRate)
	var risks []float64
	for _, a := range rows.AssetForecasts {
		risks = append(risks, a.ExpectedFailures.Value)
	}
	if worst := rows.AssetForecasts[slices.Index(risks, slices.Max(risks))]; worst.Asset != "7" || !strings.HasPrefix(note(rows, "frequent_failures"), "7 has failed") {
		t.Errorf("the riskiest is %s; notes %v", worst.Asset, rows.Notes)
	}
}

func TestAShiftInTheRateIsFlaggedAndFollowed(t *testing.T) {
	r, rows := advise(t, poissonFleet(func(_ int, day float64) float64 { return plain.Either(day > 800, 0.03, 0.01) }), constantRate)
	year, want := rows.Forecasts[2], 40*365*0.03
	if note(rows, "recent_failures") == "" || r.Evidence == strong || year.FailuresLow.Value > want || year.FailuresHigh.Value < want {
		t.Errorf("want about %g failures: %+v; notes %v", want, year, rows.Notes)
	}
}
