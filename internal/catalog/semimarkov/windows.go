package semimarkov

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pitstop-reliability/pitstop/internal/markov"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/internal/renewal"
)

const mostWindows = 20

type window struct {
	From float64 `yaml:"from" check:"required,nonnegative"`
	To   float64 `yaml:"to" check:"nonnegative"`
}

type windowsInput struct {
	System  system   `yaml:",inline"`
	Windows []window `yaml:"windows" check:"required" help:"a list of {from, to}, ends included; leave out to for a single instant"`
}

type windowsOutput struct {
	All     float64   `yaml:"up_throughout" help:"chance of being up throughout all the windows: the reliability, point or joint availability, or interval, joint interval or set reliability"`
	Each    []float64 `yaml:"each" help:"the same for each window by itself"`
	UpShare []float64 `yaml:"up_share" help:"expected share of each window that is spent up"`
}

func setReliability(in windowsInput) (out windowsOutput, err error) {
	p, err := in.System.process()
	if err != nil {
		return out, err
	}
	if n := len(in.Windows); n == 0 || n > mostWindows {
		return out, fmt.Errorf("give from 1 to %d windows", mostWindows)
	}
	for i := range in.Windows {
		w := &in.Windows[i]
		if w.To = cmp.Or(w.To, w.From); w.To < w.From {
			return out, fmt.Errorf("window %d ends before it begins", i+1)
		}
		x, err := p.overWindows([]window{*w}, len(in.Windows))
		if err != nil {
			return out, err
		}
		out.All, out.Each, out.UpShare = x[0], append(out.Each, x[0]), append(out.UpShare, x[1])
	}
	if len(in.Windows) > 1 {
		x, err := p.overWindows(merged(in.Windows), 1)
		if err != nil {
			return out, err
		}
		out.All = x[0]
	}
	return out, nil
}

// merged returns the same set of times as windows that are in order and apart.
func merged(windows []window) (apart []window) {
	for _, w := range slices.SortedFunc(slices.Values(windows), func(a, b window) int { return cmp.Compare(a.From, b.From) }) {
		if last := len(apart) - 1; last >= 0 && w.From <= apart[last].To {
			apart[last].To = max(apart[last].To, w.To)
		} else {
			apart = append(apart, w)
		}
	}
	return apart
}

// overWindows returns the chance of being up throughout some windows, and the share of
// the last that is spent up. It takes one of so many equal parts of the work allowed.
func (p *process) overWindows(windows []window, parts int) ([]float64, error) {
	last := windows[len(windows)-1]
	if last.To == 0 {
		up := p.down.Not().Sum(p.certain(p.start))
		return []float64{up, up}, nil
	}
	s := span{up: last.To, down: last.To, passes: 2 * parts}
	startsUp := windows[0].From > 0 || !p.down[p.start]
	if windows[0].To == 0 {
		windows = windows[1:]
	}
	for _, w := range windows {
		s.marks = append(s.marks, w.From, w.To)
	}
	if !p.discrete && !p.resolves(p.limit(s), windows) {
		return nil, errors.New("the last window ends too late for the grid to tell the windows, or the stays, apart")
	}
	return p.chances(s, func(c, _ clock) []float64 {
		l := p.lattice(c, c)
		all := 0.0
		if startsUp {
			all = l.throughout(l.starting(p.certain(p.start), c.nodes), c.gates(windows))
		}
		entries := l.starting(p.certain(p.start), c.nodes)
		l.sweep(entries, false)
		from, to := c.position(last.From), c.position(last.To)
		if p.discrete || from == to { // each instant stands for the step that follows it
			to++
		}
		return []float64{all, l.upShare(entries, from, to)}
	})
}

