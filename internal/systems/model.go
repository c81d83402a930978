package systems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// The most states of a chain: with repair times in many phases, and at all.
const fewStates, mostStates = 100, 600

// attempt is a chain to try: the most phases of a repair, and the most states.
type attempt struct{ phases, states int }

// model is a system as independent factors, each with its way of being solved.
type model struct {
	*structure
	risks []risk
	// duties are nil unless every unit has a repair time.
	duties []duty
	// simulated lists the parts that are too large to solve, and riskSimulated reports
	// that the reliability rests on one.
	simulated     []*simulation
	riskSimulated bool
	// meanOnly reports that a repair's spread was left out to keep a chain small.
	meanOnly bool
	// long lists the parts that are many like units with few crews.
	long []*queue
	// largest is the most states of any chain.
	largest int
}

// risk is a factor of the system's reliability.
type risk struct {
	leaves []*leaf
	hazard func(inputs) ([]float64, error)
}

// duty is a factor of the system's availability, repeated some times.
type duty struct {
	server
	copies float64
}

func newModel(st *structure) (*model, error) {
	m := &model{structure: st}
	// A unit that is a single point of failure never holds up a crew before the
	// system fails, so its first failure is a factor on its own.
	for _, part := range st.root.parts {
		if l := part.leaf; l != nil {
			m.risks = append(m.risks, risk{[]*leaf{l}, func(in inputs) ([]float64, error) {
				return in.profiles[l.index].scaled(float64(l.count)).hazard, nil
			}})
		}
	}
	repaired, left := st.redundant()
	for _, group := range left {
		u, err := newUnrepaired(group)
		if err != nil {
			return nil, err
		}
		m.risks = append(m.risks, risk{group.leaves(), u.hazard})
	}
	for _, group := range m.coupled(repaired) {
		m.risks = append(m.risks, risk{group.leaves(), regular(m.solver(group, false), group.leaves())})
	}
	m.riskSimulated = m.simulated != nil
	if !st.repairs(st.root) {
		return m, nil
	}
	for _, part := range m.coupled(st.root.parts) {
		copies := part.size()
		if part.leaf != nil {
			one := *part.leaf
			one.count = 1
			part = series(&node{leaf: &one})
		}
		m.duties = append(m.duties, duty{m.server(part), float64(copies)})
	}
	return m, nil
}

// queues reports whether a unit within a node may have to wait for a crew.
func (st *structure) queues(n *node) bool { return st.Crews > 0 && st.Crews < n.units() }

// coupled returns some parts in series as they are, or as one if they share crews.
func (m *model) coupled(parts []*node) []*node {
	if whole := series(parts...); m.queues(whole) {
		return []*node{whole}
	}
	return parts
}

// server returns the way to find a node's service.
func (m *model) server(n *node) server {
	if len(n.leaves()) > 1 || !m.queues(n) || n.units() < fewStates {
		return m.solver(n, true)
	}
	m.long, m.largest = append(m.long, &queue{root: n, crews: m.Crews}), max(m.largest, mostStates)
	return m.long[len(m.long)-1]
}

// solver returns the most faithful way to solve a node that is not too large.
func (m *model) solver(n *node, goOn bool) solver {
	crews := 0
	if m.queues(n) {
		crews = m.Crews
	}
	attempts := []attempt{{8, fewStates}, {4, mostStates}, {2, mostStates}}
	if crews == 0 { // with no queue, little but the mean repair time matters
		attempts = append(attempts, attempt{1, mostStates})
	} else if leaves := n.leaves(); len(leaves) == 1 && len(phases(leaves[0].repair.spread, 2)) == 1 {
		attempts = append(attempts, attempt{2, bandStates}) // a birth-death chain
	}
	var process *machine
	for _, a := range attempts {
		process, m.meanOnly = newMachine(n, crews, a.phases), m.meanOnly || a.phases == 1
		if c := newChain(process, goOn, true, a.states); c != nil {
			m.largest = max(m.largest, len(c.down))
			return c
		}
	}
	for _, s := range m.simulated {
		if slices.Equal(s.leaves, n.leaves()) {
			return s
		}
	}
	s := newSimulation(process, m.Name)
	m.simulated = append(m.simulated, s)
	return s
}

// figures are a system's results at one set of inputs. All but the mean time to
// failure are by horizon, and those that cannot be known are NaN.
type figures struct {
	hazard, unavailability, outages []float64
	mean                            float64
	// unserved says why repair times gave no availability.
	unserved error
}

