package delaytime

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// fold prices periodic inspection of a component. A defect's fate depends only on
// the phase at which it appears, so the onset's law is wrapped on to one period,
// and the double sum over periods becomes two single ones under one integral.
type fold struct {
	*delaymath.Part
	period float64
	// smooth reports that the onset's law varies little over a period.
	smooth bool
	// edges split the phases into panels on which the integrand is smooth.
	edges []float64
	// later, if knots is set, is Newton's form of a polynomial for the density of
	// the onsets after the first period.
	knots, later []float64
}

// directTerms is how many periods of a smooth onset are summed one by one, before
// the Euler-Maclaurin formula takes over.
const directTerms = 4

func newFold(c *Component, p *delaymath.Part, period float64) *fold {
	f := &fold{Part: p, period: period, edges: append(make([]float64, 0, 12), 0, period)}
	f.smooth = 6*period < spread(&p.Onset)
	mark := func(law *delaymath.Law, d life.Distribution, phase func(float64) float64) {
		if period < 1.5*spread(law) {
			return
		}
		for _, share := range [...]float64{0.01, 0.5, 0.99, 1 - 1e-7} {
			if q := d.Quantile(share); q < period || law.Shape > 3 || law.Form == delaymath.Lognormal && law.Shape < 0.4 {
				f.edges = append(f.edges, phase(math.Mod(q, period)))
			}
		}
	}
	mark(&p.Onset, c.Onset, func(age float64) float64 { return age })
	mark(&p.Delay, c.Delay, func(delay float64) float64 { return period - delay })
	if slices.Sort(f.edges); p.Onset.Form != delaymath.Exponential && period < spread(&p.Onset) {
		f.interpolateLater()
	}
	return f
}

// interpolateLater sums the later periods at a few phases only. They are far from
// the singularity at age 0, and so are nearly a polynomial in the phase.
func (f *fold) interpolateLater() {
	n := 7
	if 2*f.period < spread(&f.Onset) {
		n = 5
	}
	f.knots, f.later = numeric.Gauss(n).Nodes, make([]float64, n)
	for i, y := range f.knots {
		f.later[i] = f.series((1+y)*f.period, f.Onset.Density, f.Onset.Survival)
		for j := range i {
			f.later[i] = (f.later[i] - f.later[j]) / (y - f.knots[j])
		}
	}
}

// spread returns the length over which a law's density changes markedly.
func spread(l *delaymath.Law) float64 {
	if l.Form == delaymath.Lognormal {
		return l.Scale * min(l.Shape, numeric.Exp(-l.Shape*l.Shape))
	}
	return l.Scale * min(1, 1.5/l.Shape)
}

// series returns Σⱼ term(x + j·period) over j ≥ 0, where tail integrates the term
// from a point on.
func (f *fold) series(x float64, term, tail func(float64) delaymath.Dual) float64 {
	var sum, before float64
	for j := 0; ; j++ {
		at := x + float64(j)*f.period
		value := term(at).V
		// Past the bulk of any law, what is left is smooth or negligible.
		fading := at > f.Onset.Scale && (value < 1e-3*sum && 2*value > before || j >= 60 && at > 2*f.Onset.Scale)
		if j >= directTerms && f.smooth || fading || j == maxInspections {
			return sum + tail(at-f.period/2).V/f.period + (value-before)/24
		}
		if sum, before = sum+value, value; at > f.Onset.Scale && !(value > 1e-7*sum) {
			return sum
		}
	}
}

// wrapped returns the density of the onset's phase, for a part new at phase 0.
func (f *fold) wrapped(phase float64) float64 {
	if f.Onset.Form == delaymath.Exponential {
		return f.Onset.Density(phase).V / -math.Expm1(-f.period/f.Onset.Scale)
	}
	if f.knots == nil {
		return f.series(phase, f.Onset.Density, f.Onset.Survival)
	}
	sum, y := 0.0, phase/f.period
	for i, c := range slices.Backward(f.later) {
		sum = c + sum*(y-f.knots[i])
	}
	return sum + f.Onset.Density(phase).V
}

// meetings returns Σₘ (1−r)ᵐ S(wait + m·period): the number of inspections that
// meet a defect, if the first comes after a wait. If asked, it also returns how
// long the defect lasts, Σₘ r(1−r)ᵐ A(wait + m·period). Zero delays are left out.
func (f *fold) meetings(wait float64, timed bool) (met, lasts float64) {
	miss := 1 - f.Detection
	if f.Memoryless() {
		met = f.Delay.Survival(wait).V / (1 - miss*f.Delay.Survival(f.period).V)
		return met, (1 - f.Detection*met) * f.Delay.Mean
	}
	missed, area := 1.0, 0.0
	for m := 0.0; m < maxInspections; m++ {
		x := wait + m*f.period
		term := missed * f.Delay.Survival(x).V
		if met += term; timed {
			area = f.Delay.Area(x).V
			lasts += f.Detection * missed * area
		}
		if missed *= miss; missed == 0 || !(term > 1e-8) {
			break
		}
	}
	return met, lasts + missed*area
}

