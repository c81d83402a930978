package flehinger

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// negligible is the chance below which a unit, or a cycle, is no longer followed.
const negligible = 1e-12

// mostCells is the longest that one unit is followed.
const mostCells = 1 << 15

// measure is mass on a grid: on its nodes, and spread over the cell after each.
type measure struct{ nodes, cells []float64 }

func newMeasure(size int) measure { return measure{make([]float64, size), make([]float64, size)} }

func grown(s []float64, size int) []float64 {
	return append(s, make([]float64, max(size-len(s), 0))...)
}

// spill adds to m, from index i on, the convolution of other with mass on the
// i-th node and in the i-th cell. Two cells' sum falls equally in two cells.
func (m measure) spill(i int, node, cell float64, other measure) {
	for j := range min(len(other.cells), len(m.cells)-i) {
		both := cell * other.cells[j] / 2
		m.nodes[i+j] += node * other.nodes[j]
		if m.cells[i+j] += node*other.cells[j] + cell*other.nodes[j] + both; i+j+1 < len(m.cells) {
			m.cells[i+j+1] += both
		}
	}
}

func (m measure) convolve(other measure) measure {
	sum := newMeasure(len(m.cells))
	for i := range m.cells {
		sum.spill(i, m.nodes[i], m.cells[i], other)
	}
	return sum
}

// renewals returns the mean number of cycles that start in each place up to a
// node, the first included, where m is the law of one's length.
func (m measure) renewals(last int) measure {
	starts := newMeasure(last + 1)
	starts.nodes[0] = 1
	for i := range starts.cells {
		cell := (starts.cells[i] + starts.nodes[i]*m.cells[0]) / (1 - m.cells[0]/2)
		starts.spill(i, starts.nodes[i], cell, m)
	}
	return starts
}

// upTo returns the mass up to and including a share of a step past a node.
func (m measure) upTo(node int, share float64) float64 {
	return floats.Sum(m.nodes[:node+1]) + floats.Sum(m.cells[:node]) + share*m.cells[node]
}

// fate is how one unit goes, from the cell in which it is fitted.
type fate struct {
	preventive measure
	failure    []float64
	lost       float64 // the chance that it outlasts the table
}

// cycle follows the units in a position up to the first preventive removal.
type cycle struct {
	Model
	step      float64
	perPeriod int
	fates     map[int]*fate
	work      float64

	// ends is the law of the cycle's length, and failures the mean number of them.
	// ranks sums each failure's number within the cycle, and crossed is the mean of
	// the cycle's failures times its length.
	ends, failures measure
	ranks          []float64
	crossed        float64

	// fresh is the chance of no failure up to each node, from new. For each of three
	// windows, in steps, clear is Flehinger's Ψ at each node: the chance that the
	// cycle is still running there, and that the window then has no failure.
	fresh   []float64
	windows [3]int
	clear   [3][]float64
}

func newCycle(m Model, step float64, windows [3]int) *cycle {
	return &cycle{Model: m, step: step, perPeriod: max(int(math.Round(m.Period/step)), 1), fates: map[int]*fate{}, windows: windows}
}

// follow tabulates the unit fitted at y, which lies in a cell or on its first node.
func (c *cycle) follow(y float64, cell int) *fate {
	removals, f := c.Fitted(y), &fate{preventive: measure{nodes: []float64{0}}}
	var a, b float64
	for node := cell + 1; 1-a-b > negligible && len(f.failure) < mostCells; node++ {
		x, jump := float64(node)*c.step, 0.0
		var nextA, nextB float64
		if c.Period > 0 && node%c.perPeriod == 0 {
			before, _ := removals(x - 1e-8*c.step)
			nextA, nextB = removals(x + 1e-10*c.step)
			jump = nextA - before
		} else {
			nextA, nextB = removals(x)
		}
		f.preventive.nodes, f.preventive.cells = append(f.preventive.nodes, jump), append(f.preventive.cells, nextA-jump-a)
		f.failure, a, b = append(f.failure, nextB-b), nextA, nextB
	}
	f.preventive.cells, f.failure = append(f.preventive.cells, 0), append(f.failure, 0)
	f.lost = 1 - a - b
	c.work += 100 * float64(len(f.failure))
	return f
}

// fateIn returns the fate of a unit that replaces a failure in a cell.
func (c *cycle) fateIn(cell int) *fate {
	if !c.Repeats {
		return c.follow((float64(cell)+0.5)*c.step, cell)
	}
	if cell %= c.perPeriod; c.fates[cell] == nil {
		c.fates[cell] = c.follow((float64(cell)+0.5)*c.step, cell)
	}
	return c.fates[cell]
}

