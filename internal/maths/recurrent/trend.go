package recurrent

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/repair"
)

// Test is the result of a test. Both fields are NaN where it cannot be made.
type Test struct {
	Statistic float64
	// PValue is two-sided.
	PValue float64
}

// Trend holds tests of whether failures come faster or slower with age. Each unit
// is compared with itself, so units may differ in their rates. A failure that ends
// a watch is left out.
type Trend struct {
	// Laplace is standard normal for a homogeneous process, and positive where
	// failures come ever faster. A count stands at the middle of its period.
	Laplace Test
	// LewisRobinson is Laplace's statistic over the gaps' coefficient of variation.
	// It holds for any renewal process (Lewis and Robinson, 1974).
	LewisRobinson Test
	// Handbook is the χ² statistic of MIL-HDBK-189 (1981), with two degrees of
	// freedom for each exact failure. It is small where failures come ever faster.
	Handbook Test
}

// TestTrend tests some records for a trend.
func TestTrend(records []repair.Record) Trend {
	var shift, variance, chiSquare, freedom float64
	var gaps []float64
	for i := range records {
		r := &records[i]
		ages, middle, span := Watched(r), (r.Entry+r.End)/2, r.End-r.Entry
		for k := 1; k < len(ages); k++ {
			gaps = append(gaps, ages[k]-ages[k-1])
		}
		if len(ages) > 0 && ages[len(ages)-1] == r.End {
			ages = ages[:len(ages)-1]
		}
		for _, age := range ages {
			shift += age - middle
			chiSquare += 2 * math.Log(span/(age-r.Entry))
		}
		freedom += 2 * float64(len(ages))
		n, spread := float64(len(ages)), span*span/12
		for _, c := range r.Counts {
			n += float64(c.Failures)
			shift += float64(c.Failures) * ((c.Start+c.End)/2 - middle)
			width := c.End - c.Start
			spread -= width * width * width / (12 * span) // lost by grouping
		}
		if spread > 1e-12*span*span {
			variance += n * spread
		}
	}
	none := Test{math.NaN(), math.NaN()}
	t := Trend{none, none, none}
	if variance > 0 {
		t.Laplace = normalTest(shift / math.Sqrt(variance))
	}
	if len(gaps) >= 3 {
		if mean, deviation := stat.MeanStdDev(gaps, nil); deviation > 0 {
			t.LewisRobinson = normalTest(t.Laplace.Statistic * mean / deviation)
		}
	}
	if freedom > 0 {
		tail := numeric.ChiSquareTail(chiSquare, freedom)
		t.Handbook = Test{chiSquare, 2 * min(tail, 1-tail)}
	}
	return t
}

func normalTest(z float64) Test { return Test{z, 2 * numeric.NormalCDF(-math.Abs(z))} }
