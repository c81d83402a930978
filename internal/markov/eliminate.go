package markov

import (
	"container/heap"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The bounds on direct elimination: multiplications, and rates held.
const (
	eliminationWork = 2e9
	eliminationFill = 12_000_000
	// hubWidth is the length from which a row is indexed rather than scanned.
	hubWidth = 2000
)

// pivot is a state at the moment it was removed from the chain.
type pivot struct {
	state   int32
	exit    float64
	in, out []edge
}

// factors is a chain taken apart one state at a time, each state's traffic being
// passed on to its neighbours. Exit rates are summed afresh, never updated by
// subtraction (Grassmann, Taksar and Heyman 1985).
type factors []pivot

type eliminator struct {
	rows     [][]edge
	sources  [][]int32 // may name states that are gone
	inDegree []int
	leak     []float64
	gone     []bool
	place    []int32
	hubs     map[int32]map[int32]int32
	queue    candidates
	held     int
}

// eliminate factors a chain whose states also leak at the given rates, cheapest
// state first (Markowitz 1957). It returns nil if that would pass the bounds.
func eliminate(c *Chain, leak []float64) factors {
	n := c.States()
	e := newEliminator(c, leak)
	f, work := make(factors, 0, n), 0.0
	for len(f) < n {
		next := heap.Pop(&e.queue).(candidate)
		if e.gone[next.state] || next.cost != e.cost(next.state) {
			continue
		}
		// Later states cost more, until the remainder is dense and shrinks.
		left := float64(n - len(f))
		if work += float64(next.cost); work+float64(next.cost)*left/3 > eliminationWork ||
			float64(e.held)+math.Sqrt(float64(next.cost))*left > eliminationFill {
			return nil
		}
		f = append(f, e.remove(next.state))
	}
	return f
}

func newEliminator(c *Chain, leak []float64) *eliminator {
	n := c.States()
	e := &eliminator{
		rows: make([][]edge, n), inDegree: make([]int, n), leak: make([]float64, n), gone: make([]bool, n),
		place: make([]int32, n), hubs: map[int32]map[int32]int32{}, queue: make(candidates, n), held: c.size,
	}
	copy(e.leak, leak)
	for i, row := range c.rows {
		e.rows[i] = slices.Clone(row)
		for _, out := range row {
			e.inDegree[out.to]++
		}
	}
	e.sources = carve[int32](e.inDegree)
	for i, row := range c.rows {
		for _, out := range row {
			e.sources[out.to] = append(e.sources[out.to], int32(i))
		}
		if len(row) >= hubWidth {
			index := make(map[int32]int32, len(row))
			for p, out := range row {
				index[out.to] = int32(p)
			}
			e.hubs[int32(i)] = index
		}
		e.queue[i] = candidate{e.cost(int32(i)), int32(i)}
	}
	heap.Init(&e.queue)
	return e
}

func (e *eliminator) cost(state int32) int { return e.inDegree[state] * len(e.rows[state]) }

func (e *eliminator) remove(k int32) pivot {
	p := pivot{state: k, exit: e.leak[k], out: e.rows[k], in: make([]edge, 0, e.inDegree[k])}
	for _, out := range p.out {
		p.exit += out.rate
		e.inDegree[out.to]--
	}
	p.exit = max(p.exit, math.SmallestNonzeroFloat64)
	e.gone[k] = true
	for _, i := range e.sources[k] {
		if !e.gone[i] {
			p.in = append(p.in, edge{i, e.bypass(i, &p)})
		}
	}
	e.sources[k] = nil
	for _, neighbours := range [...][]edge{p.in, p.out} {
		for _, n := range neighbours {
			heap.Push(&e.queue, candidate{e.cost(n.to), n.to})
		}
	}
	return p
}

// bypass sends the jump from i to the pivot straight on, and returns its rate.
func (e *eliminator) bypass(i int32, p *pivot) float64 {
	row, hub := e.rows[i], e.hubs[i]
	if hub == nil {
		for at, out := range row {
			e.place[out.to] = int32(at)
		}
	} else {
		e.place[p.state] = hub[p.state]
		for _, out := range p.out {
			e.place[out.to] = hub[out.to]
		}
	}
	at := e.place[p.state]
	rate := row[at].rate
	for _, out := range p.out {
		through := rate * (out.rate / p.exit)
		if q := e.place[out.to]; int(q) < len(row) && row[q].to == out.to {
			row[q].rate += through
		} else if out.to != i {
			if hub != nil {
				hub[out.to] = int32(len(row))
			}
			row = append(row, edge{out.to, through})
			e.sources[out.to] = append(e.sources[out.to], i)
			e.inDegree[out.to]++
			e.held++
		}
	}
	last := len(row) - 1
	if row[at] = row[last]; hub != nil {
		hub[row[at].to] = at
	}
	e.rows[i] = row[:last]
	e.leak[i] += rate * (e.leak[p.state] / p.exit)
	return rate
}

// spent returns the time spent in each state before leaking, from a starting law.
func (f factors) spent(start []float64) []float64 {
	x := slices.Clone(start)
	for _, p := range f {
		if mass := x[p.state]; mass > 0 {
			for _, out := range p.out {
				x[out.to] += mass * (out.rate / p.exit)
			}
		}
	}
	for _, p := range slices.Backward(f) {
		x[p.state] = (x[p.state] + weigh(p.in, x)) / p.exit
	}
	return x
}

// earned returns, from each state, the reward that accrues before leaking.
func (f factors) earned(reward []float64) []float64 {
	x := slices.Clone(reward)
	for _, p := range f {
		for _, in := range p.in {
			if in.rate > 0 {
				x[in.to] += in.rate * (x[p.state] / p.exit)
			}
		}
	}
	for _, p := range slices.Backward(f) {
		x[p.state] = (x[p.state] + weigh(p.out, x)) / p.exit
	}
	return x
}

func weigh(edges []edge, x []float64) (total float64) {
	for _, e := range edges {
		if e.rate > 0 { // 0 after underflow, when x may be infinite
			total += e.rate * x[e.to]
		}
	}
	return total
}

// steady returns the stationary law of an irreducible chain with no leaks. Each
// weight carries its own exponent, as their ratios can pass the range of a float.
func (f factors) steady() []float64 {
	x, power := make([]float64, len(f)), make([]int, len(f))
	x[f[len(f)-1].state] = 1
	for _, p := range slices.Backward(f[:len(f)-1]) {
		top := math.MinInt / 2
		for _, in := range p.in {
			top = max(top, power[in.to])
		}
		inflow := 0.0
		for _, in := range p.in {
			inflow += in.rate * math.Ldexp(x[in.to], power[in.to]-top)
		}
		a, up := math.Frexp(inflow)
		b, down := math.Frexp(p.exit)
		if x[p.state], power[p.state] = a/b, top+up-down; inflow == 0 {
			power[p.state] = math.MinInt / 2
		}
	}
	top := slices.Max(power)
	for i := range x {
		x[i] = math.Ldexp(x[i], power[i]-top)
	}
	return normalize(x)
}

func normalize(x []float64) []float64 {
	floats.Scale(1/floats.Sum(x), x)
	return x
}

type candidate struct {
	cost  int
	state int32
}

// candidates is a heap, cheapest first. Entries go stale as costs change.
type candidates []candidate

func (h candidates) Len() int      { return len(h) }
func (h candidates) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *candidates) Push(x any)   { *h = append(*h, x.(candidate)) }

func (h candidates) Less(i, j int) bool {
	return h[i].cost < h[j].cost || h[i].cost == h[j].cost && h[i].state > h[j].state
}

func (h *candidates) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
