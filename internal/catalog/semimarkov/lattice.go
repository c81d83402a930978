package semimarkov

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// lattice is a process whose stays last a whole number of steps, which may be 0. A
// discrete process is one as it stands. A continuous one becomes one by sharing each
// stay between the two nearest nodes so that its mean is kept.
type lattice struct {
	down  markov.Set
	edges []edge
	// outlasts holds each state's chance of staying more than 0, 1, … steps. The last
	// value holds from there on.
	outlasts [][]float64
}

type edge struct {
	from, to int
	// instant is the chance of this jump after no step. Later holds that after 1, 2, …
	// steps, in reverse order.
	instant float64
	later   []float64
}

// arriving returns the flow along the edge at a node, from entries at earlier nodes.
func (e edge) arriving(entries []float64, node int) float64 {
	n := min(node, len(e.later))
	return floats.Dot(e.later[len(e.later)-n:], entries[node-n:node])
}

// lattice returns the process with stays measured by the clock of their kind.
func (p *process) lattice(up, down clock) *lattice {
	l := &lattice{down: p.down, outlasts: make([][]float64, len(p.down))}
	for _, t := range p.transitions {
		c := up
		if p.down[t.From] {
			c = down
		}
		tail := t.tail(c)
		floats.Scale(t.Chance, tail)
		e := edge{from: t.From, to: t.To, instant: t.Chance - tail[0], later: make([]float64, len(tail)-1)}
		floats.SubTo(e.later, tail[:len(tail)-1], tail[1:])
		slices.Reverse(e.later)
		l.edges = append(l.edges, e)

		if l.outlasts[t.From] == nil {
			l.outlasts[t.From] = make([]float64, c.nodes+1)
		}
		floats.Add(l.outlasts[t.From][:len(tail)], tail)
	}
	for i := range l.outlasts {
		if l.outlasts[i] == nil {
			l.outlasts[i] = []float64{1}
		}
	}
	return l
}

// tail returns the chance that the stay lasts more than 0, 1, … steps, as far as the
// clock's last node or the first 0.
func (t transition) tail(c clock) []float64 {
	if t.Steps != nil {
		tail := make([]float64, len(t.Steps)+1)
		for k, chance := range slices.Backward(t.Steps) {
			tail[k] = tail[k+1] + chance
		}
		floats.Scale(1/tail[0], tail)
		return tail[:min(len(tail), c.nodes+1)]
	}
	d := t.Stay.Distribution
	var tail []float64
	for spent, above := 0.0, life.Survival(d, 0); len(tail) <= c.nodes; {
		if above < 1e-18 {
			return append(tail, 0)
		}
		end := float64(len(tail)+1) * c.step
		total, below := d.LimitedMean(end), life.Survival(d, end)
		if c.step > 0 { // the mean survival over the step
			above = numeric.Clamp((total-spent)/c.step, below, above)
		}
		tail, spent, above = append(tail, above), total, below
	}
	return tail
}

func (l *lattice) outlasting(state, steps int) float64 {
	return l.outlasts[state][min(steps, len(l.outlasts[state])-1)]
}

// skipping returns the lattice in which down periods take no time. From each down
// state, returns holds the chance of coming up in each state; the rest never does.
func (l *lattice) skipping(returns [][]float64) *lattice {
	s := &lattice{down: l.down, outlasts: slices.Clone(l.outlasts)}
	s.edges = slices.DeleteFunc(slices.Clone(l.edges), func(e edge) bool { return l.down[e.from] })
	for from, down := range l.down {
		if !down {
			continue
		}
		s.outlasts[from] = []float64{max(1-floats.Sum(returns[from]), 0)}
		for to, chance := range returns[from] {
			if chance > 0 {
				s.edges = append(s.edges, edge{from: from, to: to, instant: chance})
			}
		}
	}
	return s
}

// field holds a value for each state and node.
type field [][]float64

func (l *lattice) field(last int) field {
	f := make(field, len(l.down))
	for i := range f {
		f[i] = make([]float64, last+1)
	}
	return f
}

// starting returns the entries of a process that begins with a law.
func (l *lattice) starting(law []float64, last int) field {
	f := l.field(last)
	for i, chance := range law {
		f[i][0] = chance
	}
	return f
}

