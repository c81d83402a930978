package delaymath

import (
	"math"
	"sync"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// kernel is the function of the delay that is integrated against the onset.
type kernel uint8

const (
	survival kernel = iota
	density
	area
)

func (l *Law) kernel(of kernel, x float64) Dual {
	switch of {
	case survival:
		return l.Survival(x)
	case density:
		return l.Density(x)
	}
	return l.Area(x)
}

const (
	// tolerance bounds each panel's error, and what is left out, as a share of
	// the whole integral. The bounds are cautious by a factor of ten or so.
	tolerance = 1e-6
	maxNodes  = 9
	// widest is the most that the integrand's logarithm may vary over a panel.
	widest = 8
)

var gaussRules = sync.OnceValue(func() *[maxNodes + 1]numeric.Rule {
	var rules [maxNodes + 1]numeric.Rule
	for n := 1; n <= maxNodes; n++ {
		rules[n] = numeric.Gauss(n)
	}
	return &rules
})

// endRule is Gauss's rule after the substitution x = yᵖ, which smooths a power
// singularity at 0.
type endRule struct{ nodes, weights [maxNodes]float64 }

func newEndRule(power float64) (e endRule) {
	rule := gaussRules()[maxNodes]
	for i, y := range rule.Nodes {
		e.nodes[i] = numeric.Exp(power * math.Log(y))
		e.weights[i] = rule.Weights[i] * power * e.nodes[i] / y
	}
	return e
}

var mildEnd = sync.OnceValue(func() endRule { return newEndRule(3) })

func densityEnd(l *Law) endRule {
	if l.Form != Weibull {
		return mildEnd()
	}
	return newEndRule(numeric.Clamp(3/l.Shape, 2, 30))
}

// steepness returns about how fast the logarithm of the density changes near x,
// leaving aside a power singularity at 0.
func (l *Law) steepness(x float64) float64 {
	switch l.Form {
	case Weibull:
		return l.rate * max(l.Shape, 3*l.Shape-2)
	case Lognormal:
		return 3 / (l.Shape * max(x, l.Scale*numeric.Exp(-4*l.Shape)))
	}
	return l.rate
}

// integral returns Σⱼ (1−r)ᵐ ∫ g(u)·K(t − u) du over the gaps between a track's
// inspections, m being the number that have missed a defect from gap j.
//
// It works back from t and stops when the rest is negligible, or at the last time
// asked for if the delay has no memory. So its cost is bounded however long the
// history.
func (b *Belief) integral(k *track, t float64, of kernel) Vec {
	p := b.part
	recursive := of == survival && p.Memoryless()
	floor, first := k.born, k.first
	if recursive {
		floor, first = k.heldAt, k.heldLooks
	}
	s := sweep{part: p, kernel: of, used: k.used, age: t - k.born, missed: 1}
	s.tabled = recursive && !k.used && p.Onset.Form == Weibull && p.tabulates(s.age)
	upper, miss := s.age, 1-p.Detection
	for i := len(b.looks) - 1; ; i-- {
		lower := floor - k.born
		if i >= first {
			lower = b.looks[i] - k.born
		}
		if b.swept++; !s.gap(lower, upper) {
			break
		}
		if i < first {
			if recursive && k.held[Value] > 0 {
				decay := p.Delay.Survival(t - floor)
				factor := Vec{Value: s.missed * decay.V, DelayScale: s.missed * decay.Scale, Detection: s.slope * decay.V}
				s.sum.addProduct(&factor, &k.held)
			}
			break
		}
		upper, s.missed, s.slope = lower, s.missed*miss, s.slope*miss-s.missed
	}
	if recursive {
		k.held, k.heldAt, k.heldLooks = s.sum, t, len(b.looks)
	}
	return s.sum
}

// sweep is an integral in progress, from an age back toward 0.
type sweep struct {
	part   *Part
	kernel kernel
	used   bool
	age    float64
	// missed is (1−r)ᵐ for the present gap, and slope its derivative in r.
	missed, slope float64
	sum           Vec
	// While the sweep is tabled, above is the table's entry at the age reached, and
	// decayed the delay's survival over the whole age.
	tabled  bool
	above   entry
	decayed float64
}

// gap adds the onsets between two ages, and reports whether earlier ones matter.
func (s *sweep) gap(lower, upper float64) bool {
	p := s.part
	if s.tabled && upper > lower {
		more, done := s.fromTable(lower, upper)
		if s.tabled = done; done {
			return more
		}
	}
	for upper > lower {
		share := s.share(upper)
		if !(share > tolerance/100) {
			return false
		}
		if s.kernel == survival && p.Memoryless() && p.Onset.Form == Exponential {
			s.closedForm(lower, upper)
			break
		}
		upper = s.panel(lower, upper, share)
	}
	return true
}

// share bounds what onsets before an age can add, as a share of the sum so far.
func (s *sweep) share(age float64) float64 {
	p := s.part
	if s.missed == 0 {
		return 0
	}
	if s.sum[Value] == 0 {
		return 1
	}
	rest := p.Delay.Mean
	if s.kernel != area {
		rest = p.Delay.Survival(s.age - age).V
	}
	if s.kernel == density {
		rest *= p.Onset.steepness(age) + 1/age
	}
	return min(1, s.missed*rest/s.sum[Value])
}

// closedForm adds a gap where the onset and the delay are both exponential.
func (s *sweep) closedForm(lower, upper float64) {
	onset, decay, h := s.part.Onset.rate, s.part.Delay.rate, upper-lower
	value, slope, _ := Convolved(-onset, decay, h)
	outside := onset * numeric.Exp(-onset*lower-decay*(s.age-upper))
	value, slope = value*outside, slope*outside
	s.add(Dual{value, 0, onset*(lower*value+slope) - value}, 0, decay*((s.age-lower)*value-slope))
}

func (s *sweep) add(onset Dual, delayShape, delayScale float64) {
	s.sum[Value] += s.missed * onset.V
	s.sum[OnsetShape] += s.missed * onset.Shape
	s.sum[OnsetScale] += s.missed * onset.Scale
	s.sum[DelayShape] += s.missed * delayShape
	s.sum[DelayScale] += s.missed * delayScale
	s.sum[Detection] += s.slope * onset.V
}

// panel adds as much of a gap, from its top, as one rule can take, and returns
// the age reached. Panels shrink geometrically toward a singular end.
func (s *sweep) panel(lower, upper, share float64) float64 {
	p, lag := s.part, s.age-upper
	onsetSteep, delaySteep := p.Onset.steepness(upper/2), p.Delay.steepness(lag)
	if d := &p.Delay; d.Form == Lognormal && s.age < d.Scale*numeric.Exp(-2*d.Shape) {
		delaySteep = max(delaySteep, 8/(d.Shape*max(lag, s.age/4))) // all of it is in the steep left tail
	}
	roughOnset, roughDelay := p.Onset.Form != Exponential, p.Delay.Form != Exponential
	if s.kernel == survival && lag < 0.99*p.Delay.flat { // only the onset varies here
		lower, delaySteep, roughDelay = max(lower, s.age-p.Delay.flat), 0, false
	}
	steep := onsetSteep + delaySteep
	// Far into a tail the steepness no longer matters, and must not stall the sweep.
	width := min(upper-lower, max(widest/2/onsetSteep, upper/8), max(widest/2/delaySteep, lag/8, 1e-12*upper))
	if upper-lower < widest/steep {
		width = upper - lower
	}
	switch {
	case roughDelay && lag < 1e-13*upper:
		rule := &p.mildEnd
		if s.kernel == density {
			rule = &p.delayEnd
		}
		if width = min(width, max(3/steep, 1e-12*upper)); roughOnset {
			width = min(width, upper/3)
		}
		s.apply(rule.nodes[:], rule.weights[:], upper, 0, -width)
		return max(upper-width, lower)
	case roughOnset && lower == 0 && (upper*steep <= 3 || upper < 1e-9*s.age) && (!roughDelay || upper <= s.age/2.9):
		rule := &p.onsetEnd
		if s.used {
			rule = &p.mildEnd
		}
		s.apply(rule.nodes[:], rule.weights[:], 0, s.age, upper)
		return 0
	}
	nearness := 0.0
	if roughDelay {
		width = min(width, 3*lag)
	}
	if roughOnset {
		width = min(width, 0.75*upper)
		nearness = width / (2*upper - width)
	}
	if roughDelay {
		nearness = max(nearness, width/(2*lag+width))
	}
	rule := &p.rules[nodesFor(width*steep, nearness, tolerance/share)]
	s.apply(rule.Nodes, rule.Weights, upper, lag, -width)
	if width == upper-lower {
		return lower
	}
	return upper - width
}

// nodesFor returns how many nodes Gauss's rule needs, where the integrand's
// logarithm varies by so much and a singularity lies 1/nearness half-widths from
// the panel's middle.
func nodesFor(variation, nearness, allowed float64) int {
	smooth, rough := 1.0, 0.3
	v, r := variation*variation, 0.3*nearness*nearness
	// Ratios of successive constants (n!)⁴/((2n+1)·((2n)!)³) in the rule's error.
	for n, ratio := range [...]float64{1.0 / 24, 1.0 / 180, 1.0 / 466, 1.0 / 882, 1.0 / 1425, 1.0 / 2097, 1.0 / 2897, 1.0 / 3825} {
		if smooth, rough = smooth*v*ratio, rough*r; smooth+rough < allowed {
			return n + 1
		}
	}
	return maxNodes
}

// apply integrates over a signed width from an age and its lag. The two are kept
// apart so that whichever is near 0 keeps its precision.
func (s *sweep) apply(nodes, weights []float64, age, lag, width float64) {
	p := s.part
	var onset Dual
	var delayShape, delayScale float64
	for i, y := range nodes {
		g, x := p.onsetDensity(age+y*width, s.used), lag-y*width
		k, w := p.Delay.kernel(s.kernel, x), weights[i]*math.Abs(width)
		wk, wg := w*k.V, w*g.V
		onset = Dual{onset.V + wk*g.V, onset.Shape + wk*g.Shape, onset.Scale + wk*g.Scale}
		delayShape, delayScale = delayShape+wg*k.Shape, delayScale+wg*k.Scale
	}
	s.add(onset, delayShape, delayScale)
}
