package repairables

import (
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/lifelaw"
	"github.com/pitstop-reliability/pitstop/internal/maths/twounit"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type repairLaw struct {
	Law catalog.Law `yaml:"repair" check:"required" help:"time that a repair takes"`
}

// until returns the state in which a repair, which leads back to state 0, races the
// failure of the unit that is left.
func (r repairLaw) until(failed int, rate float64) race {
	return race{timer: r.Law.Distribution, jumps: []jump{{failed, rate}}}
}

type twoUnitGeneralInput struct {
	Both    float64   `yaml:"rate_both" check:"required,positive" help:"total failure rate with both units good"`
	Alone   float64   `yaml:"rate_alone" check:"required,positive" help:"failure rate with one"`
	Repair  repairLaw `yaml:",inline"`
	Mission mission   `yaml:",inline"`
}

type twoUnitGeneralOutput struct {
	Failure failureTime `yaml:",inline"`
	Steady  [3]float64  `yaml:"steady" help:"long-run share of time with 0, 1 and 2 good units"`
}

func twoUnitGeneral(in twoUnitGeneralInput) (twoUnitGeneralOutput, error) {
	repairing := in.Repair.until(2, in.Alone)
	failure, err := process{{jumps: []jump{{1, in.Both}}}, repairing, {}}.failure(in.Mission)
	// The process starts afresh as each repair begins. These are times in one such cycle.
	s, repair := repairing.stay(), repairing.timer
	none := repairing.integrate(func(t float64) float64 { return -math.Expm1(-in.Alone*t) * life.Survival(repair, t) })
	both := s.exits[1].chance / in.Both
	cycle := life.Mean(repair) + both
	return twoUnitGeneralOutput{failure, [3]float64{none / cycle, s.mean / cycle, both / cycle}}, err
}

type twoUnitDissimilarInput struct {
	Rate1   float64     `yaml:"rate_1" check:"required,positive" help:"failure rate of the first unit"`
	Rate2   float64     `yaml:"rate_2" check:"required,positive" help:"failure rate of the second"`
	Repair1 catalog.Law `yaml:"repair_1" check:"required" help:"repair time of the first unit"`
	Repair2 catalog.Law `yaml:"repair_2" check:"required" help:"repair time of the second"`
	Mission mission     `yaml:",inline"`
}

func twoUnitDissimilar(in twoUnitDissimilarInput) (failureTime, error) {
	return process{
		{jumps: []jump{{1, in.Rate1}, {2, in.Rate2}}},
		repairLaw{in.Repair1}.until(3, in.Rate2),
		repairLaw{in.Repair2}.until(3, in.Rate1),
		{},
	}.failure(in.Mission)
}

type standbyChangeoverInput struct {
	Rate    float64   `yaml:"failure_rate" check:"required,positive" help:"failure rate of the unit at work"`
	Switch  float64   `yaml:"switch_failure" check:"required,probability" help:"chance that a changeover fails"`
	Repair  repairLaw `yaml:",inline"`
	Mission mission   `yaml:",inline"`
}

func standbyChangeover(in standbyChangeoverInput) (failureTime, error) {
	return process{
		{jumps: []jump{{1, in.Rate * (1 - in.Switch)}, {2, in.Rate * in.Switch}}},
		in.Repair.until(2, in.Rate),
		{},
	}.failure(in.Mission)
}

type pairRandomInspectionInput struct {
	Rate       float64   `yaml:"failure_rate" check:"required,positive" help:"failure rate of each unit"`
	Inspection float64   `yaml:"inspection_rate" check:"required,nonnegative" help:"rate of inspections"`
	Repair     repairLaw `yaml:",inline"`
	Mission    mission   `yaml:",inline"`
}

func pairRandomInspection(in pairRandomInspectionInput) (failureTime, error) {
	return process{
		{jumps: []jump{{1, 2 * in.Rate}}},
		{jumps: []jump{{2, in.Inspection}, {3, in.Rate}}},
		in.Repair.until(3, in.Rate),
		{},
	}.failure(in.Mission)
}

type standbyMeanLifeInput struct {
	Life   catalog.Law `yaml:"life" check:"required" help:"life of a unit at work"`
	Repair repairLaw   `yaml:",inline"`
}

type standbyMeanLifeOutput struct {
	Chance float64 `yaml:"fails_first" help:"chance that a life is shorter than a repair"`
	Mean   float64 `yaml:"mean" help:"mean time to system failure"`
}

func standbyMeanLife(in standbyMeanLifeInput) (standbyMeanLifeOutput, error) {
	d := in.Life.Distribution
	p := twounit.Compare(d, in.Repair.Law.Distribution).Caught
	return standbyMeanLifeOutput{p, life.Mean(d) * (1 + 1/p)}, nil
}

type seriesRepairInput struct {
	Rates   []float64     `yaml:"failure_rates" check:"required,positive" help:"failure rate of each unit"`
	Repairs []catalog.Law `yaml:"repairs" check:"required" help:"repair time of each unit"`
	Time    *float64      `yaml:"time" check:"nonnegative" help:"time at which to give the chance of being up"`
}

type seriesRepairOutput struct {
	Availability float64   `yaml:"availability" help:"long-run share of time up"`
	Down         []float64 `yaml:"down" help:"long-run share of time down for each unit"`
	Up           *float64  `yaml:"up" help:"chance of being up at the time, having started up"`
}

func seriesRepair(in seriesRepairInput) (out seriesRepairOutput, err error) {
	switch n := len(in.Rates); {
	case n != len(in.Repairs) || n == 0:
		return out, errors.New("failure_rates and repairs must each have an entry for every unit")
	case n > 100 && in.Time != nil:
		return out, errors.New("time may be given for at most 100 units")
	}
	p := process{{}}
	for i, rate := range in.Rates {
		p[0].jumps = append(p[0].jumps, jump{i + 1, rate})
		p = append(p, race{timer: in.Repairs[i].Distribution})
	}
	steady, err := p.embedded().steady()
	if err != nil {
		return out, err
	}
	if out.Availability, out.Down = steady[0], steady[1:]; in.Time != nil {
		out.Up = new(p.stays(window{Time: *in.Time}))
	}
	return out, nil
}

type closeEventsInput struct {
	Rate float64 `yaml:"rate" check:"required,positive" help:"rate of the events"`
	Gap  float64 `yaml:"gap" check:"required,positive" help:"two events are close if less than this apart"`
}

func closeEvents(in closeEventsInput) (failureTime, error) {
	return process{
		{jumps: []jump{{1, in.Rate}}},
		{timer: lifelaw.Uniform{Low: in.Gap, High: in.Gap}, jumps: []jump{{2, in.Rate}}},
		{},
	}.failure(mission{})
}

type alternatingInput struct {
	Life   catalog.Law `yaml:"life" check:"required" help:"time to failure; the unit is new at time 0"`
	Wait   catalog.Law `yaml:"wait" help:"time before a repair begins; default none"`
	Repair repairLaw   `yaml:",inline"`
	Window window      `yaml:",inline"`
}

type alternatingOutput struct {
	Up            float64 `yaml:"up" help:"chance of being up at the time"`
	Failures      float64 `yaml:"failures" help:"failures expected by then"`
	Interval      float64 `yaml:"interval_reliability" help:"chance of being up all through the span"`
	Availability  float64 `yaml:"availability" help:"long-run share of time up"`
	IntervalLimit float64 `yaml:"interval_reliability_limit" help:"long-run chance of being up all through a span"`
}

func alternatingRenewal(in alternatingInput) (alternatingOutput, error) {
	d, w := in.Life.Distribution, in.Window
	p := process{{timer: d, then: 1}}
	if in.Wait.Distribution != nil {
		p = append(p, race{timer: in.Wait.Distribution, then: 2})
	}
	p = append(p, race{timer: in.Repair.Law.Distribution})
	steady, err := p.embedded().steady()
	if err != nil {
		return alternatingOutput{}, err
	}
	return alternatingOutput{
		p.stays(window{Time: w.Time}), p.entered(1, w.Time), p.stays(w),
		steady[0], steady[0] * (1 - d.LimitedMean(w.Span)/life.Mean(d)),
	}, nil
}
