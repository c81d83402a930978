package systems

import (
	"slices"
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
