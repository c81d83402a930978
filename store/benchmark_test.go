package store

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// largeRun returns the two big views of a simulated run of 5,000 cohorts and
// 250,000 assets: 750,000 asset forecasts and 200,000 points of cost curves.
func largeRun() *Results {
	random := rand.New(rand.NewPCG(1, 2))
	x := func() Number { return Finite(random.Float64()) }
	r := &Results{}
	for c := range 5000 {
		cohort := fmt.Sprintf("class%04d/seal", c)
		for a := range 50 {
			asset := fmt.Sprintf("A%04d-%02d", c, a)
			for _, horizon := range []float64{30, 90, 365} {
				r.AssetForecasts = append(r.AssetForecasts, AssetForecast{Cohort: cohort, Asset: asset, Age: x(), Horizon: Finite(horizon),
					FailureProbability: x(), ExpectedFailures: x(), NextDue: day.AddDate(0, 0, a), DueIn: x(), RemainingLife: x()})
			}
		}
		for range 40 {
			r.CostCurves = append(r.CostCurves, CostPoint{Cohort: cohort, Policy: "inspection", IntervalLength: x(),
				CostRate: x(), CostRateLow: x(), CostRateHigh: x(), FailureRate: x()})
		}
	}
	return r
}

func timed(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}

// BenchmarkPublishPostgres reports publishing as a multiple of the barest COPY:
// the same rows, already in binary form, into tables with no index.
func BenchmarkPublishPostgres(b *testing.B) {
	o, results := postgresStore(b), largeRun()
	s := open(b, o)
	publish(b, s, results, 0)
	conn, err := pgconn.Connect(b.Context(), o.Location)
	must(b, err)
	defer conn.Close(b.Context())
	ready := map[string]*bytes.Buffer{"asset_forecasts": {}, "cost_curves": {}}
	for view, data := range ready {
		execute(b, s, fmt.Sprintf("create table public.bare_%s (like %[1]s)", view))
		_, err := conn.CopyTo(b.Context(), data, "copy (select * from pitstop."+view+") to stdout binary")
		must(b, err)
	}
	var bare, published time.Duration
	for b.Loop() {
		execute(b, s, "checkpoint")
		bare += timed(func() {
			for view, data := range ready {
				_, err := conn.CopyFrom(b.Context(), bytes.NewReader(data.Bytes()), "copy bare_"+view+" from stdin binary")
				must(b, err)
			}
		})
		execute(b, s, "checkpoint")
		published += timed(func() { publish(b, s, results, 0) })
	}
	b.ReportMetric(float64(published.Nanoseconds())/float64(b.N), "ns/op")
	b.ReportMetric(published.Seconds()/bare.Seconds(), "x-bare-copy")
}

func BenchmarkPublishSQLite(b *testing.B) {
	s, results := open(b, sqliteStore(b)), largeRun()
	for b.Loop() {
		publish(b, s, results, 0)
	}
}

func BenchmarkLatestSQLite(b *testing.B) {
	s := open(b, sqliteStore(b))
	publish(b, s, largeRun(), 0)
	for b.Loop() {
		_, _, err := s.Latest(b.Context())
		must(b, err)
	}
}