// hazards returns the cumulative hazard of each risk, and their sum.
func (m *model) hazards(in inputs) (each [][]float64, total []float64, err error) {
	total = make([]float64, len(in.times))
	for _, r := range m.risks {
		hazard, err := r.hazard(in)
		if err != nil {
			return nil, nil, err
		}
		each = append(each, hazard)
		floats.Add(total, hazard)
	}
	return each, total, nil
}

func (m *model) figures(scenario string, draw int, g *grid) (figures, error) {
	in, err := m.inputs(scenario, draw, g)
	if err != nil {
		return figures{}, err
	}
	_, hazard, err := m.hazards(in)
	if err != nil {
		return figures{}, err
	}
	f := figures{mean: meanLife(g.times, hazard)}
	s, err := m.service(in)
	if err != nil {
		s, f.unserved = m.serviceWithoutTimes(in), err
	}
	for _, h := range g.horizons {
		downtime := 0.0
		for k, share := range s.down[:h] {
			downtime += share * g.step(k)
		}
		f.hazard = append(f.hazard, hazard[h])
		f.unavailability, f.outages = append(f.unavailability, downtime/g.times[h]), append(f.outages, floats.Sum(s.outages[:h]))
	}
	return f, nil
}

// service joins the duties in series: an outage of one is the system's only if the
// others are up.
func (m *model) service(in inputs) (service, error) {
	if m.duties == nil {
		return m.serviceWithoutTimes(in), nil
	}
	whole := service{make([]float64, in.near()), make([]float64, in.near())}
	for _, d := range m.duties {
		s, err := d.service(in)
		if err != nil {
			return service{}, err
		}
		for k, share := range s.down {
			down := -math.Expm1(d.copies * math.Log1p(-share))
			outages := d.copies * s.outages[k] * math.Pow(1-share, d.copies-1)
			whole.outages[k] = whole.outages[k]*(1-down) + outages*(1-whole.down[k])
			whole.down[k] += down * (1 - whole.down[k])
		}
	}
	return whole, nil
}

// countsOutages reports that every failure is an outage, however long it lasts.
func (st *structure) countsOutages() bool {
	return !st.mission() && len(st.root.all()) == 1+len(st.leaves)
}

func (m *model) serviceWithoutTimes(in inputs) service {
	unknown := slices.Repeat([]float64{math.NaN()}, in.near())
	if !m.countsOutages() {
		return service{unknown, unknown}
	}
	outages := make([]float64, in.near())
	for _, l := range m.leaves {
		failures := in.profiles[l.index].failures
		for k := range outages {
			outages[k] += float64(l.count) * (failures[k+1] - failures[k])
		}
	}
	return service{unknown, outages}
}

// meanLife integrates the survival, taking the failure rate as straight within each
// step, and constant after the last.
func meanLife(times, hazard []float64) (mean float64) {
	last := len(times) - 1
	rate := func(k int) float64 { return max(hazard[k]-hazard[k-1], 0) / (times[k] - times[k-1]) }
	for k := 1; k <= last; k++ {
		alive, rise, step := math.Exp(-hazard[k-1]), hazard[k]-hazard[k-1], times[k]-times[k-1]
		if alive < 1e-12 {
			return mean
		}
		if before, after := max(k-1, 1), min(k+1, last); rise > 0 {
			slope := 2 * (rate(after) - rate(before)) / (times[after] + times[after-1] - times[before] - times[before-1])
			bend := min(rise, 1) / 6 // the most that a rate which stays positive can give
			step = -math.Expm1(-rise) / rate(k) * (1 + numeric.Clamp(slope*step*step/12, -bend, bend))
		}
		mean += alive * step
	}
	return mean + math.Exp(-hazard[last])/rate(last)
}

// importance returns, for one unit of each leaf and each horizon, the elasticity of
// the system's cumulative hazard to the unit's failure rate. Where failures are
// rare, that is the share of the system's failures that the unit has a part in.
func (m *model) importance(in inputs) ([][]float64, error) {
	const factor = 1.001
	each, total, err := m.hazards(in)
	if err != nil {
		return nil, err
	}
	importance := make([][]float64, len(m.leaves))
	for i, r := range m.risks {
		for _, l := range r.leaves {
			own := in.profiles[l.index]
			in.profiles[l.index] = own.scaled(factor)
			worse, err := r.hazard(in)
			if in.profiles[l.index] = own; err != nil {
				return nil, err
			}
			for _, h := range in.horizons {
				share := (worse[h] - each[i][h]) / total[h] / (factor - 1) / float64(l.count)
				importance[l.index] = append(importance[l.index], min(max(share, 0), 1))
			}
		}
	}
	return importance, nil
}
