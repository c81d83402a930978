package repairables

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// staffing limits how many units work, and how many are repaired, at once.
type staffing struct {
	Active int `yaml:"active" check:"positive" help:"most units at work at once, the others being spares; default all"`
	Crews  int `yaml:"crews" check:"positive" help:"most repairs at once; default one for each unit"`
}

// busy returns the units at work and under repair when some of n are good.
func (s staffing) busy(good, n int) (working, repairing float64) {
	return float64(min(good, cmp.Or(s.Active, n))), float64(min(n-good, cmp.Or(s.Crews, n)))
}

// machines is like units with spares and crews. A state is the number that are good.
type machines struct {
	Units    int      `yaml:"units" check:"required,positive" help:"units in all"`
	Need     int      `yaml:"need" check:"positive" help:"good units that the system needs; default 1"`
	Staffing staffing `yaml:",inline"`
	Rates    rates    `yaml:",inline"`
	Standby  float64  `yaml:"standby_failure_rate" check:"nonnegative" help:"failure rate of a spare; default 0"`
}

func (m machines) chain() (c *markov.Chain, down markov.Set, err error) {
	if m.Need > m.Units {
		return nil, nil, fmt.Errorf("need is %d, but there are only %d units", m.Need, m.Units)
	}
	if err := markov.CheckSize(min(m.Units, markov.MaxStates)+1, 0); err != nil {
		return nil, nil, err
	}
	var all []markov.Transition
	for good := range m.Units + 1 {
		working, repairing := m.Staffing.busy(good, m.Units)
		all = append(all,
			markov.Transition{From: good, To: max(good-1, 0), Rate: working*m.Rates.Failure + (float64(good)-working)*m.Standby},
			markov.Transition{From: good, To: min(good+1, m.Units), Rate: repairing * m.Rates.Repair})
	}
	if c, err = markov.New(m.Units+1, all); err != nil {
		return nil, nil, err
	}
	return c, c.Where(func(good int) bool { return good < max(m.Need, 1) }), nil
}

type machineRepairOutput struct {
	Steady         []float64 `yaml:"steady" help:"share of time with 0, 1, 2, … good units"`
	Availability   float64   `yaml:"availability" help:"share of time that the system is up"`
	Unavailability float64   `yaml:"unavailability" help:"share that it is down, accurate even when tiny"`
	MeanUp         float64   `yaml:"mean_up" help:"mean length of a spell up"`
	MeanDown       float64   `yaml:"mean_down" help:"mean length of an outage"`
	ResidualUp     float64   `yaml:"residual_up" help:"mean time to failure from a random moment at which it is up"`
}

func machineRepair(in machines) (out machineRepairOutput, err error) {
	c, down, err := in.chain()
	if err != nil {
		return out, err
	}
	p, err := c.Steady()
	if err != nil {
		return out, err
	}
	up, lost, outages := down.Not().Sum(p), down.Sum(p), c.Flow(p, down)
	passage, err := c.Passage(p, down)
	return machineRepairOutput{p, up, lost, up / outages, lost / outages, passage.Mean / up}, err
}

type beginning struct {
	Start *int `yaml:"start" check:"nonnegative" help:"good units at time 0; default all"`
}

func (b beginning) law(c *markov.Chain) ([]float64, error) {
	units := c.States() - 1
	good := *cmp.Or(b.Start, &units)
	if good > units {
		return nil, fmt.Errorf("start is %d, but there are only %d units", good, units)
	}
	return c.Start(good), nil
}

type firstPassageInput struct {
	Machines  machines  `yaml:",inline"`
	Beginning beginning `yaml:",inline"`
	Mission   mission   `yaml:",inline"`
}

func firstPassage(in firstPassageInput) (failureTime, error) {
	c, down, err := in.Machines.chain()
	if err != nil {
		return failureTime{}, err
	}
	start, err := in.Beginning.law(c)
	if err != nil {
		return failureTime{}, err
	}
	return in.Mission.ofChain(c, start, down)
}

func (m mission) ofChain(c *markov.Chain, start []float64, down markov.Set) (failureTime, error) {
	l, err := c.Lifetime(start, down, *cmp.Or(m.Time, new(float64)))
	out := failureTime{Mean: l.Mean, Variance: l.Variance}
	if m.Time != nil {
		out.Reliability, out.Unreliability = &l.Survived, &l.Arrived
	}
	return out, err
}

type independentUnitsInput struct {
	Units     int       `yaml:"units" check:"required,positive" help:"units in all"`
	Beginning beginning `yaml:",inline"`
	Rates     rates     `yaml:",inline"`
	Time      float64   `yaml:"time" check:"required,nonnegative" help:"time since the start"`
}

type independentUnitsOutput struct {
	Good []float64 `yaml:"good" help:"chance that 0, 1, 2, … units are good at the time"`
}

func independentUnits(in independentUnitsInput) (out independentUnitsOutput, err error) {
	c, _, err := machines{Units: in.Units, Rates: in.Rates}.chain()
	if err != nil {
		return out, err
	}
	start, err := in.Beginning.law(c)
	if err != nil {
		return out, err
	}
	m, err := c.At(start, in.Time)
	return independentUnitsOutput{m.At}, err
}

