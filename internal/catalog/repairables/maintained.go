package repairables

import (
	"cmp"
	"errors"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/catalog/arrangements"
	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

type periodicMaintenanceInput struct {
	Life        catalog.Law `yaml:"life" check:"required" help:"life of one unit"`
	Units       int         `yaml:"units" check:"positive,max=100000" help:"units in parallel; default 1"`
	Interval    float64     `yaml:"interval" check:"required,positive" help:"age at which all are renewed, unless the system fails first"`
	Maintenance float64     `yaml:"maintenance_time" check:"nonnegative" help:"mean time that a planned renewal takes; default 0"`
	Repair      float64     `yaml:"repair_time" check:"nonnegative" help:"mean time that a renewal after failure takes; default 0"`
	Time        float64     `yaml:"time" check:"required,nonnegative" help:"operating time at which to give the reliability"`
}

type periodicMaintenanceOutput struct {
	Mean         float64 `yaml:"mean" help:"mean operating time to system failure"`
	Availability float64 `yaml:"availability" help:"long-run share of time up"`
	Reliability  float64 `yaml:"reliability" help:"chance of no system failure by the time"`
}

func periodicMaintenance(in periodicMaintenanceInput) (periodicMaintenanceOutput, error) {
	s := arrangements.Redundant{Need: 1, Units: cmp.Or(in.Units, 1), Life: in.Life.Distribution}
	up, end, cycles := s.LimitedMean(in.Interval), s.At(in.Interval), numeric.Floor(in.Time/in.Interval)
	return periodicMaintenanceOutput{
		Mean:         up / end.Fails,
		Availability: up / (up + end.Works*in.Maintenance + end.Fails*in.Repair),
		Reliability:  math.Pow(end.Works, cycles) * s.At(in.Time-cycles*in.Interval).Works,
	}, nil
}

type randomMaintenanceInput struct {
	Life        catalog.Law `yaml:"life" check:"required" help:"time to failure; the unit is new at time 0"`
	Rate        float64     `yaml:"maintenance_rate" check:"required,positive" help:"rate at which a planned renewal falls due"`
	Maintenance catalog.Law `yaml:"maintenance" help:"time that a planned renewal takes; only for the availability"`
	Repair      catalog.Law `yaml:"repair" help:"time that a renewal after failure takes; likewise"`
	Window      window      `yaml:",inline"`
}

type randomMaintenanceOutput struct {
	Failure       failureTime `yaml:",inline"`
	Failures      float64     `yaml:"failures" help:"failures expected by the time, if renewals take none"`
	Removals      float64     `yaml:"removals" help:"renewals of both kinds expected by then"`
	IntervalLimit float64     `yaml:"interval_reliability_limit" help:"long-run chance of no failure in a span, maintenance being put off until it ends"`
	Availability  *float64    `yaml:"availability" help:"long-run share of time up"`
	Up            *float64    `yaml:"up" help:"chance of being up at the time"`
}

func randomMaintenance(in randomMaintenanceInput) (out randomMaintenanceOutput, err error) {
	d, t := in.Life.Distribution, in.Window.Time
	if (in.Maintenance.Distribution == nil) != (in.Repair.Distribution == nil) {
		return out, errors.New("give both maintenance and repair, or neither")
	}
	// State 1 is a life that began with a failure.
	running := race{timer: d, then: 1, jumps: []jump{{0, in.Rate}}}
	instant := process{running, running}
	if out.Failure, err = instant.failure(mission{&t}); err != nil {
		return out, err
	}
	out.Failures = instant.entered(1, t)
	out.Removals = out.Failures + instant.entered(0, t) - 1
	if lasts := life.Survival(d, in.Window.Span); lasts > 0 {
		later := race{timer: life.Residual{Of: d, Age: in.Window.Span}, jumps: running.jumps}
		out.IntervalLimit = lasts * later.stay().mean / running.stay().mean
	}
	if in.Repair.Distribution == nil {
		return out, nil
	}
	timed := process{{timer: d, then: 1, jumps: []jump{{2, in.Rate}}}, {timer: in.Repair.Distribution}, {timer: in.Maintenance.Distribution}}
	steady, err := timed.embedded().steady()
	if err != nil {
		return out, err
	}
	out.Availability, out.Up = &steady[0], new(timed.stays(window{Time: t}))
	return out, nil
}

type pairPeriodicInspectionInput struct {
	Rates    rates   `yaml:",inline"`
	Interval float64 `yaml:"interval" check:"required,positive" help:"time between inspections, by the calendar"`
	Time     float64 `yaml:"time" check:"required,nonnegative" help:"time at which to give the reliability"`
}

type pairPeriodicInspectionOutput struct {
	Mean        float64 `yaml:"mean" help:"mean time until both units are down"`
	Reliability float64 `yaml:"reliability" help:"chance that this has not happened by the time"`
}

// The states of an inspected pair.
const (
	bothGood = iota
	oneHidden
	oneInRepair
	bothDown
)

// inspected returns the chain from one inspection to the next, and the time up in
// each of its steps.
func inspected(c *markov.Chain, interval float64, up markov.Set) (*markov.Discrete, []float64, error) {
	var steps []markov.Transition
	uptime := make([]float64, c.States())
	for from := range c.States() {
		m, err := c.At(c.Start(from), interval)
		if err != nil {
			return nil, nil, err
		}
		uptime[from] = up.Sum(m.Spent)
		for state, found := range [...]int{bothGood, oneInRepair, oneInRepair, bothDown} {
			steps = append(steps, markov.Transition{From: from, To: found, Rate: m.At[state]})
		}
	}
	rounds, err := markov.NewDiscrete(c.States(), steps)
	return rounds, uptime, err
}

func pairPeriodicInspection(in pairPeriodicInspectionInput) (out pairPeriodicInspectionOutput, err error) {
	fail, up := in.Rates.Failure, markov.Set{true, true, true, false}
	c, err := markov.FromMatrix([][]float64{{0, 2 * fail, 0, 0}, {0, 0, 0, fail}, {in.Rates.Repair, 0, 0, fail}, {0, 0, 0, 0}})
	if err != nil {
		return out, err
	}
	rounds, uptime, err := inspected(c, in.Interval, up)
	if err != nil {
		return out, err
	}
	means, err := rounds.Reward(uptime, up.Not())
	if err != nil {
		return out, err
	}
	whole := numeric.Floor(in.Time / in.Interval)
	m, err := rounds.After(c.Start(bothGood), int(min(whole, 1e9)))
	if err == nil {
		m, err = c.At(m.At, max(in.Time-whole*in.Interval, 0))
	}
	if err != nil {
		return out, err
	}
	return pairPeriodicInspectionOutput{means[bothGood], up.Sum(m.At)}, nil
}

type onOffInput struct {
	Rates     rates   `yaml:",inline"`
	RepairOff float64 `yaml:"repair_rate_off" check:"required,nonnegative" help:"repair rate while off duty, when nothing fails"`
	On        float64 `yaml:"time_on" check:"required,positive" help:"length of a spell of duty"`
	Off       float64 `yaml:"time_off" check:"required,nonnegative" help:"length of a rest"`
}

type onOffOutput struct {
	Ready        float64 `yaml:"ready" help:"long-run chance of being up as duty starts"`
	Reliability  float64 `yaml:"interval_reliability" help:"chance of staying up all through it"`
	Availability float64 `yaml:"interval_availability" help:"expected share of it spent up"`
}

func onOffCycle(in onOffInput) (onOffOutput, error) {
	down, up, err := in.Rates.follow(in.On)
	if err != nil {
		return onOffOutput{}, err
	}
	// The chances of changing state from one start of duty to the next.
	lost := up.At[0] * math.Exp(-in.RepairOff*in.Off)
	regained := down.At[1] - down.At[0]*math.Expm1(-in.RepairOff*in.Off)
	ready, unready := regained/(lost+regained), lost/(lost+regained)
	return onOffOutput{ready, ready * math.Exp(-in.Rates.Failure*in.On), (ready*up.Spent[1] + unready*down.Spent[1]) / in.On}, nil
}
