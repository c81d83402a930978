package replacement

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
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

func TestNoIntervalBeatsTheBest(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		scale := math.Pow(10, rapid.Float64Range(-4, 6).Draw(t, "decade"))
		d, failure := lifetest.AnyLife(t, scale), math.Pow(10, rapid.Float64Range(-0.2, 3).Draw(t, "cost decade"))
		period := rapid.SampledFrom([]float64{0, scale / 12}).Draw(t, "period")
		for _, p := range []policy{
			Age{Life: d, Preventive: 1, Failure: failure, Period: period},
			Age{Life: d, Preventive: 1, Failure: failure, Period: scale / 40, Discount: 0.3 / scale},
			MinimalRepair{Life: d, Preventive: 1, Repair: failure, Period: period},
		} {
			o, curve := p.Best(), p.Curve()
			lifetest.NoneCheaper(t, p, func(x float64) float64 { return curve(x).Cost }, o.Interval, o.Cost, scale)
		}
	})
}

func TestNothingIsPlannedWithoutWear(t *testing.T) {
	for _, d := range []life.Distribution{life.Exponential{Rate: 3}, life.Weibull{Shape: 1, Scale: 50}, life.Weibull{Shape: 0.6, Scale: 2}, lifelaw.Pareto{Shape: 3, Scale: 1}} {
		for _, p := range []policy{
			Age{Life: d, Preventive: 1, Failure: 1000},
			Age{Life: d, Preventive: 1, Failure: 1000, Discount: 0.1},
			Block{Life: d, Preventive: 1, Failure: 1000},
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

func TestBlockOfTwoStageLives(t *testing.T) {
	curve := Block{Life: life.Gamma{Shape: 2, Scale: 1}, Preventive: 1, Failure: 10}.Curve()
	for _, interval := range []float64{0.1, 1, 7} {
		failures := interval/2 + math.Expm1(-2*interval)/4
		testenv.Close(t, "cost", curve(interval).Cost, (10*failures+1)/interval, 1e-6)
	}
}

// With H = (t/scale)², the best interval is scale·√(Preventive/Repair).
func TestMinimalRepairOfARisingHazard(t *testing.T) {
	o := MinimalRepair{Life: life.Weibull{Shape: 2, Scale: 100}, Preventive: 9, Repair: 4}.Best()
	testenv.Close(t, "interval", o.Interval, 150, 1e-6)
	testenv.Close(t, "cost", o.Cost, 0.12, 1e-9)
}

func TestOutOfRangeIsNaN(t *testing.T) {
	d := life.Weibull{Shape: 2, Scale: 1}
	for _, p := range []policy{
		Age{}, Block{}, MinimalRepair{},
		Age{Life: d, Preventive: -1, Failure: 5}, Age{Life: d, Preventive: 1, Failure: 5, Discount: -0.1},
		Block{Life: d, Preventive: 1, Failure: 5, Period: -1}, MinimalRepair{Life: d, Preventive: 1, Repair: -5},
	} {
		if o, cost := p.Best(), p.Curve()(1).Cost; !math.IsNaN(o.Interval) || !math.IsNaN(o.Cost) || !math.IsNaN(cost) {
			t.Errorf("%#v: %+v, and a cost of %g", p, o, cost)
		}
	}
	if cost := (Block{Life: d, Preventive: 1, Failure: 5}).Curve()(-1).Cost; !math.IsNaN(cost) {
		t.Errorf("a negative interval costs %g", cost)
	}
}
