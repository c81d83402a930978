package standby

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/maths/twounit"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type moment struct {
	Time *float64 `yaml:"time" check:"nonnegative" help:"time at which to give the transient figures; both units are new at 0"`
}

type transient struct {
	Unreliability  float64  `yaml:"unreliability"`
	Outages        float64  `yaml:"outages"`
	Unavailability float64  `yaml:"unavailability"`
	UnitFailures   *float64 `yaml:"unit_failures"`
	UnitRepairs    *float64 `yaml:"unit_repairs"`
}

type pairOutput struct {
	MeanTimeToFailure float64    `yaml:"mean_time_to_failure" help:"mean time until the pair is first down"`
	OutageRate        float64    `yaml:"outage_rate" help:"long-run outages per time unit"`
	Unavailability    float64    `yaml:"unavailability" help:"long-run share of time down"`
	At                *transient `yaml:"at_time" help:"chance of an outage by the time, their expected number, and the chance of being down then"`
}

// follow adds the transient figures, if a time was given.
func (out *pairOutput) follow(m moment, p process, laws ...life.Distribution) (history, error) {
	if m.Time == nil {
		return history{}, nil
	}
	h, err := p.at(*m.Time, laws...)
	out.At = &transient{Unreliability: h.unreliability, Outages: h.outages, Unavailability: h.down}
	return h, err
}

type units struct {
	Life   catalog.Law `yaml:"life" check:"required" help:"life of the working unit"`
	Repair catalog.Law `yaml:"repair" check:"required" help:"time to repair it"`
}

type coldInput struct {
	Units  units  `yaml:",inline"`
	Moment moment `yaml:",inline"`
}

type coldOutput struct {
	Pair         pairOutput `yaml:",inline"`
	Caught       float64    `yaml:"outage_chance" help:"chance that a life ends before the other unit's repair"`
	Cycle        float64    `yaml:"cycle" help:"mean time from one unit starting work to the next"`
	Recovery     float64    `yaml:"first_recovery" help:"mean time until both units are first good again"`
	DownPerCycle float64    `yaml:"down_per_cycle" help:"mean down time in a cycle, counting those with none"`
	Outage       float64    `yaml:"mean_outage" help:"mean length of an outage"`
	RecoveryRate float64    `yaml:"recovery_rate" help:"long-run returns to two good units per time unit"`
	Shares       [3]float64 `yaml:"shares" help:"long-run share of time with 0, 1 and 2 units failed"`
}

func cold(in coldInput) (out coldOutput, err error) {
	unit, repair := in.Units.Life.Distribution, in.Units.Repair.Distribution
	if err := twounit.CheckMeans(unit, repair); err != nil {
		return out, err
	}
	o, mean := twounit.Compare(unit, repair), life.Mean(unit)
	cycle := mean + o.Down
	out = coldOutput{
		Pair:   pairOutput{MeanTimeToFailure: mean + mean/o.Caught, OutageRate: o.Caught / cycle, Unavailability: o.Down / cycle},
		Caught: o.Caught, Cycle: cycle, Recovery: mean + life.Mean(repair)/o.Cleared,
		DownPerCycle: o.Down, Outage: o.Down / o.Caught, RecoveryRate: o.Cleared / cycle,
		Shares: [3]float64{o.Spare / cycle, o.Both / cycle, o.Down / cycle},
	}
	h, err := out.Pair.follow(in.Moment, process{
		{exits: []exit{{1, true, event{unit, always}}}},
		{
			exits:   []exit{{1, true, event{unit, cdf(repair)}}, {1, false, event{repair, before(unit)}}},
			outages: []event{{unit, survival(repair)}},
			down:    product(cdf(unit), survival(repair)),
			busy:    product(survival(unit), survival(repair)),
		},
	}, unit, repair)
	if at := out.Pair.At; at != nil {
		at.UnitFailures, at.UnitRepairs = new(h.turns+h.down), new(max(h.turns-h.down-h.busy, 0))
	}
	return out, err
}

type parallelInput struct {
	Both   float64     `yaml:"rate_both" check:"required,positive" help:"total failure rate while no unit is failed"`
	One    float64     `yaml:"rate_alone" check:"required,positive" help:"total failure rate while one is in repair"`
	Repair catalog.Law `yaml:"repair" check:"required" help:"time to repair a unit"`
	Moment moment      `yaml:",inline"`
}

func parallel(in parallelInput) (out pairOutput, err error) {
	first, second, repair := life.Exponential{Rate: in.Both}, life.Exponential{Rate: in.One}, in.Repair.Distribution
	if err := twounit.CheckMeans(first, second, repair); err != nil {
		return out, err
	}
	o := twounit.Compare(second, repair)
	cycle := life.Mean(repair) + o.Cleared/in.Both
	out = pairOutput{MeanTimeToFailure: 1/in.One + 1/(in.Both*o.Caught), OutageRate: o.Caught / cycle, Unavailability: o.Down / cycle}
	_, err = out.follow(in.Moment, process{
		{exits: []exit{{1, true, event{first, always}}}},
		covered(second, repair, 1),
	}, first, second, repair)
	return out, err
}

// covered is a repair during which another unit works. It leads to stage 0 if that
// unit lasts, and otherwise to the stage given.
func covered(cover life.Exponential, repair life.Distribution, otherwise int) stage {
	return stage{
		exits:   []exit{{0, true, event{repair, survival(cover)}}, {otherwise, false, event{repair, cdf(cover)}}},
		outages: []event{{cover, survival(repair)}},
		down:    product(cdf(cover), survival(repair)),
	}
}

