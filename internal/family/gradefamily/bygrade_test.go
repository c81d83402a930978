package gradefamily

import (
	"testing"

	"github.com/pitstop-reliability/pitstop/models/degradation"
)

func TestBestIntervalsCannotBeBettered(t *testing.T) {
	chain := degradation.Stepwise([]float64{0.3, 0.4, 0.5}, []float64{0.01, 0.05, 0.2, 1})
	process := degradation.NewProcess(chain)
	price := func(t degradation.Tally) float64 { return 20*t.Failures + 4*t.Preventive + 0.2*t.Inspections }
	policy := degradation.Policy{Limit: 3, Restart: true}
	policy.Intervals = bestIntervals(chain, policy, price)
	least := price(process.Rates(policy))
	for first := 0.1; first < 20; first *= 1.1 {
		for second := 0.1; second < 20; second *= 1.1 {
			other := degradation.Policy{Intervals: []float64{first, second}, Limit: 3, Restart: true}
			if cost := price(process.Rates(other)); cost < least*(1-1e-9) {
				t.Fatalf("%v costs %g, and %v only %g", policy.Intervals, least, other.Intervals, cost)
			}
		}
	}
}