// totals returns each state's sum over the nodes.
func (f field) totals() []float64 {
	totals := make([]float64, len(f))
	for i := range f {
		totals[i] = floats.Sum(f[i])
	}
	return totals
}

func (l *lattice) fails(e edge) bool { return !l.down[e.from] && l.down[e.to] }

// instants returns the flat matrix of the visits that each entry leads to within the
// same node. passed gives the share of an edge's instant flow that goes on.
func (l *lattice) instants(passed func(edge) float64) []float64 {
	n := len(l.down)
	moves, exits, visits := make([]float64, n*n), make([]float64, n), make([]float64, n*n)
	for i := range exits {
		exits[i] = l.outlasting(i, 0)
	}
	for _, e := range l.edges {
		moves[e.from*n+e.to] += e.instant * passed(e)
		exits[e.from] += e.instant * (1 - passed(e))
	}
	for i := range n {
		visits[i*n+i] = 1
		markov.Occupy(visits[i*n:(i+1)*n], slices.Clone(moves), slices.Clone(exits))
	}
	return visits
}

func whole(edge) float64 { return 1 }

// sweep turns the entries from outside into all entries, by the Markov renewal
// equations. If asked, it stops each path at its next failure, and returns the entries
// that those would make.
func (l *lattice) sweep(entries field, untilFailure bool) (failures field) {
	stops := func(e edge) bool { return untilFailure && l.fails(e) }
	visits := l.instants(func(e edge) float64 {
		if stops(e) {
			return 0
		}
		return 1
	})
	failures = l.field(len(entries[0]) - 1)
	known, solved := make([]float64, len(entries)), make([]float64, len(entries))
	for node := range entries[0] {
		for i := range known {
			known[i] = entries[i][node]
		}
		for _, e := range l.edges {
			if flow := e.arriving(entries[e.from], node); stops(e) {
				failures[e.to][node] += flow
			} else {
				known[e.to] += flow
			}
		}
		clear(solved)
		markov.AddProduct(solved, known, visits)
		for i, x := range solved {
			entries[i][node] = x
		}
		for _, e := range l.edges {
			if stops(e) {
				failures[e.to][node] += e.instant * solved[e.from]
			}
		}
	}
	return failures
}

// remaining returns the chance of being up, and down, after the last node.
func (l *lattice) remaining(entries field) (up, down float64) {
	for i, row := range entries {
		if l.down[i] {
			down += l.staying(i, row)
		} else {
			up += l.staying(i, row)
		}
	}
	return up, down
}

// staying returns how much of a state's entries is still there after their last node.
func (l *lattice) staying(state int, entries []float64) (total float64) {
	for node, x := range entries {
		total += x * l.outlasting(state, len(entries)-1-node)
	}
	return total
}

// race runs one clock while the system is up and another while it is down. It returns
// the chance that each is the first to pass its last node.
func (l *lattice) race(start, lastUp, lastDown int) (up, down float64) {
	n, visits := len(l.down), l.instants(whole)
	// An up state's entries matter only at this node of the down clock; a down state's
	// are kept for each node of the up clock.
	ups, downs := l.field(lastUp), make([]field, n)
	for i := range downs {
		for a := 0; l.down[i] && a <= lastUp; a++ {
			downs[i] = append(downs[i], make([]float64, lastDown+1))
		}
	}
	along := func(state, a, b int) ([]float64, int) {
		if l.down[state] {
			return downs[state][a], b
		}
		return ups[state], a
	}
	known, solved := make([]float64, n), make([]float64, n)
	known[start] = 1
	for b := range lastDown + 1 {
		for a := range lastUp + 1 {
			for _, e := range l.edges {
				known[e.to] += e.arriving(along(e.from, a, b))
			}
			markov.AddProduct(solved, known, visits)
			for i, x := range solved {
				row, node := along(i, a, b)
				row[node], known[i], solved[i] = x, 0, 0
			}
		}
		passed, _ := l.remaining(ups)
		up += passed
	}
	for i, rows := range downs {
		for _, row := range rows {
			down += l.staying(i, row)
		}
	}
	return up, down
}
