package delaymath

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// Vec is a value followed by its derivatives in a part's parameters. Those in a
// scale are in its logarithm.
type Vec [8]float64

// The places in a Vec.
const (
	Value = iota
	OnsetShape
	OnsetScale
	DelayShape
	DelayScale
	Detection
	ZeroDelay
	Backlog
)

// Add adds a multiple of w.
func (v *Vec) Add(times float64, w *Vec) {
	for i := range v {
		v[i] += times * w[i]
	}
}

// addProduct adds a·b.
func (v *Vec) addProduct(a, b *Vec) {
	v[Value] += a[Value] * b[Value]
	for i := 1; i < len(v); i++ {
		v[i] += a[Value]*b[i] + a[i]*b[Value]
	}
}

// scale multiplies by a factor that depends on one parameter, with that slope.
func (v *Vec) scale(factor float64, parameter int, slope float64) {
	value := v[Value]
	for i := range v {
		v[i] *= factor
	}
	v[parameter] += slope * value
}

func onsetVec(d Dual) Vec { return Vec{Value: d.V, OnsetShape: d.Shape, OnsetScale: d.Scale} }
func delayVec(d Dual) Vec { return Vec{Value: d.V, DelayShape: d.Shape, DelayScale: d.Scale} }

// Part is a component that has one defect at most (Christer, 2002, 4.15).
type Part struct {
	Onset, Delay         Law
	Detection, ZeroDelay float64
	// Backlog is the chance that a part of unknown age has a defect when first seen.
	Backlog float64

	rules *[maxNodes + 1]numeric.Rule
	// Rules for the panels that touch age 0, where the onset's density may be
	// singular, and lag 0, where the delay's may be.
	onsetEnd, delayEnd, mildEnd endRule
	table                       table
}

// Prepare must be called after the laws are set, and before any other use.
func (p *Part) Prepare() {
	p.rules, p.table = gaussRules(), table{pieces: p.table.pieces[:0]}
	p.mildEnd = mildEnd()
	p.onsetEnd, p.delayEnd = densityEnd(&p.Onset), densityEnd(&p.Delay)
}

// Memoryless reports whether the delay is exponential, so that the chance of a
// defect can be carried forward without the history behind it.
func (p *Part) Memoryless() bool { return p.Delay.Form == Exponential }

// track is one life of a part, from a renewal through inspections that found
// nothing. Its times are those of the belief that holds it.
type track struct {
	born float64
	// used marks a life first seen at an unknown age: its onset and any defect's
	// delay then have the stationary residual laws S(x)/mean.
	used bool
	// first indexes the first inspection of this life.
	first  int
	weight Vec
	// held is the last integral found, at a time and after so many inspections.
	held      Vec
	heldAt    float64
	heldLooks int
}

// Belief follows a part from its last known renewal. Each inspection with no
// recorded finding may have renewed it, and so opens another track.
//
// Its chances are joint with what has been seen, not conditional on it. Times
// are measured from that renewal, and must not go backward.
type Belief struct {
	part   *Part
	looks  []float64
	tracks []track
	swept  int
}

// Reset starts again with a new part, or with a used one of unknown age.
func (b *Belief) Reset(p *Part, used bool) {
	b.part, b.looks = p, b.looks[:0]
	b.tracks = append(b.tracks[:0], track{used: used, weight: Vec{Value: 1}})
}

// Work counts the gaps between inspections that it has ever integrated over.
func (b *Belief) Work() int { return b.swept }

// Pass notes an inspection that found nothing.
func (b *Belief) Pass(t float64) { b.looks = append(b.looks, t) }

