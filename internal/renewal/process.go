package renewal

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// Outlook is what a stretch of time brings.
type Outlook struct {
	// Failures and Variance are those of the number of failures, Failed is the
	// chance of at least one, and Planned the expected number of planned jobs.
	Failures, Variance, Failed, Planned float64
	// Extra is the sum of the cycles' Extra.
	Extra float64
}

// Process is a run of like cycles, solved once and quickly: means are good to
// about 0.5% and variances to a few per cent.
type Process struct {
	cycle Cycle
	grid  Grid
	// nodes are the outlooks of a new unit, less the steps in Planned.
	nodes []Outlook
	// scale is the length of a typical cycle; slope is the outlook's growth beyond
	// the grid, with the logarithm of survival for Failed.
	scale float64
	slope Outlook
}

// NewProcess solves for the cycle of a new unit, whose Due is positive, up to a
// positive horizon.
func NewProcess(c Cycle, horizon float64) *Process {
	p := &Process{cycle: c}
	p.layOut(horizon)
	nodes, means := p.sample()
	p.solve(nodes, means)
	if p.window() < horizon {
		p.extend(nodes, means)
	}
	return p
}

func (p *Process) window() float64 { return p.grid.Step * float64(p.grid.N) }

// layOut chooses a grid that is fine against the cycle, has Due on a node, and
// reaches the horizon or else the time by which the process has settled.
func (p *Process) layOut(horizon float64) {
	const stepsPerCycle, cycles, fewest, most = 16, 10, 24, 400
	c := p.cycle
	top := horizon
	if c.Due < horizon && c.By(c.Due).Ended+c.Jump.Ended > 1-1e-9 {
		top = c.Due
	}
	// Rough moments of the cycle, octave by octave, and where its tail ends.
	var first, second, tail float64
	var parts []float64
	for x := top; x > first/16 && len(parts) < 200; x /= 2 {
		running := 1 - c.By(0.75*x).Ended
		if c.Due <= 0.75*x {
			running -= c.Jump.Ended
		}
		part := max(running, 0) * x / 2
		first, second, parts = first+part, second+1.5*x*part, append(parts, part)
	}
	for i, part := range parts {
		if part > 0.002*first {
			tail = math.Ldexp(top, 1-i)
			break
		}
	}
	if p.scale = second / first; !(p.scale > 0) {
		p.scale = horizon
	}
	window := min(horizon, max(cycles*p.scale, tail))
	n := math.Ceil(numeric.Clamp(stepsPerCycle*window/p.scale, fewest, most))
	for 2*n <= most && c.By(window/n).Ended > 0.2 { // many cycles are very short
		n *= 2
	}
	p.grid = Grid{window / n, int(n)}
	if c.Due <= window {
		perCycle := math.Ceil(c.Due / p.grid.Step)
		p.grid.Step = c.Due / perCycle
		if n = math.Ceil(window / p.grid.Step); window < horizon {
			n = perCycle * math.Ceil(n/perCycle)
		}
		p.grid.N = int(min(n, 4*most))
	}
}

// dueNode returns the node of the planned renewal, which may be past the last.
func (p *Process) dueNode() int {
	if p.cycle.Due > p.window()*(1+1e-9) {
		return p.grid.N + 1
	}
	return max(1, int(math.Round(p.cycle.Due/p.grid.Step)))
}

// sample returns the tally at each node, and its mean over each cell.
func (p *Process) sample() (nodes, means []Tally) {
	by, h, due := p.cycle.By, p.grid.Step, p.dueNode()
	nodes, means = make([]Tally, p.grid.N+1), make([]Tally, p.grid.N)
	nodes[0] = by(0)
	for i := range means {
		if nodes[i+1], means[i] = nodes[i], nodes[i]; i >= due && nodes[i].Ended+p.cycle.Jump.Ended > 1-1e-12 {
			continue
		}
		nodes[i+1] = by(float64(i+1) * h)
		means[i] = Tally{}.plus(1.0/6, nodes[i]).plus(4.0/6, by((float64(i)+0.5)*h)).plus(1.0/6, nodes[i+1])
	}
	means[0] = Tally{} // the slope may be infinite at 0: put t = h·u⁴
	rule := numeric.Gauss(10)
	for k, u := range rule.Nodes {
		means[0] = means[0].plus(4*u*u*u*rule.Weights[k], by(h*u*u*u*u))
	}
	for i := due; i < len(nodes); i++ {
		if nodes[i] = nodes[i].plus(1, p.cycle.Jump); i < len(means) {
			means[i] = means[i].plus(1, p.cycle.Jump)
		}
	}
	return nodes, means
}

