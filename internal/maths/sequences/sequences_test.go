package sequences

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/models/hidden"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func TestTheOptimalScheduleCostsLeast(t *testing.T) {
	for _, d := range []life.Distribution{life.Weibull{Shape: 3, Scale: 1}, life.Exponential{Rate: 1}, life.Gamma{Shape: 4, Scale: 0.25}, life.Weibull{Shape: 0.8, Scale: 1}} {
		for _, ratio := range []float64{0.002, 0.05, 0.5} {
			s := hidden.Search{Life: d, TestCost: ratio, DowntimeCost: 1}
			best := s.BestSchedule()
			equalRisk, _ := MunfordShahani(s)
			for _, other := range []hidden.Schedule{KaioOsaki(s), equalRisk, NakagawaYasui(s, d.Quantile(1-1e-6), ratio/2), {best[0]}} {
				if s.Cost(other) < s.Cost(best)*(1-1e-7) {
					t.Errorf("%v at %g: the optimum costs %g, and %.3g… only %g", d, ratio, s.Cost(best), other[0], s.Cost(other))
				}
			}
		}
	}
}

func TestNakagawaYasuiWorksBackFromTheLastAge(t *testing.T) {
	ages := NakagawaYasui(hidden.Search{Life: life.Weibull{Shape: 2, Scale: 400}, TestCost: 20, DowntimeCost: 1}, 1200, 10)
	if len(ages) != 17 || ages[16] != 1200 || math.Abs(ages[15]-1165.273) > 5e-4 {
		t.Errorf("the ages are %v", ages)
	}
}
