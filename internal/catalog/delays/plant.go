package delays

import (
	"cmp"
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/christer"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Plant holds the inputs of every plant model.
type Plant struct {
	DefectRate float64 `yaml:"defect_rate" check:"required,positive" help:"defects arising in each time unit"`
	Defects    `yaml:",inline"`
	SurgeRate  float64 `yaml:"surge_rate" check:"nonnegative" help:"extra rate of defects just after an inspection"`
	SurgeScale float64 `yaml:"surge_scale" check:"positive" help:"time in which that falls by a factor e"`
	Stakes     `yaml:",inline"`
}

func (in *Plant) model() (delaytime.Plant, error) {
	if in.SurgeRate > 0 && in.SurgeScale == 0 {
		return delaytime.Plant{}, errors.New("surge_rate needs surge_scale")
	}
	return delaytime.Plant{DefectRate: in.DefectRate, SurgeRate: in.SurgeRate, SurgeScale: in.SurgeScale,
		Delay: in.Delay.Distribution, ZeroDelay: in.ZeroDelay, Detection: in.detection()}, nil
}

// stopping returns the rates when the plant stands still for inspections.
func (in *Plant) stopping(r delaytime.Rates) delaytime.Rates {
	return christer.WithStops(r, delaytime.Prices{Inspection: in.InspectionDowntime})
}

func (in *Plant) best(at func(interval float64) Priced, longest float64) Best {
	if !in.staked() {
		return unknownBest()
	}
	idle, typical := at(math.Inf(1)), min(in.Delay.Distribution.Quantile(0.5), longest)
	if !(typical > 0) || !numeric.Finite(50*typical) {
		return unknownBest()
	}
	interval, _ := numeric.BestInterval(func(t float64) float64 { return in.loss(at(t)) },
		numeric.Search{Lo: typical / 20, Hi: min(50*typical, longest), Never: in.loss(idle), PerDecade: 40})
	best := at(max(interval, 1e-4*typical))
	return Best{interval, best.CostRate, best.DowntimeRate, idle.CostRate}
}

type steadyInput struct {
	Plant            `yaml:",inline"`
	Interval         float64  `yaml:"interval" check:"positive" help:"an interval to evaluate"`
	Opportunistic    bool     `yaml:"opportunistic" help:"whether each failure is an inspection too; needs an exponential delay"`
	DemandInterval   float64  `yaml:"demand_interval" check:"positive" help:"time between the demands at which failures show"`
	FixChance        *float64 `yaml:"fix_chance" check:"positive,probability" help:"chance that a failure is then fixed for good; default 1"`
	RepairCostGrowth float64  `yaml:"repair_cost_growth" check:"nonnegative" help:"added to a find's cost by each time unit of the defect's age"`
}

// PlantPeriod is the steady state at one interval.
type PlantPeriod struct {
	BreakdownShare float64 `yaml:"breakdown_share" help:"share of defects that end as failures, at the interval given"`
	Failures       float64 `yaml:"failures_per_period" help:"failures from one inspection to the next"`
	Finds          float64 `yaml:"finds_per_period" help:"defects found in that time"`
	Priced         `yaml:",inline"`
}

type steadyOutput struct {
	PlantPeriod `yaml:",inline"`
	Best        `yaml:",inline"`
}

func steadyPlant(in steadyInput) (out steadyOutput, err error) {
	p, err := in.model()
	p.Opportunistic, p.DemandInterval, p.FixChance = in.Opportunistic, in.DemandInterval, *cmp.Or(in.FixChance, new(1.0))
	switch _, memoryless := p.Delay.(life.Exponential); {
	case err != nil:
		return out, err
	case p.Opportunistic && (!memoryless || p.SurgeRate > 0 || p.DemandInterval > 0):
		return out, errors.New("opportunistic needs an exponential delay, and neither surge_rate nor demand_interval")
	case p.FixChance < 1 && p.DemandInterval == 0:
		return out, errors.New("fix_chance needs demand_interval")
	case in.Interval == 0 && !in.staked():
		return out, errNoStakes
	}
	at := func(interval float64) Priced {
		r := in.stopping(p.Rates(interval))
		priced := in.price(r)
		if in.RepairCostGrowth > 0 && !math.IsInf(interval, 1) {
			priced.CostRate += in.RepairCostGrowth * r.Finds * christer.FoundAge(p, interval)
		}
		return priced
	}
	out.PlantPeriod = PlantPeriod{math.NaN(), math.NaN(), math.NaN(), unknownPrice()}
	if t := in.Interval; t > 0 {
		r := p.Rates(t)
		out.PlantPeriod = PlantPeriod{christer.BreakdownShare(p, t), r.Failures * t, r.Finds * t, at(t)}
	}
	out.Best = in.best(at, math.Inf(1))
	return out, nil
}

type fromNewInput struct {
	Plant        `yaml:",inline"`
	DefectGrowth float64 `yaml:"defect_growth" help:"the defect rate is defect_rate·exp(defect_growth·age); default 0"`
	Interval     float64 `yaml:"interval" check:"required,positive" help:"an interval to evaluate"`
	Horizon      float64 `yaml:"horizon" check:"required,positive" help:"the plant's life, stops for inspection included"`
}

type fromNewOutput struct {
	Failures []float64 `yaml:"failures_by_period" help:"failures expected in each whole period, up to the 1,000th"`
	Finds    []float64 `yaml:"finds_by_period" help:"defects found by the inspection that ends each"`
	Priced   `yaml:",inline"`
	Best     `yaml:",inline"`
}

func newPlant(in fromNewInput) (out fromNewOutput, err error) {
	p, err := in.model()
	if p.Growth = in.DefectGrowth; err != nil {
		return out, err
	}
	ends := make([]float64, int(min(numeric.Floor(in.Horizon/(in.Interval+in.InspectionDowntime)), 1000)))
	for i := range ends {
		ends[i] = float64(i+1) * in.Interval
	}
	var before delaytime.Outlook
	for _, o := range p.Forecast([]delaytime.PlantState{{Due: in.Interval}}, in.Interval, ends)[0] {
		out.Failures, out.Finds = append(out.Failures, o.Failures-before.Failures), append(out.Finds, o.Finds-before.Finds)
		before = o
	}
	at := func(interval float64) Priced {
		return in.price(in.stopping(christer.RatesFromNew(p, interval, in.Horizon/(1+in.InspectionDowntime/interval))))
	}
	out.Priced, out.Best = at(in.Interval), in.best(at, in.Horizon)
	return out, nil
}