func column(tallies []Tally, field func(*Tally) float64) []float64 {
	values := make([]float64, len(tallies))
	for i := range tallies {
		values[i] = field(&tallies[i])
	}
	return values
}

// solve conditions on the end of the first cycle, for each part of the outlook.
func (p *Process) solve(nodes, means []Tally) {
	measure := func(field func(*Tally) float64) Measure {
		return newMeasure(column(nodes, field), column(means, field))
	}
	ended := measure(func(t *Tally) float64 { return t.Ended })
	failures := ended.Solve(column(nodes, func(t *Tally) float64 { return t.Failures }))
	failed := measure(func(t *Tally) float64 { return t.EndedClean }).Solve(column(nodes, func(t *Tally) float64 { return t.Failed }))
	pairs := measure(func(t *Tally) float64 { return t.EndedFailures }).Convolve(failures)

	// Planned jobs come in steps while no cycle has ended off schedule. Those are
	// known exactly, and the equation is solved for the continuous rest.
	due, jump := p.dueNode(), p.cycle.Jump
	planned, offSchedule := make([]float64, len(nodes)), make([]float64, len(nodes))
	for i := range nodes {
		pairs[i], planned[i] = 2*pairs[i]+nodes[i].Pairs, nodes[i].Planned
		if before := i - due; before >= 0 {
			ends := nodes[before].Ended
			if before >= due {
				ends -= jump.Ended
			}
			offSchedule[i] = jump.Planned*ends + jump.Ended*offSchedule[before]
			planned[i] += offSchedule[i] - jump.Planned
		}
	}
	pairs, planned = ended.Solve(pairs), ended.Solve(planned)
	extra := column(nodes, func(t *Tally) float64 { return t.Extra })
	if extra[p.grid.N] != 0 {
		extra = ended.Solve(extra)
	}
	p.nodes = make([]Outlook, len(nodes))
	for i, m := range failures {
		p.nodes[i] = Outlook{m, max(0, pairs[i]+m-m*m), min(failed[i], 1), planned[i], extra[i]}
	}
}

// extend finds the long-run slopes from the moments of one cycle, of length L:
// E N/E L for the mean, and Var(N − slope·L)/E L for the variance.
func (p *Process) extend(nodes, means []Tally) {
	h, total := p.grid.Step, nodes[p.grid.N]
	var length, square, cross float64
	for i, m := range means {
		running, rise := 1-m.Ended, nodes[i+1].Ended-nodes[i].Ended
		if i+1 == p.dueNode() {
			rise -= p.cycle.Jump.Ended
		}
		length += h * running
		square += h * h * (float64(2*i+1)*running - rise/6)
		cross += h * (total.EndedFailures - m.EndedFailures)
	}
	rate := total.Failures / length
	p.slope = Outlook{
		Failures: rate,
		Variance: max(0, total.Pairs+total.Failures-2*rate*cross+rate*rate*square) / length,
		Failed:   math.Log1p(-p.nodes[p.grid.N].Failed) / p.window(),
		Planned:  total.Planned / length,
		Extra:    total.Extra / length,
	}
}

// fresh returns the outlook of a new unit, from the grid.
func (p *Process) fresh(t float64) Outlook {
	beyond := t - p.window()
	if beyond > 1e-9*t && p.dueNode() <= p.grid.N {
		beyond = p.cycle.Due * math.Ceil(beyond/p.cycle.Due) // keep the phase
	}
	if beyond > 1e-9*t {
		t = numeric.Clamp(t-beyond, 0, p.window())
	} else {
		beyond = 0
	}
	x := t / p.grid.Step
	if !(x >= 0) {
		return Outlook{}
	}
	i := int(min(x, float64(p.grid.N-1)))
	a, b, w := &p.nodes[i], &p.nodes[i+1], x-float64(i)
	o := Outlook{
		a.Failures + w*(b.Failures-a.Failures) + beyond*p.slope.Failures,
		a.Variance + w*(b.Variance-a.Variance) + beyond*p.slope.Variance,
		a.Failed + w*(b.Failed-a.Failed),
		a.Planned + w*(b.Planned-a.Planned) + beyond*p.slope.Planned,
		a.Extra + w*(b.Extra-a.Extra) + beyond*p.slope.Extra,
	}
	if beyond > 0 {
		o.Failed -= (1 - o.Failed) * math.Expm1(beyond*p.slope.Failed)
	}
	if t >= p.cycle.Due*(1-1e-9) {
		steps, kept := numeric.Floor(t/p.cycle.Due), p.cycle.Jump.Ended
		if steps > 1 && kept < 1-1e-9 {
			steps = (1 - math.Pow(kept, steps)) / (1 - kept)
		}
		o.Planned += steps * p.cycle.Jump.Planned
	}
	return o
}

