package replacement

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
)

func TestAgeDecisions(t *testing.T) {
	never := math.Inf(1)
	for _, c := range []struct{ shape, scale, failure, age, cost float64 }{
		{0.8, 1000, 5, never, 0.00441305},
		{1, 1000, 5, never, 0.005},
		{2.5, 1000, 5, 493.047, 0.00346204},
		{2.5, 0.5, 10, 0.177287, 9.50109},
		{2.5, 1e-9, 5, 493.047e-12, 0.00346204e12},
		{2.5, 1e12, 5, 493.047e9, 0.00346204e-9},
	} {
		o := Age{Life: life.Weibull{Shape: c.shape, Scale: c.scale}, Preventive: 1, Failure: c.failure}.Best()
		testenv.Close(t, "age", o.Interval, c.age, 3e-6)
		testenv.Close(t, "cost", o.Cost, c.cost, 3e-6)
	}
}

type policy interface {
	Curve() Curve
	Best() Optimum
}

func drawLife(t *rapid.T, scale float64) life.Distribution {
	shape := rapid.Float64Range(0.6, 8).Draw(t, "shape")
	return rapid.SampledFrom([]life.Distribution{
		life.Weibull{Shape: shape, Scale: scale},
		life.Gamma{Shape: shape, Scale: scale / shape},
		life.Lognormal{Mu: math.Log(scale), Sigma: 1 / shape},
		lifelaw.Mixture{ // two waves of wear-out, so two local minima
			{Share: 0.2, Life: life.Weibull{Shape: 2 + shape, Scale: scale / 4}},
			{Share: 0.8, Life: life.Weibull{Shape: 2 + shape, Scale: scale}},
		},
	}).Draw(t, "life")
}

func TestNoIntervalBeatsTheBest(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		scale := math.Pow(10, rapid.Float64Range(-4, 6).Draw(t, "decade"))
		d, failure := drawLife(t, scale), math.Pow(10, rapid.Float64Range(-0.2, 3).Draw(t, "cost decade"))
		period := rapid.SampledFrom([]float64{0, scale / 12}).Draw(t, "period")
		for _, p := range []policy{
			Age{Life: d, Preventive: 1, Failure: failure, Period: period},
			Age{Life: d, Preventive: 1, Failure: failure, Period: scale / 40, Discount: 0.3 / scale},
			Block{Life: d, Preventive: 1, Failure: failure, Period: period, Quick: true},
			BlockIdle{Life: d, Preventive: 1, Downtime: failure / scale, Period: period},
			MinimalRepair{Life: d, Preventive: 1, Repair: failure, Period: period},
			RepairThenReplace{Life: d, Preventive: 1, Failure: failure, Repair: 0.5, RepairUntil: scale / 3},
			Ordering{Life: d, Lead: scale / 6, ExpeditedLead: scale / 12, Order: 1, ExpeditedOrder: 2, Downtime: 5 * failure / scale, Period: period},
		} {
			o, curve := p.Best(), p.Curve()
			if at := curve(o.Interval).Cost; math.Abs(at-o.Cost) > 1e-9*at {
				t.Fatalf("%#v: the best, %+v, costs %g", p, o, at)
			}
			if !math.IsInf(o.Interval, 1) && !(o.Cost < o.Never) {
				t.Fatalf("%#v: %+v is no better than doing nothing", p, o)
			}
			for _, interval := range numeric.Geometric(scale/1e4, 100*scale, 700) {
				if cost := curve(interval).Cost; !(cost >= o.Cost*(1-2e-7)) {
					t.Fatalf("%#v: %g costs %g, less than %+v", p, interval, cost, o)
				}
			}
		}
	})
}

func TestNothingIsPlannedWithoutWear(t *testing.T) {
	for _, d := range []life.Distribution{life.Exponential{Rate: 3}, life.Weibull{Shape: 1, Scale: 50}, life.Weibull{Shape: 0.6, Scale: 2}, lifelaw.Pareto{Shape: 3, Scale: 1}} {
		for _, p := range []policy{
			Age{Life: d, Preventive: 1, Failure: 1000},
			Age{Life: d, Preventive: 1, Failure: 1000, Discount: 0.1},
			RandomAge{Life: d, Preventive: 1, Failure: 1000},
			Block{Life: d, Preventive: 1, Failure: 1000},
			Block{Life: d, Preventive: 1, Failure: 1000, Quick: true},
			MinimalRepair{Life: d, Preventive: 1, Repair: 1000},
		} {
			if o := p.Best(); !math.IsInf(o.Interval, 1) || o.Cost != o.Never {
				t.Errorf("%#v: %+v", p, o)
			}
		}
	}
}

func TestShortPeriodsNearContinuousTime(t *testing.T) {
	d := life.Weibull{Shape: 2, Scale: 1}
	for _, period := range []float64{2e-3, 1e-4, 1e-9} {
		for _, pair := range [][2]policy{
			{Age{Life: d, Preventive: 1, Failure: 5, Discount: 0.1}, Age{Life: d, Preventive: 1, Failure: 5, Discount: 0.1, Period: period}},
			{Block{Life: d, Preventive: 1, Failure: 5}, Block{Life: d, Preventive: 1, Failure: 5, Period: period}},
			{MinimalRepair{Life: d, Preventive: 1, Repair: 5}, MinimalRepair{Life: d, Preventive: 1, Repair: 5, Period: period}},
		} {
			testenv.Close(t, "cost", pair[1].Best().Cost, pair[0].Best().Cost, period+1e-8)
		}
	}
}

func TestBestPairBeatsAGrid(t *testing.T) {
	p := RepairThenReplace{Life: life.Weibull{Shape: 2, Scale: 1}, Repair: 2, Failure: 5, Preventive: 4}
	until, o := p.BestPair()
	if !(0 < until && until < o.Interval) {
		t.Fatalf("t = %g with %+v", until, o)
	}
	for p.RepairUntil = 0; p.RepairUntil < 3; p.RepairUntil += 0.05 {
		for age := 0.05; age < 6; age += 0.05 {
			if cost := p.Curve()(age).Cost; cost < o.Cost*(1-1e-7) {
				t.Fatalf("(%g, %g) costs %g, less than %+v", p.RepairUntil, age, cost, o)
			}
		}
	}
}
