package semimarkov

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
)

type periodsInput struct {
	System system  `yaml:",inline"`
	Time   float64 `yaml:"time" check:"required,positive" help:"time at which to give each distribution"`
	Period int     `yaml:"period" check:"positive,max=30" help:"which up or down period, and how many outages to count to; default 1"`
}

type periodLaw struct {
	Last  float64 `yaml:"this"`
	Total float64 `yaml:"total"`
}

type periodsOutput struct {
	MeanTimeToFailure float64   `yaml:"mean_time_to_failure" help:"mean time until the system is first down"`
	Up                periodLaw `yaml:"up_period" help:"chance that the up period takes place and lasts no more than the time, and that the total of those so far does"`
	Down              periodLaw `yaml:"down_period" help:"the same for down periods"`
	Outages           []float64 `yaml:"outages" help:"chances that 0, 1, … failures have happened by the time"`
}

func periods(in periodsInput) (out periodsOutput, err error) {
	p, err := in.System.process()
	if err != nil {
		return out, err
	}
	m := cmp.Or(in.Period, 1)
	if out.MeanTimeToFailure, err = p.meanTimeToFailure(); err != nil {
		return out, err
	}
	if out.Up, err = p.upPeriod(m, in.Time); err != nil {
		return out, err
	}
	if out.Down, err = p.flipped().upPeriod(m, in.Time); err != nil {
		return out, err
	}
	out.Outages, err = p.chances(span{up: in.Time, down: in.Time, passes: m + 1}, func(c, _ clock) []float64 {
		l, counts := p.lattice(c, c), make([]float64, m+1)
		entries := l.starting(p.certain(p.start), c.nodes)
		for k := range counts {
			failures := l.sweep(entries, true)
			up, down := l.remaining(entries)
			counts[k], entries = up+down, failures
		}
		return counts
	})
	return out, err
}

// returns gives, from each down state, the chance of ever coming up in each state.
func (p *process) returns() ([][]float64, error) {
	returns := make([][]float64, len(p.down))
	for i, down := range p.down {
		if down {
			passage, err := p.jumps.Passage(p.certain(i), p.down.Not())
			if err != nil {
				return nil, err
			}
			returns[i] = passage.Entry
		}
	}
	return returns, nil
}

// upPeriod returns the law at t of the m-th up period, and of the first m together.
func (p *process) upPeriod(m int, t float64) (periodLaw, error) {
	returns, err := p.returns()
	if err != nil {
		return periodLaw{}, err
	}
	ends, err := p.flipped().returns()
	if err != nil {
		return periodLaw{}, err
	}
	// The law of the state in which the period before ends.
	before := p.certain(p.start)
	for range m - 1 {
		before = across(across(before, returns), ends)
	}
	x, err := p.chances(span{up: t, passes: m + 1}, func(up, _ clock) []float64 {
		l := p.lattice(up, clock{}).skipping(returns)
		entries := l.starting(p.certain(p.start), up.nodes)
		for range m {
			entries = l.sweep(entries, true)
		}
		return []float64{floats.Sum(l.sweep(l.starting(before, up.nodes), true).totals()), floats.Sum(entries.totals())}
	})
	if err != nil {
		return periodLaw{}, err
	}
	return periodLaw{x[0], x[1]}, nil
}

// across moves a law by the rows of a matrix. States with no row keep their chance.
func across(law []float64, rows [][]float64) []float64 {
	next := make([]float64, len(law))
	for i, chance := range law {
		if rows[i] == nil {
			next[i] += chance
		}
		for j, share := range rows[i] {
			next[j] += chance * share
		}
	}
	return next
}

type uptimeLimits struct {
	Time   float64 `yaml:"time" check:"required,positive" help:"length of the period, from 0; in discrete time it holds one instant more than this"`
	Uptime float64 `yaml:"uptime" check:"required,nonnegative" help:"an amount of up time"`
}

type uptimeInput struct {
	System system       `yaml:",inline"`
	Limits uptimeLimits `yaml:",inline"`
}

type uptimeOutput struct {
	AtMost float64 `yaml:"at_most" help:"chance that the up time is no more than that amount"`
}

