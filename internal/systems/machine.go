package systems

import "slices"

// state is a machine's counts as text, so that states can be compared.
type state string

// counts hold, for each leaf, its units waiting for a crew and then those in each
// phase of repair; and for each standby group, whether its switch is stuck and then
// how many members of each part are running.
type counts []rune

// move is one way out of a state. Its rate is factor times an entry of a vector of
// rates.
type move struct {
	to      state
	rate    int
	factor  float64
	failure bool
}

// machine is a node as a Markov process, apart from the values of its rates.
type machine struct {
	root   *node
	leaves []*leaf
	// crews is 0 for no limit. With priority, every standby group has it.
	crews    int
	priority bool
	phases   [][]phase
	// first is where each leaf's counts begin, and place where a standby group's do.
	first []int
	place map[*node]int
	// number is that of a leaf's node among leaves.
	number map[*node]int
	// standbys are the standby groups that hold each leaf, innermost first.
	standbys [][]*node
	size     int
	// mostFailed, unless 0, is the number of the first leaf's failed units at which
	// failures are cut off.
	mostFailed int
}

func newMachine(root *node, crews, mostPhases int) *machine {
	m := &machine{root: root, crews: crews, place: map[*node]int{}, number: map[*node]int{}}
	var visit func(n *node, holders []*node)
	visit = func(n *node, holders []*node) {
		if l := n.leaf; l != nil {
			stages := phases(l.repair.spread, mostPhases)
			if l.cohort.hidden() || !l.repair.known() {
				stages = phases(1, 1)
			}
			m.number[n], m.first, m.size = len(m.leaves), append(m.first, m.size), m.size+1+len(stages)
			m.leaves, m.phases, m.standbys = append(m.leaves, l), append(m.phases, stages), append(m.standbys, holders)
		} else if n.standby != nil {
			m.place[n], m.size = m.size, m.size+1+len(n.parts)
			holders = append([]*node{n}, holders...)
		}
		for _, part := range n.parts {
			visit(part, holders)
		}
	}
	visit(root, nil)
	return m
}

// start returns the state in which every unit is good.
func (m *machine) start() state {
	c := make(counts, m.size)
	for _, n := range slices.Backward(m.root.all()) {
		if n.standby != nil {
			m.fill(c, n)
		}
	}
	return state(c)
}

func (m *machine) down(s state) bool { return m.working(counts(s), m.root) == 0 }

func (m *machine) cutOff(c counts) bool { return m.mostFailed > 0 && m.of(c, 0).sum() == m.mostFailed }

// of returns the counts of the i-th leaf.
func (m *machine) of(c counts, i int) counts {
	return c[m.first[i]:][:1+len(m.phases[i])]
}

// duty returns how many members of each part of a standby group are running.
func (m *machine) duty(c counts, n *node) counts { return c[m.place[n]+1:][:len(n.parts)] }

func (c counts) sum() (total int) {
	for _, n := range c {
		total += int(n)
	}
	return total
}

// working returns how many of the members that a node is of its group are fit to work.
func (m *machine) working(c counts, n *node) int {
	if n.leaf != nil {
		return n.leaf.count - m.of(c, m.number[n]).sum()
	}
	total := 0
	if n.standby != nil {
		total = m.duty(c, n).sum()
	} else {
		for _, part := range n.parts {
			total += m.working(c, part)
		}
	}
	return min(total/n.need, 1)
}

// fill starts spares, in order, until a standby group has all it needs, and reports
// whether it started any.
func (m *machine) fill(c counts, n *node) (started bool) {
	duty := m.duty(c, n)
	for i, part := range n.parts {
		if more := min(n.need-duty.sum(), m.working(c, part)-int(duty[i])); more > 0 {
			duty[i], started = duty[i]+rune(more), true
		}
	}
	return started
}

// moves yields every way out of a state.
func (m *machine) moves(s state, yield func(move)) {
	c := counts(s)
	if !m.cutOff(c) {
		m.failures(c, m.root, 1, yield)
	}
	for i := range m.leaves {
		for k, inPhase := range m.of(c, i)[1:] {
			if inPhase > 0 {
				m.progress(c, i, k, yield)
			}
		}
	}
}

