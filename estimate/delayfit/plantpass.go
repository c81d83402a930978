package delayfit

import (
	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// quad is a value with its derivatives in the logarithm of the delay's scale, in
// the detection, and in one more parameter: the growth of the defect rate if the
// delay is exponential, and otherwise the delay's shape.
type quad struct{ v, other, scale, detection float64 }

func (a quad) plus(times float64, b quad) quad {
	return quad{a.v + times*b.v, a.other + times*b.other, a.scale + times*b.scale, a.detection + times*b.detection}
}

func (a quad) times(x float64) quad { return quad{x * a.v, x * a.other, x * a.scale, x * a.detection} }

// found returns the part of a stock of defects that an inspection finds.
func (a quad) found(chance float64) quad {
	b := a.times(chance)
	b.detection += a.v
	return b
}

// share is what one source of defects, at unit strength, adds to a row's mean: if
// every defect had a delay, and if none had.
type share struct {
	late                 quad
	sudden, suddenGrowth float64
}

// source is where defects come from. Every mean is linear in the sources.
type source uint8

const (
	steady    source = iota
	surge            // the extra defects after an inspection
	inherited        // those present when the record began
	sources
)

// ledger follows the defects from one source. The failures so far are those that
// have arrived, less those present and those gone some other way: so their
// expected number needs no quadrature.
type ledger struct {
	shares                 []share
	arrived, arrivedGrowth float64
	gone                   quad
}

// post does a step other than fail, and returns the stock that is left.
func (l *ledger) post(s step, stock quad, detection float64) quad {
	switch s.action {
	case inspect:
		found := stock.found(detection)
		if l.gone = l.gone.plus(1, found); s.row >= 0 {
			l.shares[s.row].late = found
		}
		return stock.plus(-1, found)
	case renew:
		l.gone = l.gone.plus(1, stock)
		return quad{}
	}
	sign, row := 1.0, &l.shares[s.row]
	if s.action == openCount {
		sign = -1
	}
	row.late = row.late.plus(sign, quad{v: l.arrived, other: l.arrivedGrowth}.plus(-1, stock).plus(-1, l.gone))
	row.sudden += sign * l.arrived
	row.suddenGrowth += sign * l.arrivedGrowth
	return stock
}

// recurse fills in a source's shares for an exponential delay, whose stock of
// defects is one number that decays.
func (r *record) recurse(from source, x *point, shares []share) {
	l, decay, growth := ledger{shares: shares}, 1/x[delayScale], x[defectGrowth]
	var stock quad
	now, age, rate := r.start, r.age, numeric.Exp(growth*r.age)
	switch from {
	case surge:
		growth, rate = -1/x[surgeScale], 0
	case inherited:
		held := rate * x[delayScale]
		stock, growth, rate = quad{v: held, other: held * age, scale: held}, 0, 0
		l.gone = stock.times(-1)
	}
	for _, s := range r.steps {
		switch h := s.time - now; {
		case !(h > 0):
		case growth == 0 && decay*h > 1e-3: // the usual case, written out for speed
			kept := numeric.Exp(-decay * h)
			left := (1 - kept) * x[delayScale]
			stock = quad{kept*stock.v + rate*left, kept*stock.other + rate*(age*left+(h-left)*x[delayScale]),
				kept*(stock.scale+stock.v*decay*h) + rate*(left-h*kept), kept * stock.detection}
			l.arrived, l.arrivedGrowth = l.arrived+rate*h, l.arrivedGrowth+rate*h*(age+h/2)
			now, age = s.time, age+h
		default:
			left, slope, kept := delaymath.Convolved(growth, decay, h)
			stock = quad{kept*stock.v + rate*left, kept*stock.other + rate*(age*left+slope),
				kept*(stock.scale+stock.v*decay*h) + rate*decay*(h*left-slope), kept * stock.detection}
			all, allSlope := h, h*h/2
			if growth != 0 {
				all, allSlope, _ = delaymath.Convolved(growth, 0, h)
			}
			l.arrived, l.arrivedGrowth = l.arrived+rate*all, l.arrivedGrowth+rate*(age*all+allSlope)
			if now, age = s.time, age+h; growth != 0 {
				rate *= numeric.Exp(growth * h)
			}
		}
		if s.action == fail {
			flow := stock.times(decay)
			flow.scale -= flow.v
			shares[s.row] = share{flow, rate, rate * age}
			continue
		}
		switch stock = l.post(s, stock, x[detection]); {
		case s.action == renew && from == steady, s.action == inspect && from == surge:
			age, rate = 0, 1
		case s.action == renew:
			rate = 0
		}
	}
}

// window is the most inspections that a defect is followed through, which keeps
// the cost linear. At a detection of 0.1 a billionth of them get further.
const window = 200

// sum fills in a source's shares for any delay and a steady defect rate, by
// Christer's (4.13) and (4.14). It returns the space that it used for looks.
func (r *record) sum(from source, delay *delaymath.Lookup, detection float64, shares []share, looks []float64) []float64 {
	l, origin := ledger{shares: shares}, r.start
	looks = append(looks[:0], origin)
	missed := quad{v: 1} // the share of the inherited defects that no one has removed
	if from == inherited {
		l.gone = dualQuad(delay.Beyond(0)).times(-1)
	}
	for _, s := range r.steps {
		var amount quad
		switch {
		case from == steady:
			l.arrived, amount = s.time-r.start, lookBack(delay, detection, looks, s.time, s.action == fail)
		case missed.v < 1e-12:
		case s.action == fail:
			amount = missed.of(delay.Survival(s.time - origin))
		default:
			amount = missed.of(delay.Beyond(s.time - origin))
		}
		if s.action == fail {
			if shares[s.row].late = amount; from == steady {
				shares[s.row].sudden = 1
			}
			continue
		}
		switch l.post(s, amount, detection); s.action {
		case inspect:
			looks, missed = append(looks, s.time), missed.plus(-1, missed.found(detection))
		case renew:
			looks, missed = append(looks[:0], s.time), quad{}
		}
	}
	return looks
}

func dualQuad(d delaymath.Dual) quad { return quad{v: d.V, other: d.Shape, scale: d.Scale} }

// of multiplies a factor that depends on the detection alone by one that does not.
func (a quad) of(d delaymath.Dual) quad {
	return quad{a.v * d.V, a.v * d.Shape, a.v * d.Scale, a.detection * d.V}
}

// lookBack returns the stock of defects at a time, or the flow of them into failure,
// by adding up the gaps between looks from the latest back.
func lookBack(delay *delaymath.Lookup, detection float64, looks []float64, time float64, flow bool) (total quad) {
	var before delaymath.Dual
	missed, whole := quad{v: 1}, delay.Mean
	for i := len(looks) - 1; i >= max(len(looks)-window, 0); i-- {
		var upTo delaymath.Dual
		if flow {
			s := delay.Survival(time - looks[i])
			upTo, whole = delaymath.Dual{V: 1 - s.V, Shape: -s.Shape, Scale: -s.Scale}, 1
		} else {
			upTo = delay.Area(time - looks[i])
		}
		total = total.plus(1, missed.of(delaymath.Dual{V: upTo.V - before.V, Shape: upTo.Shape - before.Shape, Scale: upTo.Scale - before.Scale}))
		if before, missed = upTo, missed.plus(-1, missed.found(detection)); !(missed.v*(whole-upTo.V) > 1e-9*total.v) {
			break
		}
	}
	return total
}
