package empirical

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Ageing is the course of a hazard with age.
type Ageing string

// The courses.
const (
	Constant   Ageing = "constant" // the data show no change
	Increasing Ageing = "increasing"
	Decreasing Ageing = "decreasing"
	Bathtub    Ageing = "bathtub" // it falls, then rises
	Hump       Ageing = "hump"    // it rises, then falls
)

// Ageing classes the hazard by the cumulative total-time-on-test statistic (Barlow and
// Proschan, 1969), and returns the two-sided p-value of a constant one: NaN with under
// two failures. The hazard is called constant unless that is below 0.05. It is a bathtub
// or a hump where the early and late failures each show a clear trend, in opposite ways.
func (t *Table) Ageing() (Ageing, float64) {
	if t.failures < 2 {
		return Constant, math.NaN()
	}
	const plain = 2.3 // the normal score of a clear trend: about 1% on one side
	whole := trend(t.rows, 0, t.exposure)
	p := 2 * numeric.NormalCDF(-math.Abs(whole))
	for _, share := range [...]float64{0.15, 0.35, 0.6, 0.85} {
		split := int(share * float64(len(t.rows)))
		if split < 5 || split > len(t.rows)-5 {
			continue
		}
		at := t.rows[split].exposure
		switch early, late := trend(t.rows[:split+1], 0, at), trend(t.rows[split+1:], at, t.exposure); {
		case early < -plain && late > plain:
			return Bathtub, p
		case early > plain && late < -plain:
			return Hump, p
		}
	}
	switch {
	case !(p < 0.05):
		return Constant, p
	case whole > 0:
		return Increasing, p
	}
	return Decreasing, p
}

// trend returns a standard normal score of how late the failures come in a stretch of
// running time, over which a constant hazard spreads them evenly.
func trend(rows []riskRow, from, to float64) float64 {
	var sum, failures float64
	last := from
	for _, r := range rows { // tied failures share the running time since the last
		sum += r.failures*(last-from) + (r.failures+1)/2*(r.exposure-last)
		failures, last = failures+r.failures, r.exposure
	}
	if sum /= to - from; last == to { // the failure that ends the stretch says nothing
		sum, failures = sum-1, failures-1
	}
	return (sum - failures/2) / math.Sqrt(failures/12)
}
