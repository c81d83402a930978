package store

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// largeRun returns the two big views of a simulated run of 5,000 cohorts and
// 250,000 assets: 750,000 asset forecasts and 200,000 points of cost curves.
func largeRun() *Results {
	random := rand.New(rand.NewPCG(1, 2))
	x := func() Number { return Finite(random.Float64()) }
	r := &Results{AssetForecasts: make([]AssetForecast, 0, 750000)}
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

// BenchmarkPublishPostgres reports publishing as a multiple of a bare COPY of
// the same rows into tables with no index. x-pgx-copy sets it beside pgx's
// CopyFrom of values that are ready in memory, and x-raw-copy beside sending
// bytes that are already encoded, which is the server's work alone.
func BenchmarkPublishPostgres(b *testing.B) {
	o, results := postgresStore(b), largeRun()
	s := open(b, o)
	publish(b, s, results, 0)
	conn, err := pgx.Connect(b.Context(), o.Location)
	testenv.Must(b, err)
	defer conn.Close(b.Context())
	forecasts, curves := newBareCopy(b, s, conn, "asset_forecasts"), newBareCopy(b, s, conn, "cost_curves")
	timed := func(work ...func()) float64 {
		execute(b, s, "checkpoint")
		start := time.Now()
		for _, step := range work {
			step()
		}
		return float64(time.Since(start))
	}
	var values, raw, published float64
	for b.Loop() {
		values += timed(forecasts.values, curves.values)
		raw += timed(forecasts.raw, curves.raw)
		published += timed(func() { publish(b, s, results, 0) })
	}
	b.ReportMetric(published/float64(b.N), "ns/op")
	b.ReportMetric(published/values, "x-pgx-copy")
	b.ReportMetric(published/raw, "x-raw-copy")
}

// bareCopy holds two ways to copy a view's rows into a plain table.
type bareCopy struct{ values, raw func() }

func newBareCopy(b *testing.B, s *Store, conn *pgx.Conn, view string) bareCopy {
	ctx, table := b.Context(), "bare_"+view
	execute(b, s, fmt.Sprintf("create table public.%s (like %s)", table, view))
	var encoded bytes.Buffer
	_, err := conn.PgConn().CopyTo(ctx, &encoded, "copy (select * from pitstop."+view+") to stdout binary")
	testenv.Must(b, err)
	var columns []string
	var values [][]any
	testenv.Must(b, s.db.Query(ctx, "select * from "+view, func(rows database.Rows) error {
		for _, c := range rows.Columns {
			columns = append(columns, c.Name)
		}
		for row, err := range rows.All {
			testenv.Must(b, err)
			values = append(values, slices.Clone(row))
		}
		return nil
	}))
	return bareCopy{
		values: func() {
			_, err := conn.CopyFrom(ctx, pgx.Identifier{table}, columns, pgx.CopyFromRows(values))
			testenv.Must(b, err)
		},
		raw: func() {
			_, err := conn.PgConn().CopyFrom(ctx, bytes.NewReader(encoded.Bytes()), "copy "+table+" from stdin binary")
			testenv.Must(b, err)
		},
	}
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
		testenv.Must(b, err)
	}
}
