package repairables

import (
	"errors"
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/markov"
)

type markovChainInput struct {
	Rates       [][]float64 `yaml:"rates" help:"rate from each state to each other, numbered from 0; the diagonal is ignored"`
	Transitions []struct {
		From int     `yaml:"from" check:"required,nonnegative"`
		To   int     `yaml:"to" check:"required,nonnegative"`
		Rate float64 `yaml:"rate" check:"required,nonnegative"`
	} `yaml:"transitions" help:"in place of rates, for a large chain: a list of {from, to, rate}"`
	Start int      `yaml:"start" check:"nonnegative" help:"state at time 0; default 0"`
	Time  *float64 `yaml:"time" check:"nonnegative" help:"time at which to give the law and the reliability"`
	Down  []int    `yaml:"down" check:"nonnegative" help:"states in which the system has failed"`
}

type markovChainOutput struct {
	At             []float64    `yaml:"at" help:"chance of each state at the time"`
	Spent          []float64    `yaml:"spent" help:"expected time in each state by then"`
	Steady         []float64    `yaml:"steady" help:"long-run share of time in each state; left out if that depends on the start"`
	Embedded       []float64    `yaml:"embedded" help:"long-run share of the jumps that land in each state"`
	Unavailability *float64     `yaml:"unavailability" help:"long-run share of time in the down states"`
	Failure        *failureTime `yaml:"first_failure" help:"mean, variance, reliability and unreliability of the time to reach a down state"`
}

func (in markovChainInput) chain() (*markov.Chain, error) {
	if (in.Rates == nil) == (in.Transitions == nil) {
		return nil, errors.New("give either rates or transitions")
	}
	if in.Rates != nil {
		return markov.FromMatrix(in.Rates)
	}
	last, all := 0, make([]markov.Transition, len(in.Transitions))
	for i, t := range in.Transitions {
		last, all[i] = max(last, t.From, t.To), markov.Transition(t)
	}
	return markov.New(min(last, markov.MaxStates)+1, all)
}

func markovChain(in markovChainInput) (out markovChainOutput, err error) {
	c, err := in.chain()
	if err != nil {
		return out, err
	}
	if last := slices.Max(append([]int{in.Start}, in.Down...)); last >= c.States() {
		return out, fmt.Errorf("there is no state %d: they run from 0 to %d", last, c.States()-1)
	}
	if in.Time != nil {
		m, err := c.At(c.Start(in.Start), *in.Time)
		if err != nil {
			return out, err
		}
		out.At, out.Spent = m.At, m.Spent
	}
	if out.Steady, err = c.Steady(); err == nil {
		out.Embedded, err = c.Jumps().Steady()
	}
	if err != nil && !errors.Is(err, markov.ErrReducible) {
		return out, err
	}
	if in.Down == nil {
		return out, nil
	}
	down := make(markov.Set, c.States())
	for _, state := range in.Down {
		down[state] = true
	}
	if out.Steady != nil {
		out.Unavailability = new(down.Sum(out.Steady))
	}
	failure, err := mission{in.Time}.ofChain(c, c.Start(in.Start), down)
	out.Failure = &failure
	return out, err
}

type estimateRatesInput struct {
	Jumps [][]float64 `yaml:"jumps" help:"jumps seen from each state to each other"`
	Times []float64   `yaml:"times" check:"nonnegative" help:"time spent in each state"`
	Path  []struct {
		State  int     `yaml:"state" check:"required,nonnegative,max=999"`
		Length float64 `yaml:"length" check:"required,nonnegative"`
	} `yaml:"path" help:"in place of jumps and times: the stays in order, each {state, length}, numbered from 0"`
}

type estimateRatesOutput struct {
	Rates     [][]float64 `yaml:"rates" help:"maximum-likelihood rate from each state to each other"`
	Exit      []float64   `yaml:"exit_umvue" help:"UMVUE of each exit rate, if the watch ended after a set number of jumps; null with fewer than two exits"`
	Occupancy []float64   `yaml:"occupancy" help:"share of the time in each state"`
}

func estimateRates(in estimateRatesInput) (out estimateRatesOutput, err error) {
	if (in.Path == nil) == (in.Jumps == nil && in.Times == nil) {
		return out, errors.New("give either a path, or jumps and times")
	}
	record := markov.Record{Jumps: in.Jumps, Times: in.Times}
	if in.Path != nil {
		last, path := 0, make([]markov.Stay, len(in.Path))
		for i, stay := range in.Path {
			last, path[i] = max(last, stay.State), markov.Stay(stay)
		}
		if record, err = markov.Tally(last+1, path); err != nil {
			return out, err
		}
	}
	estimates, err := record.Estimate()
	return estimateRatesOutput(estimates), err
}
