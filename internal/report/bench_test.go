package report_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/report"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/store"
)

// multiplied returns the rows of some cohorts many times over, under new names.
func multiplied(r *store.Results, times int) *store.Results {
	out := &store.Results{}
	from, to := reflect.ValueOf(r).Elem(), reflect.ValueOf(out).Elem()
	for view := range from.NumField() {
		for n := range times {
			for _, row := range from.Field(view).Seq2() {
				if cohort := row.FieldByName("Cohort"); cohort.IsValid() {
					rows := reflect.Append(to.Field(view), row)
					rows.Index(rows.Len() - 1).FieldByName("Cohort").SetString(fmt.Sprint(cohort, "/", n))
					to.Field(view).Set(rows)
				}
			}
		}
	}
	return out
}

// BenchmarkWrite shows that the time for a cohort does not grow with their number.
func BenchmarkWrite(b *testing.B) {
	dir, config := simulated(b, "--kind", "degradation,hidden,life,plant,repairable")
	succeed(b, "run", "--config", config)
	_, five, err := open(b, filepath.Join(dir, "pitstop.db")).Latest(b.Context())
	testenv.Must(b, err)
	for _, cohorts := range []int{500, 5000} {
		b.Run(fmt.Sprint(cohorts), func(b *testing.B) {
			s, out := newStore(b), filepath.Join(b.TempDir(), "report")
			publish(b, s, today, multiplied(five, cohorts/5))
			b.ReportAllocs()
			for b.Loop() {
				testenv.Must(b, report.Write(b.Context(), s, out, report.Options{}))
			}
			front, err := os.Stat(filepath.Join(out, report.FrontPage))
			testenv.Must(b, err)
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*cohorts), "ms/cohort")
			b.ReportMetric(float64(front.Size())/1e6, "MB/front-page")
		})
	}
}
