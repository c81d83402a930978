// Package delaytime holds Christer's (2002) delay-time models of inspection.
//
// A defect appears, can be seen for a while (its delay), and then causes a
// failure unless an inspection has found it. A [Plant] may carry many defects at
// once; a [Component] has one at most, and is renewed when it fails or the defect
// is found. All times are operating times in one unit.
//
// Each model gives the long-run [Rates] of a plan, the best plan, and a forecast from
// what is known of assets now. The best plan is that which makes a function of the
// rates least, such as their [Rates.Total] at some prices. With a field or an argument
// outside its range, the results are NaN. Package delayfit fits both models.
package delaytime

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Rates are long-run numbers of events for each time unit.
type Rates struct {
	// Finds are the defects found and put right at inspections, and Replacements
	// the parts renewed on reaching an age.
	Failures, Finds, Replacements, Inspections float64
}

// Prices are what each event takes, in money or in downtime. Preventive is for a
// find or a replacement.
type Prices struct{ Failure, Preventive, Inspection float64 }

// Total returns the money or downtime for each unit of operating time.
func (r Rates) Total(p Prices) float64 {
	return p.Failure*r.Failures + p.Preventive*(r.Finds+r.Replacements) + p.Inspection*r.Inspections
}

// Outlook is what one asset can expect from now to a horizon.
type Outlook struct {
	// Failures and Variance are the mean and variance of the number of failures,
	// and FailureProbability the chance of at least one.
	Failures, Variance, FailureProbability float64
	Finds, Replacements, Inspections       float64
}

// negligible is the share of a sum below which its remaining terms are dropped.
const negligible = 1e-11

const maxInspections = delaymath.MaxInspections

func unknownRates() Rates {
	nan := math.NaN()
	return Rates{nan, nan, nan, nan}
}

// unknownOutlooks returns a table of NaN, with a row for each asset.
func unknownOutlooks(assets, horizons int) [][]Outlook {
	nan, table := math.NaN(), make([][]Outlook, assets)
	for i := range table {
		table[i] = slices.Repeat([]Outlook{{nan, nan, nan, nan, nan, nan}}, horizons)
	}
	return table
}

// rising reports whether there are horizons, all finite, 0 or more and in order.
func rising(horizons []float64) bool {
	return len(horizons) > 0 && slices.IsSorted(horizons) && horizons[0] >= 0 && numeric.Finite(horizons[len(horizons)-1])
}

func isChance(x float64) bool { return x >= 0 && x <= 1 }