// From returns the outlook to a time, no later than the horizon, of a unit whose
// present cycle is first.
func (p *Process) From(first Cycle, t float64) Outlook {
	now := first.By(t)
	s := sum{process: p, by: first.By, t: t, unit: min(t, p.scale)}
	s.Outlook = Outlook{now.Failures, now.Pairs, now.Failed, now.Planned, now.Extra}
	start, end, reach := first.By(0), now, t
	if first.Due <= t*(1+1e-12) {
		s.Planned += first.Jump.Planned
		s.restart(min(first.Due, t), first.Jump)
		if at := first.By(first.Due); at.Ended == now.Ended {
			reach = first.Due
		}
	}
	s.restart(0, start)
	// The less that can follow the first cycle, the less its end needs resolving.
	most := p.fresh(t)
	if s.tolerance = 0.001 * (end.Ended - start.Ended) / min(1, 2*most.Failures+most.Planned+math.Abs(most.Extra)); s.tolerance > 0 {
		s.spread(0, reach, start, end, 0)
	}
	s.Variance = max(0, s.Variance+s.Failures-s.Failures*s.Failures)
	s.Failed = min(s.Failed, 1)
	return s.Outlook
}

// sum adds up what follows the first cycle. Its Variance holds E N(N−1).
type sum struct {
	Outlook
	process            *Process
	by                 func(float64) Tally
	t, unit, tolerance float64
}

// restart adds what follows the cycles that end at one time.
func (s *sum) restart(at float64, ends Tally) {
	if ends.Ended == 0 {
		return
	}
	o := s.process.fresh(s.t - at)
	s.Failures += ends.Ended * o.Failures
	s.Variance += ends.Ended*(o.Variance+o.Failures*(o.Failures-1)) + 2*ends.EndedFailures*o.Failures
	s.Failed += ends.EndedClean * o.Failed
	s.Planned += ends.Ended * o.Planned
	s.Extra += ends.Ended * o.Extra
}

// spread adds what follows the cycles that end between two times, halving the
// range until they can be taken to end at their mean time.
func (s *sum) spread(from, to float64, a, b Tally, depth int) {
	mass, width := b.Ended-a.Ended, (to-from)/s.unit
	if !(mass > 0) {
		return
	}
	mid := s.by((from + to) / 2)
	if depth < 60 && (depth < 1 || mass*width*width > s.tolerance) {
		s.spread(from, (from+to)/2, a, mid, depth+1)
		s.spread((from+to)/2, to, mid, b, depth+1)
		return
	}
	s.restart(to-(to-from)*(simpson(a.Ended, mid.Ended, b.Ended)-a.Ended)/mass, b.plus(-1, a))
}

// Quick returns the renewal function up to a horizon, with the accuracy and
// speed of a [Process]. It is smooth enough to be searched for a minimum.
func Quick(d life.Distribution, horizon float64) func(t float64) float64 {
	p := NewProcess(Unplanned(d, 0), horizon)
	// The renewals after the first, as a multiple of F², are nearly flat at 0.
	ratio := Curve{p.grid.Step, make([]float64, len(p.nodes))}
	for i, o := range p.nodes {
		if o.Failed > 1e-6 {
			ratio.Values[i] = (o.Failures - o.Failed) / (o.Failed * o.Failed)
		}
	}
	ratio.Values[0] = ratio.Values[1]
	return func(t float64) float64 {
		if t >= p.window() {
			return p.nodes[p.grid.N].Failures + (t-p.window())/d.LimitedMean(t)
		}
		f := life.CDF(d, t)
		return f + f*f*max(0, ratio.At(t))
	}
}