// PassOrRenew notes an inspection whose finding is not known.
func (b *Belief) PassOrRenew(t float64) {
	var found Vec
	kept, likeliest := b.tracks[:0], 0.0
	for i := len(b.tracks) - 1; i >= 0; i-- {
		k := &b.tracks[i]
		defective, sound := b.defective(k, t), b.sound(k, t)
		found.addProduct(&k.weight, &defective)
		chance := k.weight[Value] * (sound[Value] + defective[Value])
		if likeliest = max(likeliest, chance); chance < 1e-9*likeliest {
			k.weight[Value] = 0
		}
	}
	for _, k := range b.tracks {
		if k.weight[Value] > 0 {
			kept = append(kept, k)
		}
	}
	b.Pass(t)
	found.scale(b.part.Detection, Detection, 1)
	b.tracks = append(kept, track{born: t, first: len(b.looks), weight: found, heldAt: t, heldLooks: len(b.looks)})
}

func (b *Belief) total(t float64, of func(*Belief, *track, float64) Vec) (sum Vec) {
	if len(b.tracks) == 1 && b.tracks[0].born == 0 {
		return of(b, &b.tracks[0], t)
	}
	for i := range b.tracks {
		v := of(b, &b.tracks[i], t)
		sum.addProduct(&b.tracks[i].weight, &v)
	}
	return sum
}

// Sound returns the chance of working at t with no defect.
func (b *Belief) Sound(t float64) Vec { return b.total(t, (*Belief).sound) }

// Defective returns the chance of working at t with a defect.
func (b *Belief) Defective(t float64) Vec { return b.total(t, (*Belief).defective) }

// Failing returns the density of a failure at t.
func (b *Belief) Failing(t float64) Vec { return b.total(t, (*Belief).failing) }

// Working returns the chance of working at t.
func (b *Belief) Working(t float64) Vec {
	v, defective := b.Sound(t), b.Defective(t)
	v.Add(1, &defective)
	return v
}

// Found returns the chance that an inspection at t finds a defect.
func (b *Belief) Found(t float64) Vec {
	v := b.Defective(t)
	v.scale(b.part.Detection, Detection, 1)
	return v
}

// Endured returns, for a new part, the time spent with a defect up to t, counting
// only the defects that no inspection so far would have found.
func (b *Belief) Endured(t float64) float64 {
	return (1 - b.part.ZeroDelay) * b.integral(&b.tracks[0], t, area)[Value]
}

func (b *Belief) sound(k *track, t float64) Vec {
	onset := &b.part.Onset
	if !k.used {
		return onsetVec(onset.Survival(t - k.born))
	}
	v := onsetVec(onset.perMean(onset.Beyond(t)))
	v.scale(1-b.part.Backlog, Backlog, -1)
	return v
}

func (b *Belief) defective(k *track, t float64) Vec {
	p := b.part
	v := b.integral(k, t, survival)
	v.scale(1-p.ZeroDelay, ZeroDelay, -1)
	if k.used {
		b.addBacklog(&v, p.Delay.Beyond(t))
	}
	return v
}

func (b *Belief) failing(k *track, t float64) Vec {
	p := b.part
	var v Vec
	if p.Memoryless() {
		v = b.integral(k, t, survival)
		v.scale(p.Delay.rate, DelayScale, -p.Delay.rate)
	} else {
		v = b.integral(k, t, density)
	}
	v.scale(1-p.ZeroDelay, ZeroDelay, -1)
	sudden := onsetVec(p.onsetDensity(t-k.born, k.used))
	sudden.scale(p.ZeroDelay, ZeroDelay, 1)
	v.Add(1, &sudden)
	if k.used {
		b.addBacklog(&v, p.Delay.Survival(t))
	}
	return v
}

// addBacklog mixes in the case that a used part began with a defect, which every
// inspection since has missed.
func (b *Belief) addBacklog(v *Vec, tail Dual) {
	p, n := b.part, float64(len(b.looks))
	old := delayVec(p.Delay.perMean(tail))
	if n > 0 {
		earlier := math.Pow(1-p.Detection, n-1)
		old.scale(earlier*(1-p.Detection), Detection, -n*earlier)
	}
	old.scale(p.Backlog, Backlog, 1)
	v.scale(1-p.Backlog, Backlog, -1)
	v.Add(1, &old)
}

func (p *Part) onsetDensity(age float64, used bool) Dual {
	if used {
		return p.Onset.perMean(p.Onset.Survival(age))
	}
	return p.Onset.Density(age)
}