// add books the removal of a mass of units fitted in a cell, whose failures so far
// sum to rank.
func (c *cycle) add(f *fate, cell int, mass, rank float64) {
	end := cell + len(f.failure)
	size := end + c.windows[2] + 1
	for _, s := range [...]*[]float64{&c.ends.nodes, &c.ends.cells, &c.failures.nodes, &c.failures.cells, &c.ranks} {
		*s = grown(*s, size)
	}
	floats.AddScaled(c.ends.nodes[cell:end], mass, f.preventive.nodes)
	floats.AddScaled(c.ends.cells[cell:end], mass, f.preventive.cells)
	floats.AddScaled(c.failures.cells[cell:end], mass, f.failure)
	floats.AddScaled(c.ranks[cell:end], mass+rank, f.failure)
	for j, onNode := range f.preventive.nodes {
		at := float64(cell + j)
		c.crossed += rank * c.step * (at*onNode + (at+0.5)*f.preventive.cells[j])
	}
	c.work += float64(len(f.failure) + 3*c.windows[2])
}

func (c *cycle) run() error {
	first := c.follow(0, 0)
	if !(first.lost < 1e-7) {
		return errTooLong
	}
	c.survive(first)
	c.add(first, 0, 1, 0)
	for cell, running := 0, 1-first.lost; ; cell++ {
		c.lookAhead(cell, running)
		if running < 100*negligible {
			return nil
		}
		if c.work > mostWork || cell > 8*mostCells {
			return errTooLong
		}
		f := c.fateIn(cell)
		again := f.failure[0] // the new unit may fail in the same cell
		mass := c.failures.cells[cell] / (1 - again)
		c.add(f, cell, mass, (c.ranks[cell]+mass*again)/(1-again))
		running -= c.ends.cells[cell] + c.ends.nodes[cell+1] + mass*f.lost
	}
}

// survive finds the chance of no failure from new, as far as the longest window.
func (c *cycle) survive(first *fate) {
	failed := first.preventive.renewals(c.windows[2]).convolve(measure{make([]float64, len(first.failure)), first.failure})
	c.fresh = []float64{1}
	for i, mass := range failed.cells {
		c.fresh = append(c.fresh, c.fresh[i]-mass)
	}
}

// lookAhead records Ψ at a node, when only the units fitted before it are booked.
func (c *cycle) lookAhead(node int, running float64) {
	for w, window := range c.windows {
		chance := running
		for j := range window {
			left := window - j
			chance -= c.failures.cells[node+j] + c.ends.cells[node+j]*(1-(c.fresh[left]+c.fresh[left-1])/2) +
				c.ends.nodes[node+j+1]*(1-c.fresh[left-1])
		}
		c.clear[w] = append(c.clear[w], chance)
	}
}

// moments gives the long run (Flehinger, 1962, Theorem 4.3).
func (c *cycle) moments() Answer {
	var length, square float64
	for i, onNode := range c.ends.nodes {
		at, middle := float64(i)*c.step, (float64(i)+0.5)*c.step
		length += onNode*at + c.ends.cells[i]*middle
		square += onNode*at*at + c.ends.cells[i]*middle*middle
	}
	failures := floats.Sum(c.failures.cells)
	rate, failureSquare := failures/length, 2*floats.Sum(c.ranks)-failures
	return Answer{
		CycleLength: length, CycleFailures: failures,
		FailureVariance:    (failureSquare - 2*rate*c.crossed + rate*rate*square) / length,
		PreventiveVariance: (square - length*length) / (length * length * length),
	}
}

// reliability returns the chance of no failure in a window from a node, and its
// limit (Theorem 4.4, whose lattice case needs the factor of one period).
func (c *cycle) reliability(starts measure, from, w int, meanLength float64) (now, limit float64) {
	onNode := grown(slices.Clone(c.clear[w]), from+2)
	inCell := func(i int) float64 { // Ψ drops where a cycle can end on a node
		drop := 0.0
		if i+1 < len(c.ends.nodes) {
			drop = c.ends.nodes[i+1] * c.fresh[c.windows[w]]
		}
		return (onNode[i] + onNode[i+1] + drop) / 2
	}
	for i := 0; i <= from; i++ {
		if now += starts.nodes[i] * onNode[from-i]; i < from {
			now += starts.cells[i] * inCell(from-i-1)
		}
	}
	lattice := floats.Sum(c.ends.cells) < 1e-9
	for i := range len(onNode) - 1 {
		if !lattice {
			limit += inCell(i) * c.step
		} else if (i-from)%c.perPeriod == 0 {
			limit += onNode[i] * c.Period
		}
	}
	return now, limit / meanLength
}
