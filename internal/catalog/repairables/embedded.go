package repairables

import (
	"errors"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/markov"
)

// embedded is a semi-Markov process as its jump chain and the moments of its stays
// describe it.
type embedded []stay

// stay is one visit to a state, of length S.
type stay struct {
	mean, square float64 // E S and E S²
	exits        []exit
}

type exit struct {
	to     int
	chance float64
	time   float64 // E[S; this exit]
}

// chain returns the Markov chain with the same jumps and mean stays, and so the
// same steady state and mean passage times.
func (e embedded) chain() (*markov.Chain, error) {
	var all []markov.Transition
	for i, s := range e {
		if len(s.exits) > 0 && math.IsInf(s.mean, 1) {
			return nil, errors.New("a law with an infinite mean has no long run")
		}
		for _, x := range s.exits {
			all = append(all, markov.Transition{From: i, To: x.to, Rate: x.chance / s.mean})
		}
	}
	return markov.New(len(e), all)
}

func (e embedded) steady() ([]float64, error) {
	c, err := e.chain()
	if err != nil {
		return nil, err
	}
	return c.Steady()
}

// passage returns the first two moments of the time from each state until the
// next entry to the target: for the target itself, its recurrence time.
func (e embedded) passage(target int) (mean, square []float64, err error) {
	c, err := e.chain()
	if err != nil {
		return nil, nil, err
	}
	set := c.Where(func(i int) bool { return i == target })
	if mean, err = c.Reward(slices.Repeat([]float64{1}, len(e)), set); err != nil {
		return nil, nil, err
	}
	// (S + T)² = S² + 2ST + T², where T is what remains after the stay.
	earning := make([]float64, len(e))
	for i, s := range e {
		earning[i] = s.square / s.mean
		for _, x := range s.exits {
			earning[i] += 2 * x.time * mean[x.to] / s.mean
		}
	}
	if square, err = c.Reward(earning, set); err != nil {
		return nil, nil, err
	}
	own := e[target]
	first, second := own.mean, earning[target]*own.mean
	for _, x := range own.exits {
		first, second = first+x.chance*mean[x.to], second+x.chance*square[x.to]
	}
	mean[target], square[target] = first, second
	return mean, square, nil
}

type semiMarkovInput struct {
	Jumps     [][]float64 `yaml:"jumps" check:"required,probability" help:"chance of each next state from each state, numbered from 0"`
	Means     []float64   `yaml:"means" check:"required,positive" help:"mean stay in each state, whichever comes next"`
	Variances []float64   `yaml:"variances" check:"required,nonnegative" help:"variance of each stay"`
}

type semiMarkovOutput struct {
	Embedded         []float64 `yaml:"embedded" help:"long-run share of the jumps that land in each state"`
	Steady           []float64 `yaml:"steady" help:"long-run share of time in each state"`
	Means            []float64 `yaml:"passage_means" help:"mean time to state 0 from states 1, 2, …"`
	Variances        []float64 `yaml:"passage_variances" help:"variances of those times"`
	Recurrence       float64   `yaml:"recurrence_mean" help:"mean time between entries to state 0"`
	RecurrenceSquare float64   `yaml:"recurrence_second_moment" help:"its mean square"`
}

func semiMarkovMoments(in semiMarkovInput) (out semiMarkovOutput, err error) {
	if len(in.Means) != len(in.Jumps) || len(in.Variances) != len(in.Jumps) {
		return out, errors.New("means and variances must each have an entry for every row of jumps")
	}
	jumps, err := markov.FromProbabilities(in.Jumps)
	if err != nil {
		return out, err
	}
	e := make(embedded, len(in.Jumps))
	for i, row := range in.Jumps {
		m := in.Means[i]
		e[i] = stay{mean: m, square: in.Variances[i] + m*m}
		for j, p := range row {
			if p > 0 {
				e[i].exits = append(e[i].exits, exit{j, p, p * m})
			}
		}
	}
	if out.Embedded, err = jumps.Steady(); err != nil {
		return out, err
	}
	if out.Steady, err = e.steady(); err != nil {
		return out, err
	}
	mean, square, err := e.passage(0)
	if err != nil {
		return out, err
	}
	out.Recurrence, out.RecurrenceSquare, out.Means, out.Variances = mean[0], square[0], mean[1:], square[1:]
	for i, m := range out.Means {
		out.Variances[i] = max(out.Variances[i]-m*m, 0)
	}
	return out, nil
}