func uptime(in uptimeInput) (out uptimeOutput, err error) {
	p, err := in.System.process()
	if err != nil {
		return out, err
	}
	rest := in.Limits.Time - in.Limits.Uptime
	if p.discrete {
		rest++
	}
	if rest <= 0 {
		return uptimeOutput{1}, nil
	}
	x, err := p.chances(span{up: in.Limits.Uptime, down: rest}, func(up, down clock) []float64 {
		_, reached := p.lattice(up, down).race(p.start, up.nodes, down.nodes-1)
		return []float64{reached}
	})
	if err != nil {
		return out, err
	}
	return uptimeOutput{x[0]}, nil
}

type alternatingInput struct {
	Up     catalog.Law  `yaml:"up" check:"required" help:"length of an up period; the first begins at 0"`
	Down   catalog.Law  `yaml:"down" check:"required" help:"length of a down period"`
	Limits uptimeLimits `yaml:",inline"`
}

func alternating(in alternatingInput) (uptimeOutput, error) {
	unit := []transition{{From: 0, To: 1, Chance: 1, Stay: in.Up}, {From: 1, To: 0, Chance: 1, Stay: in.Down}}
	return uptime(uptimeInput{system{Transitions: unit, Down: []int{1}}, in.Limits})
}

type missionInput struct {
	System    system  `yaml:",inline"`
	Work      float64 `yaml:"work" check:"required,positive" help:"up time that the mission needs"`
	Tolerated float64 `yaml:"tolerated" check:"required,nonnegative" help:"down time that can be borne"`
}

type missionOutput struct {
	Mission     float64 `yaml:"mission_availability" help:"chance of doing the work with no outage longer than is tolerated"`
	WorkMission float64 `yaml:"work_mission_availability" help:"chance of doing it with no more than that down time in all"`
}

func mission(in missionInput) (out missionOutput, err error) {
	p, err := in.System.process()
	if err != nil {
		return out, err
	}
	each, err := p.chances(span{up: in.Work, down: in.Tolerated, passes: len(p.down) + 1}, func(up, down clock) []float64 {
		l := p.lattice(up, down)
		recovering, returns := &lattice{p.down.Not(), l.edges, l.outlasts}, make([][]float64, len(p.down))
		for i := range returns {
			if p.down[i] {
				returns[i] = recovering.sweep(l.starting(p.certain(i), down.nodes), true).totals()
			}
		}
		done, _ := l.skipping(returns).working(p.certain(p.start), up.nodes-1)
		return []float64{done}
	})
	if err != nil {
		return out, err
	}
	all, err := p.chances(span{up: in.Work, down: in.Tolerated}, func(up, down clock) []float64 {
		done, _ := p.lattice(up, down).race(p.start, up.nodes-1, down.nodes)
		return []float64{done}
	})
	if err != nil {
		return out, err
	}
	return missionOutput{each[0], all[0]}, nil
}

// working returns, for a lattice that skips its down periods, the chance of working
// past a node, and that of being stopped for good before.
func (l *lattice) working(start []float64, last int) (past, stopped float64) {
	entries := l.starting(start, last)
	l.sweep(entries, false)
	return l.remaining(entries)
}

type breakdownInput struct {
	System system  `yaml:",inline"`
	Work   float64 `yaml:"work" check:"required,positive" help:"an amount of up time"`
}

type breakdownOutput struct {
	AtMost float64 `yaml:"at_most" help:"chance that the system goes down for good with no more up time than that"`
}

func breakdown(in breakdownInput) (out breakdownOutput, err error) {
	p, err := in.System.process()
	if err != nil {
		return out, err
	}
	returns, err := p.returns()
	if err != nil {
		return out, err
	}
	x, err := p.chances(span{up: in.Work, passes: 1}, func(up, _ clock) []float64 {
		_, stopped := p.lattice(up, clock{}).skipping(returns).working(p.certain(p.start), up.nodes)
		return []float64{stopped}
	})
	if err != nil {
		return out, err
	}
	return breakdownOutput{x[0]}, nil
}