// resolves reports whether the finest grid sees what matters. Where it does not, all
// grids may agree on a wrong answer.
func (p *process) resolves(l renewal.Limit, windows []window) bool {
	least, shortestUp := 2*l.Horizon/float64(l.Most), math.Inf(1)
	for _, t := range p.transitions {
		if !p.down[t.From] {
			shortestUp = min(shortestUp, t.Stay.Distribution.Quantile(0.5))
		}
	}
	end := 0.0
	for _, w := range windows {
		tooNear := cmp.Or(w.From, w.To)-end < least
		if brief := w.To > w.From && w.To-w.From < least; tooNear || brief && shortestUp < 2*least {
			return false
		}
		end = w.To
	}
	return !l.Blurs()
}

// position returns a time in steps.
func (c clock) position(t float64) float64 {
	x := t / c.step
	if node := math.Round(x); math.Abs(x-node) < 1e-9*node {
		x = node
	}
	return min(x, float64(c.nodes))
}

// gate says what the windows do at a node to paths that are down. A node stands for
// the step that ends there, and a window may cover only a part of that.
type gate struct {
	// watched says that some window meets the step.
	watched bool
	// The shares that get through: of paths that come up now from an earlier fall, of
	// those that go down and up again within the node, and of those that stay down.
	ending, brief, lasting float64
}

func (c clock) gates(windows []window) []gate {
	gates := slices.Repeat([]gate{{false, 1, 1, 1}}, c.nodes+1)
	for _, w := range windows {
		from, to := c.position(w.From), c.position(w.To)
		for node := math.Ceil(from); node <= math.Ceil(to); node++ {
			before, upTo := numeric.Clamp(from-node+1, 0, 1), numeric.Clamp(to-node+1, 0, 1)
			g := &gates[int(node)]
			*g = gate{true, min(g.ending, before), max(g.brief-(upTo-before), 0), min(g.lasting, 1-upTo)}
		}
		if from == 0 { // the first node holds nothing from before the window
			gates[0].brief = 0
		}
	}
	return gates
}

// throughout is sweep with the paths that are down in a window removed. It returns
// the chance of those that are left.
func (l *lattice) throughout(entries field, gates []gate) float64 {
	visits := map[float64][]float64{}
	known, solved := make([]float64, len(entries)), make([]float64, len(entries))
	cleared := 0 // no down state has an entry before this node
	for node, g := range gates {
		share := func(state int, ifDown float64) float64 {
			if l.down[state] {
				return ifDown
			}
			return 1
		}
		if visits[g.brief] == nil {
			visits[g.brief] = l.instants(func(e edge) float64 { return share(e.from, g.brief) })
		}
		for i := range known {
			known[i], solved[i] = entries[i][node], 0
		}
		for _, e := range l.edges {
			known[e.to] += share(e.from, g.ending) * e.arriving(entries[e.from], node)
		}
		markov.AddProduct(solved, known, visits[g.brief])
		for i, x := range solved {
			if entries[i][node] = x * share(i, g.lasting); g.watched && l.down[i] {
				clear(entries[i][cleared:node])
			}
		}
		if g.watched {
			cleared = node
		}
	}
	up, _ := l.remaining(entries)
	return up
}

// upShare returns the expected share of the time between two positions that is spent up.
func (l *lattice) upShare(entries field, from, to float64) (share float64) {
	for i, row := range entries {
		if l.down[i] {
			continue
		}
		// spent[k] is the mean of the first k steps of a stay.
		spent := make([]float64, len(row)+1)
		for k := range row {
			spent[k+1] = l.outlasting(i, k)
		}
		floats.CumSum(spent, spent)
		until := func(x float64) float64 {
			steps, part := math.Modf(max(x, 0))
			return spent[int(steps)] + part*l.outlasting(i, int(steps))
		}
		for node, x := range row {
			if since := from - float64(node); since >= 0 && math.Floor(since) == math.Floor(to-float64(node)) {
				share += x * l.outlasting(i, int(since)) // a short window would cancel
			} else {
				share += x * (until(to-float64(node)) - until(since)) / (to - from)
			}
		}
	}
	return share
}