// fate is a weighted sum of what becomes of defects.
type fate struct{ weight, met, lasts float64 }

func (a *fate) add(weight, met, lasts float64) {
	a.weight, a.met, a.lasts = a.weight+weight, a.met+weight*met, a.lasts+weight*lasts
}

func (f *fold) cycle(calendar bool) cycle {
	// Fates for a part that was renewed at an inspection, and at a failure.
	var aligned, adrift fate
	var drift *phases
	if calendar {
		drift = f.phasesAfterFailure()
	}
	rule := numeric.Gauss(12)
	for i, to := range f.edges[1:] {
		from := f.edges[i]
		for j, y := range rule.Nodes {
			// The cubic flattens the singularities at both ends of a panel.
			phase, weight := from+(to-from)*y*y*(3-2*y), (to-from)*6*y*(1-y)*rule.Weights[j]
			if phase <= 0 {
				continue
			}
			met, lasts := f.meetings(f.period-phase, true)
			if aligned.add(weight*f.wrapped(phase), met, lasts); calendar {
				adrift.add(weight*drift.at(phase/f.period), met, lasts)
			}
		}
	}
	// What the rule missed of the onset's law lies in its spike at phase 0.
	met, lasts := f.meetings(f.period, true)
	aligned.add(1-aligned.weight, met, lasts)

	delayed := 1 - f.ZeroDelay
	find, lasts := delayed*f.Detection*aligned.met, aligned.lasts
	if calendar {
		other := delayed * f.Detection * adrift.met / adrift.weight
		find = other / (1 - find + other) // the long-run share of parts renewed at a find
		lasts = find*lasts + (1-find)*adrift.lasts/adrift.weight
	}
	find = numeric.Clamp(find, 0, 1)
	c := cycle{failure: 1 - find, find: find, length: f.Onset.Mean + delayed*lasts}
	if c.inspections = c.length / f.period; !calendar {
		c.inspections = f.series(f.period, f.Onset.Survival, f.Onset.Beyond) + delayed*aligned.met
	}
	return c
}

const cells = 16

// phases is a law on equal cells of a period.
type phases [cells]float64

// at interpolates between the cells' middles, around the period.
func (p *phases) at(share float64) float64 {
	x := share*cells + cells - 0.5
	if !(x >= 0) {
		return x
	}
	i := int(x)
	return p[i%cells] + (x-float64(i))*(p[(i+1)%cells]-p[i%cells])
}

// phasesAfterFailure returns, up to a factor, the long-run law of the onset's
// phase in parts fitted at a failure, under inspection on the calendar. It is
// nearly uniform, so a coarse Markov chain of phases gives it closely.
func (f *fold) phasesAfterFailure() *phases {
	// A new part's onset comes fresh[k] cells after an inspection, or ahead[k] after
	// the middle of a cell. A defect fails fails[k] cells after it appears.
	var fresh, ahead, met, fails, onsets, failures, after phases
	h, total, delayed, miss := f.period/cells, 0.0, 1-f.ZeroDelay, 1-f.Detection
	for k := range cells {
		fresh[k] = h * f.wrapped((float64(k)+0.5)*h)
		met[k], _ = f.meetings((float64(k)+0.5)*h, false)
		total += fresh[k]
		onsets[k] = 1.0 / cells
	}
	if fresh[0] += max(1-total, 0); total > 1 {
		for k := range fresh {
			fresh[k] /= total
		}
	}
	for k := range cells {
		before := (k + cells - 1) % cells
		ahead[k], fails[k] = (fresh[before]+fresh[k])/2, delayed*(met[before]-met[k])
	}
	fails[0] = f.ZeroDelay + delayed*(1-met[0]+miss*met[cells-1])
	for range 40 {
		found, moved := 0.0, 0.0
		for j := range cells {
			found += onsets[j] * delayed * f.Detection * met[cells-1-j]
			failures[j] = onsets.convolve(&fails, j, miss)
		}
		for j := range cells {
			after[j] = failures.convolve(&ahead, j, 1)
			next := found*fresh[j] + after[j]
			moved, onsets[j] = moved+math.Abs(next-onsets[j]), next
		}
		if !(moved > 1e-5) {
			break
		}
	}
	for j := range after {
		after[j] += 1e-12 // stays a law where no part ever fails
	}
	return &after
}

// convolve returns what reaches cell j by steps of a law, those that pass an
// inspection being kept in some share.
func (p *phases) convolve(steps *phases, j int, kept float64) float64 {
	var direct, around float64
	for i := 0; i <= j; i++ {
		direct += p[i] * steps[j-i]
	}
	for i := j + 1; i < cells; i++ {
		around += p[i] * steps[j-i+cells]
	}
	return direct + kept*around
}
