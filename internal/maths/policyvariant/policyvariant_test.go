package policyvariant

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifetest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

func (p QuickBlock) Best() replacement.Optimum { return best(p.Curve(), p.Life, p.Period) }

type policy interface {
	Curve() Curve
	Best() replacement.Optimum
}

func TestNoIntervalBeatsTheBest(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		scale := math.Pow(10, rapid.Float64Range(-4, 6).Draw(t, "decade"))
		d, failure := lifetest.AnyLife(t, scale), math.Pow(10, rapid.Float64Range(-0.2, 3).Draw(t, "cost decade"))
		period := rapid.SampledFrom([]float64{0, scale / 12}).Draw(t, "period")
		for _, p := range []policy{
			QuickBlock{Life: d, Preventive: 1, Failure: failure, Period: period},
			BlockIdle{Life: d, Preventive: 1, Downtime: failure / scale, Period: period},
			RepairThenReplace{Life: d, Preventive: 1, Failure: failure, Repair: 0.5, RepairUntil: scale / 3},
			Ordering{Life: d, Lead: scale / 6, ExpeditedLead: scale / 12, Order: 1, ExpeditedOrder: 2, Downtime: 5 * failure / scale, Period: period},
		} {
			o, curve := p.Best(), p.Curve()
			lifetest.NoneCheaper(t, p, func(x float64) float64 { return curve(x).Cost }, o.Interval, o.Cost, scale)
		}
	})
}

func TestNothingIsPlannedWithoutWear(t *testing.T) {
	for _, d := range []life.Distribution{life.Exponential{Rate: 3}, life.Weibull{Shape: 1, Scale: 50}, life.Weibull{Shape: 0.6, Scale: 2}, lifelaw.Pareto{Shape: 3, Scale: 1}} {
		for _, p := range []policy{
			RandomAge{Life: d, Preventive: 1, Failure: 1000},
			QuickBlock{Life: d, Preventive: 1, Failure: 1000},
		} {
			if o := p.Best(); !math.IsInf(o.Interval, 1) || o.Cost != o.Never {
				t.Errorf("%#v: %+v", p, o)
			}
		}
	}
}

func TestQuickBlockIsNearBlock(t *testing.T) {
	for _, period := range []float64{0, 0.001, 0.1} {
		p := replacement.Block{Life: life.Weibull{Shape: 2.5, Scale: 1}, Preventive: 1, Failure: 5, Period: period}
		quick, fine := QuickBlock(p).Curve(), p.Curve()
		for _, interval := range []float64{0.2, 1, 4, 30, math.Inf(1)} {
			testenv.Close(t, "cost", quick(interval).Cost, fine(interval).Cost, 0.005)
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