// follow returns one unit at a time, from a down start and from an up start. State
// 1 is up.
func (r rates) follow(t float64) (fromDown, fromUp markov.Moment, err error) {
	c, _, err := machines{Units: 1, Rates: r}.chain()
	if err == nil {
		fromDown, err = c.At(c.Start(0), t)
	}
	if err == nil {
		fromUp, err = c.At(c.Start(1), t)
	}
	return fromDown, fromUp, err
}

type oneUnitInput struct {
	Rates  rates  `yaml:",inline"`
	Window window `yaml:",inline"`
}

type oneUnitOutput struct {
	Availability float64 `yaml:"availability" help:"long-run share of time up"`
	UpFromUp     float64 `yaml:"up_from_up" help:"chance of being up at the time, having started up"`
	UpFromDown   float64 `yaml:"up_from_down" help:"the same, having started down"`
	MeanFromUp   float64 `yaml:"share_from_up" help:"expected share of the time so far spent up, having started up"`
	MeanFromDown float64 `yaml:"share_from_down" help:"the same, having started down"`
	Interval     float64 `yaml:"interval_reliability" help:"chance of being up all through the span, having started up"`
}

func oneUnit(in oneUnitInput) (oneUnitOutput, error) {
	r, t := in.Rates, in.Window.Time
	down, up, err := r.follow(t)
	if err != nil {
		return oneUnitOutput{}, err
	}
	out := oneUnitOutput{r.Repair / (r.Failure + r.Repair), up.At[1], down.At[1], 1, 0, up.At[1] * math.Exp(-r.Failure*in.Window.Span)}
	if t > 0 {
		out.MeanFromUp, out.MeanFromDown = up.Spent[1]/t, down.Spent[1]/t
	}
	return out, nil
}

type totalDowntimeInput struct {
	MeanUp   float64 `yaml:"mean_up" check:"required,positive" help:"mean time to failure"`
	SDUp     float64 `yaml:"sd_up" check:"required,nonnegative" help:"its standard deviation"`
	MeanDown float64 `yaml:"mean_down" check:"required,positive" help:"mean repair time"`
	SDDown   float64 `yaml:"sd_down" check:"required,nonnegative" help:"its standard deviation"`
	Time     float64 `yaml:"time" check:"required,positive" help:"length of the period"`
	Limit    float64 `yaml:"limit" check:"required,nonnegative" help:"downtime allowed in it"`
}

type totalDowntimeOutput struct {
	Mean     float64  `yaml:"mean" help:"mean downtime, for a period of many cycles"`
	Variance float64  `yaml:"variance" help:"its variance, likewise"`
	Normal   float64  `yaml:"exceeds_normal" help:"chance of exceeding the limit, by the normal approximation"`
	Exact    *float64 `yaml:"exceeds_exponential" help:"the exact chance for exponential laws from an up start; given when each deviation equals its mean"`
}

func totalDowntime(in totalDowntimeInput) (out totalDowntimeOutput, err error) {
	cycle := in.MeanUp + in.MeanDown
	spread := math.Hypot(in.MeanDown*in.SDUp, in.MeanUp*in.SDDown) / cycle
	out.Mean, out.Variance = in.Time*in.MeanDown/cycle, spread*spread*in.Time/cycle
	out.Normal = numeric.NormalCDF((out.Mean - in.Limit) / math.Sqrt(out.Variance))
	if in.Limit >= in.Time {
		out.Normal = 0
	}
	if repairs := in.Limit / in.MeanDown; in.SDUp == in.MeanUp && in.SDDown == in.MeanDown && repairs < 1e8 {
		// More failures come in the uptime needed than repairs fit in the limit.
		failures, reach := (in.Time-in.Limit)/in.MeanUp, 40+40*math.Sqrt(repairs)
		exact := math.Exp(-repairs) * numeric.GammaP(1, failures)
		for k := max(math.Floor(repairs-reach), 1); k < repairs+reach; k++ {
			exact += distuv.Poisson{Lambda: repairs}.Prob(k) * numeric.GammaP(k+1, failures)
		}
		out.Exact = &exact
	}
	return out, nil
}

type estimateMachineRepairInput struct {
	Staffing staffing  `yaml:",inline"`
	Failures []float64 `yaml:"failures" check:"required,nonnegative" help:"failures that left 0, 1, 2, … good units"`
	Repairs  []float64 `yaml:"repairs" check:"required,nonnegative" help:"repairs that ended a spell with 0, 1, 2, … good units"`
	Times    []float64 `yaml:"times" check:"required,nonnegative" help:"time spent with 0, 1, 2, … good units, up to all of them"`
}

type estimateMachineRepairOutput struct {
	Failure float64 `yaml:"failure_rate" help:"failures over unit-time at work"`
	Repair  float64 `yaml:"repair_rate" help:"repairs over crew-time at work"`
}

func estimateMachineRepair(in estimateMachineRepairInput) (estimateMachineRepairOutput, error) {
	n := len(in.Times) - 1
	if len(in.Failures) != n || len(in.Repairs) != n {
		return estimateMachineRepairOutput{}, errors.New("failures and repairs must each have one entry fewer than times")
	}
	var unitTime, crewTime float64
	for good, t := range in.Times {
		working, repairing := in.Staffing.busy(good, n)
		unitTime, crewTime = unitTime+working*t, crewTime+repairing*t
	}
	return estimateMachineRepairOutput{floats.Sum(in.Failures) / unitTime, floats.Sum(in.Repairs) / crewTime}, nil
}