type priorityInput struct {
	Units   units   `yaml:",inline"`
	Failure float64 `yaml:"backup_failure_rate" check:"required,positive" help:"failure rate of the backup while it works"`
	Repair  float64 `yaml:"backup_repair_rate" check:"required,positive" help:"its repair rate while the main unit works"`
	Moment  moment  `yaml:",inline"`
}

func priority(in priorityInput) (out pairOutput, err error) {
	unit, repair := in.Units.Life.Distribution, in.Units.Repair.Distribution
	backup, mending := life.Exponential{Rate: in.Failure}, life.Exponential{Rate: in.Repair}
	if err := twounit.CheckMeans(unit, repair, backup, mending); err != nil {
		return out, err
	}
	cover, mend := twounit.Compare(backup, repair), twounit.Compare(unit, mending)
	// The odds that the backup is ready when the main unit fails.
	ready, unready := mend.Cleared, mend.Caught*cover.Caught
	whole := (ready + unready) * (life.Mean(unit) + life.Mean(repair))
	out = pairOutput{
		MeanTimeToFailure: 1/in.Failure + life.Mean(unit)/cover.Caught,
		OutageRate:        cover.Caught / whole,
		Unavailability:    (ready*cover.Down + unready*life.Mean(repair)) / whole,
	}
	const good, backedUp, exposed, failed = 0, 1, 2, 3
	tooSoon := event{unit, survival(mending)}
	_, err = out.follow(in.Moment, process{
		good:     {exits: []exit{{backedUp, true, event{unit, always}}}},
		backedUp: covered(backup, repair, exposed),
		exposed:  {exits: []exit{{backedUp, true, event{unit, cdf(mending)}}, {failed, false, tooSoon}}, outages: []event{tooSoon}},
		failed:   {exits: []exit{{exposed, false, event{repair, always}}}, down: survival(repair)},
	}, unit, repair, backup, mending)
	return out, err
}

type switchInput struct {
	Units       units   `yaml:",inline"`
	Failure     float64 `yaml:"switch_failure_rate" check:"required,nonnegative" help:"failure rate of the switch"`
	Repair      float64 `yaml:"switch_repair_rate" check:"required,positive" help:"repair rate of the switch"`
	Independent bool    `yaml:"independent_switch" help:"whether the switch may also be down when a repair ends an outage; by default, as in the source, it is good then"`
	Moment      moment  `yaml:",inline"`
}

func switched(in switchInput) (out pairOutput, err error) {
	unit, repair, mending := in.Units.Life.Distribution, in.Units.Repair.Distribution, life.Exponential{Rate: in.Repair}
	if err := twounit.CheckMeans(unit, repair, mending); err != nil {
		return out, err
	}
	settling := life.Exponential{Rate: in.Failure + in.Repair}
	bad := func(t float64) float64 { return in.Failure / settling.Rate * life.CDF(settling, t) }
	good := func(t float64) float64 { return (in.Repair + in.Failure*life.Survival(settling, t)) / settling.Rate }

	const start, working, waiting = 0, 1, 2
	stuckFirst, stuck, caught := event{unit, bad}, event{unit, product(bad, cdf(repair))}, event{unit, survival(repair)}
	exits := []exit{{working, true, event{unit, product(good, cdf(repair))}}, {waiting, false, stuck}}
	if in.Independent {
		exits = append(exits, exit{working, false, event{repair, product(good, before(unit))}}, exit{waiting, false, event{repair, product(bad, before(unit))}})
	} else {
		exits = append(exits, exit{working, false, event{repair, before(unit)}})
	}

	scales := twounit.ScalesOf(unit, repair, settling)
	chance := func(e event) float64 { return scales.Expect(e.law, e.chance, -1, math.Inf(1)) }
	mean, outage, down := life.Mean(unit), chance(caught)+chance(stuck), twounit.Compare(unit, repair).Down
	for _, e := range exits {
		if e.to == waiting {
			down += chance(e.event) / in.Repair
		}
	}
	out = pairOutput{MeanTimeToFailure: mean + mean*chance(event{unit, good})/outage, OutageRate: outage / (mean + down), Unavailability: down / (mean + down)}
	_, err = out.follow(in.Moment, process{
		start:   {exits: []exit{{working, true, event{unit, good}}, {waiting, false, stuckFirst}}, outages: []event{stuckFirst}},
		working: {exits: exits, outages: []event{caught, stuck}, down: product(cdf(unit), survival(repair))},
		waiting: {exits: []exit{{working, false, event{mending, always}}}, down: survival(mending)},
	}, unit, repair, mending, settling)
	return out, err
}

type jointInput struct {
	Rate1  float64 `yaml:"rate_1" check:"required,nonnegative" help:"rate of shocks to the first unit alone"`
	Rate2  float64 `yaml:"rate_2" check:"required,nonnegative" help:"rate of shocks to the second alone"`
	Common float64 `yaml:"common_rate" check:"required,nonnegative" help:"rate of shocks to both"`
	Time1  float64 `yaml:"time_1" check:"required,nonnegative" help:"time that the first must last"`
	Time2  float64 `yaml:"time_2" check:"required,nonnegative" help:"time that the second must last"`
}

type jointOutput struct {
	Survival float64 `yaml:"survival" help:"chance that each lasts its time"`
}

func joint(in jointInput) (jointOutput, error) {
	return jointOutput{math.Exp(-in.Rate1*in.Time1 - in.Rate2*in.Time2 - in.Common*max(in.Time1, in.Time2))}, nil
}
