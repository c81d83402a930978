package store

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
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

// BenchmarkPublishPostgres reports publishing as a multiple of a bare COPY: the
// same rows, made ready beforehand, sent by pgx to tables with no index.
func BenchmarkPublishPostgres(b *testing.B) {
	o, results := postgresStore(b), largeRun()
	s := open(b, o)
	conn, err := pgx.Connect(b.Context(), o.Location)
	must(b, err)
	defer conn.Close(b.Context())
	views, err := schema().named([]string{"asset_forecasts", "cost_curves"})
	must(b, err)
	ready := make([][][]any, len(views))
	for i, v := range views {
		execute(b, s, fmt.Sprintf("create table public.bare_%s (like %[1]s)", v.name))
		rows := batch{v, int64(1), v.in(results)}
		for row := range rows.rows.Len() {
			ready[i] = append(ready[i], rows.appendRow(nil, row))
		}
	}
	var bare, published time.Duration
	for b.Loop() {
		execute(b, s, "checkpoint")
		bare += timed(func() {
			for i, v := range views {
				_, err := conn.CopyFrom(b.Context(), pgx.Identifier{"bare_" + v.name}, append([]string{"run_id"}, v.columns()...), pgx.CopyFromRows(ready[i]))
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
