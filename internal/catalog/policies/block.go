package policies

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/policyvariant"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/models/life"
	"github.com/pitstop-reliability/pitstop/models/replacement"
)

func block(in replacingIn) (Advice, error) {
	if in.Period == 0 && renewal.Stepped(in.Life.Distribution) {
		return Advice{}, errors.New("a life that mixes fixed times needs a period")
	}
	p := replacement.Block{Life: in.Life.Distribution, Preventive: in.Preventive, Failure: in.Failure, Period: in.Period}
	return advise(policyvariant.Lift(p.Curve()), p.Best(), in.Interval, in.Period)
}

type idleIn struct {
	Unit       `yaml:",inline"`
	Preventive float64 `yaml:"preventive_cost" check:"required,positive" help:"cost of a replacement"`
	Downtime   float64 `yaml:"downtime_cost" check:"required,positive" help:"cost of each time unit idle"`
	Failure    float64 `yaml:"failure_cost" check:"nonnegative" help:"whatever else a failure costs"`
	Clock      `yaml:",inline"`
}

func blockIdle(in idleIn) (Advice, error) {
	p := policyvariant.BlockIdle{Life: in.Life.Distribution, Preventive: in.Preventive, Downtime: in.Downtime, Failure: in.Failure, Period: in.Period}
	return advise(p.Curve(), p.Best(), in.Interval, in.Period)
}

type repairIn struct {
	Unit       `yaml:",inline"`
	Preventive float64 `yaml:"preventive_cost" check:"required,positive" help:"cost of a replacement"`
	Repair     float64 `yaml:"repair_cost" check:"required,positive" help:"cost of a repair, which leaves the unit as old as it was"`
	Clock      `yaml:",inline"`
}

func minimalRepair(in repairIn) (Advice, error) {
	p := replacement.MinimalRepair{Life: in.Life.Distribution, Preventive: in.Preventive, Repair: in.Repair, Period: in.Period}
	return advise(policyvariant.Lift(p.Curve()), p.Best(), in.Interval, in.Period)
}

type orderingIn struct {
	Unit           `yaml:",inline"`
	Lead           float64 `yaml:"lead_time" check:"required,positive" help:"time that a regular order takes"`
	ExpeditedLead  float64 `yaml:"expedited_lead_time" check:"required,nonnegative" help:"time that an order after a failure takes"`
	Order          float64 `yaml:"order_cost" check:"required,nonnegative" help:"cost of a regular order"`
	ExpeditedOrder float64 `yaml:"expedited_order_cost" check:"required,nonnegative" help:"cost of an order after a failure"`
	Downtime       float64 `yaml:"downtime_cost" check:"required,nonnegative" help:"cost of each time unit waiting"`
	Running        float64 `yaml:"running_cost" check:"nonnegative" help:"cost of each time unit working"`
	Salvage        float64 `yaml:"salvage_value" check:"nonnegative" help:"worth of each time unit of life left in a removed unit"`
	Failure        float64 `yaml:"failure_cost" check:"nonnegative" help:"whatever else a failure costs"`
	Clock          `yaml:",inline"`
}

type orderingOut struct {
	Advice `yaml:",inline"`
	AtOnce float64 `yaml:"at_once_cost_rate" help:"the cost rate of ordering as soon as a unit is fitted"`
}

func ordering(in orderingIn) (orderingOut, error) {
	switch {
	case !wholePeriods(in.Lead, in.Period) || !wholePeriods(in.ExpeditedLead, in.Period):
		return orderingOut{}, errors.New("the lead times must be whole numbers of periods")
	case in.Salvage > 0 && math.IsInf(life.Mean(in.Life.Distribution), 1):
		return orderingOut{}, errors.New("salvage_value needs a life with a finite mean")
	}
	p := policyvariant.Ordering{
		Life: in.Life.Distribution, Lead: in.Lead, ExpeditedLead: in.ExpeditedLead, Order: in.Order, ExpeditedOrder: in.ExpeditedOrder,
		Failure: in.Failure, Downtime: in.Downtime, Running: in.Running, Salvage: in.Salvage, Period: in.Period,
	}
	a, err := advise(p.Curve(), p.Best(), in.Interval, in.Period)
	return orderingOut{a, p.Curve()(0).Cost}, err
}
