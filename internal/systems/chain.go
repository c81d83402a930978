package systems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
)

// service is how a part of a system, with repair, fares in each step up to the last
// horizon.
type service struct {
	// down is the share of the step spent down, and outages the number that begin.
	down, outages []float64
}

// server works out the service of a part of a system.
type server interface {
	service(in inputs) (service, error)
}

// solver works out a part of a system whose units depend on one another.
type solver interface {
	// hazard returns −ln of the chance of no failure by each time of the grid.
	hazard(in inputs) ([]float64, error)
	server
}

// chain solves a machine exactly, with its rates held fixed within each step.
type chain struct {
	leaves   []*leaf
	repaired bool
	// Each transition's Rate is the factor of the rate that its entry in rates names.
	transitions []markov.Transition
	rates       []int
	// down and edge are the states in which it is down, and failures are cut off.
	down, edge markov.Set
	// meanOnly reports that the spread of a repair was left out.
	meanOnly bool
}

// newChain lists a machine's states, stopping at those in which it is down unless
// it is to go on. With more than limit states it returns nil.
func newChain(m *machine, goOn, repaired bool, limit int) *chain {
	moves := func(s state, yield func(move)) {
		if goOn || !m.down(s) {
			m.moves(s, yield)
		}
	}
	_, states, err := markov.Explore(m.start(), limit, func(s state, jump func(state, float64)) {
		moves(s, func(mv move) { jump(mv.to, mv.factor) })
	})
	if err != nil {
		return nil
	}
	c, number := &chain{leaves: m.leaves, repaired: repaired}, map[state]int{}
	for i, s := range states {
		number[s], c.down = i, append(c.down, m.down(s))
		c.edge = append(c.edge, m.cutOff(counts(s)))
	}
	for i, s := range states {
		moves(s, func(mv move) {
			c.transitions = append(c.transitions, markov.Transition{From: i, To: number[mv.to], Rate: mv.factor})
			c.rates = append(c.rates, mv.rate)
		})
	}
	return c
}

// cross follows a law through the k-th step of the grid.
func (c *chain) cross(in inputs, k int, law []float64) (*markov.Chain, markov.Moment, error) {
	rates, transitions := in.rates(c.leaves, k, k+1, c.repaired), slices.Clone(c.transitions)
	for i := range transitions {
		transitions[i].Rate *= rates[c.rates[i]]
	}
	step, err := markov.New(len(c.down), transitions)
	if err != nil {
		return nil, markov.Moment{}, err
	}
	if law == nil {
		law = step.Start(0)
	}
	m, err := step.At(law, in.step(k))
	return step, m, err
}

// hopeless is the hazard past which survival no longer counts for anything.
const hopeless = 500

func (c *chain) hazard(in inputs) ([]float64, error) {
	hazard, up := make([]float64, len(in.times)), c.down.Not()
	var law []float64 // given no failure so far
	for k := range len(in.times) - 1 {
		if hazard[k] >= hopeless {
			hazard[k+1] = hazard[k] * in.times[k+1] / in.times[k]
			continue
		}
		_, m, err := c.cross(in, k, law)
		if err != nil {
			return nil, err
		}
		survived := up.Sum(m.At)
		hazard[k+1] = hazard[k] + min(math.Log1p(c.down.Sum(m.At)/survived), hopeless)
		law = m.At
		for i, failed := range c.down {
			if failed {
				law[i] = 0
			}
		}
		floats.Scale(1/survived, law)
	}
	return hazard, nil
}

func (c *chain) service(in inputs) (service, error) {
	s, err := c.follow(in)
	if err != nil || !slices.ContainsFunc(c.leaves, func(l *leaf) bool { return l.rotating }) {
		return s, err
	}
	lasting, err := c.follow(in.forDowntime())
	return service{lasting.down, s.outages}, err
}

func (c *chain) follow(in inputs) (s service, err error) {
	var law []float64
	for k := range in.near() {
		step, m, err := c.cross(in, k, law)
		if err != nil {
			return s, err
		}
		if law = m.At; c.edge.Sum(m.Spent) > 1e-5*c.down.Sum(m.Spent) {
			return s, errCutShort
		}
		s.down, s.outages = append(s.down, min(c.down.Sum(m.Spent)/in.step(k), 1)), append(s.outages, step.Flow(m.Spent, c.down))
	}
	return s, nil
}