// failures yields those within a group that bears some share of the full load.
func (m *machine) failures(c counts, n *node, load float64, yield func(move)) {
	for i, part := range n.parts {
		onDuty, spareLoad := part.size(), 0.0
		if n.standby != nil {
			onDuty, spareLoad = int(m.duty(c, n)[i]), load*n.standby.SpareLoad
		}
		switch {
		case part.leaf == nil && onDuty > 0:
			m.failures(c, part, load, yield)
		case part.leaf == nil:
			m.failures(c, part, spareLoad, yield)
		default:
			good := m.working(c, part)
			onDuty = min(onDuty, good)
			if good > onDuty {
				m.fail(slices.Clone(c), m.number[part], float64(good-onDuty)*spareLoad, yield)
			}
			relieved := slices.Clone(c)
			if n.standby != nil {
				m.duty(relieved, n)[i]--
			}
			m.fail(relieved, m.number[part], float64(onDuty)*load, yield)
		}
	}
}

// fail yields the outcomes of the failure of one unit of a leaf. It changes c.
func (m *machine) fail(c counts, i int, factor float64, yield func(move)) {
	if factor == 0 {
		return
	}
	own, rate := m.of(c, i), running
	if m.leaves[i].rotating && own.sum() > 0 {
		rate = takenOver
	}
	if m.needsCrew(i) && m.busy(c) == m.crews {
		own[0]++
	} else {
		own[1]++
	}
	m.changeOver(c, m.standbys[i], move{rate: ratesPerLeaf*i + rate, factor: factor, failure: true}, yield)
}

// needsCrew is false of a hidden failure, which spends its time waiting for a test.
func (m *machine) needsCrew(i int) bool { return m.crews > 0 && !m.leaves[i].cohort.hidden() }

func (m *machine) busy(c counts) (crews int) {
	for i := range m.leaves {
		if m.needsCrew(i) {
			crews += m.of(c, i)[1:].sum()
		}
	}
	return crews
}

// changeOver yields a move for each way that the switches of some standby groups
// may answer a failure within them.
func (m *machine) changeOver(c counts, groups []*node, mv move, yield func(move)) {
	if mv.factor == 0 {
		return
	}
	if len(groups) == 0 {
		mv.to = state(c)
		yield(mv)
		return
	}
	n, duty := groups[0], m.duty(c, groups[0])
	for i, part := range n.parts {
		duty[i] = min(duty[i], rune(m.working(c, part)))
	}
	if stuck := slices.Clone(c); c[m.place[n]] == 0 && m.fill(c, n) {
		failed := mv
		stuck[m.place[n]], failed.factor = 1, mv.factor*n.standby.SwitchFailure
		m.changeOver(stuck, groups[1:], failed, yield)
		mv.factor *= 1 - n.standby.SwitchFailure
	}
	m.changeOver(c, groups[1:], mv, yield)
}

// progress yields the outcomes of the end of the k-th phase of a leaf's repair.
func (m *machine) progress(c counts, i, k int, yield func(move)) {
	c, stage := slices.Clone(c), m.phases[i][k]
	own := m.of(c, i)
	rate, factor := ratesPerLeaf*i+mending, stage.rate*float64(own[1+k])
	own[1+k]--
	if stage.last < 1 {
		own[2+k]++
		yield(move{to: state(c), rate: rate, factor: factor * (1 - stage.last)})
		own[2+k]--
	}
	if stage.last == 0 {
		return
	}
	for _, n := range m.standbys[i] {
		if c[m.place[n]] = 0; n.standby.Priority || m.priority {
			clear(m.duty(c, n))
		}
		m.fill(c, n)
	}
	m.dispatch(c, i, move{rate: rate, factor: factor * stage.last}, yield)
}

// dispatch sends the crew that a leaf has freed to any waiting unit, at random.
func (m *machine) dispatch(c counts, freed int, mv move, yield func(move)) {
	waiting := rune(0)
	for i := range m.leaves {
		waiting += m.of(c, i)[0]
	}
	if waiting == 0 || !m.needsCrew(freed) {
		mv.to = state(c)
		yield(mv)
		return
	}
	for i := range m.leaves {
		if own := m.of(c, i); own[0] > 0 {
			factor := mv.factor * float64(own[0]) / float64(waiting)
			own[0], own[1] = own[0]-1, own[1]+1
			yield(move{to: state(c), rate: mv.rate, factor: factor})
			own[0], own[1] = own[0]+1, own[1]-1
		}
	}
}
