package numeric

import "math"

// Root returns a zero of f between a and b, to full precision, or NaN if f has
// the same sign at both. The method is Chandrupatla's (1997).
func Root(f func(float64) float64, a, b float64) float64 {
	fa, fb := f(a), f(b)
	switch {
	case fa == 0:
		return a
	case fb == 0:
		return b
	case !(fa < 0 && fb > 0 || fa > 0 && fb < 0):
		return math.NaN()
	}
	step := 0.5
	for range 300 {
		x := a + step*(b-a)
		fx := f(x)
		c, fc := a, fa
		if (fx > 0) != (fa > 0) {
			c, fc, b, fb = b, fb, a, fa
		}
		a, fa = x, fx
		least := 4e-16 * math.Abs(a) / math.Abs(b-a)
		if fx == 0 || least > 0.5 {
			break
		}
		step = 0.5
		if xi, phi := (a-b)/(c-b), (fa-fb)/(fc-fb); phi*phi < xi && (1-phi)*(1-phi) < 1-xi {
			step = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		step = Clamp(step, least, 1-least)
	}
	if math.Abs(fb) < math.Abs(fa) {
		return b
	}
	return a
}

// RisingRoot returns the zero of a function that rises over (0, ∞), searching
// outward from a guess. It is 0 if f is never negative, and +Inf if f
// is never positive.
func RisingRoot(f func(float64) float64, guess float64) float64 {
	if !(guess > 0 && Finite(guess)) { // no multiple of it would ever reach the root
		guess = 1
	}
	lo, hi := guess, guess
	for f(lo) > 0 {
		if lo, hi = lo/8, lo; lo < 1e-300 {
			return 0
		}
	}
	for f(hi) < 0 {
		if lo, hi = hi, hi*8; hi > 1e300 {
			return math.Inf(1)
		}
	}
	return Root(f, lo, hi)
}

// Minimize returns the least point of f on (a, b), where it has one minimum, to
// about eight digits, and the value there. The method is Brent's (1973).
func Minimize(f func(float64) float64, a, b float64) (x, fx float64) {
	const golden = 0.3819660112501051
	floor := 1e-11 * (b - a)
	x = a + golden*(b-a)
	fx = f(x)
	w, fw, v, fv := x, fx, x, fx
	var step, before float64
	for range 200 {
		mid, tol := (a+b)/2, 1e-8*math.Abs(x)+floor
		if math.Abs(x-mid) <= 2*tol-(b-a)/2 {
			break
		}
		r, q := (x-w)*(fx-fv), (x-v)*(fx-fw)
		parabolic := ((x-w)*r - (x-v)*q) / (2 * (q - r))
		if u := x + parabolic; math.Abs(parabolic) < math.Abs(before)/2 && u > a && u < b {
			before, step = step, parabolic
			if u-a < 2*tol || b-u < 2*tol {
				step = math.Copysign(tol, mid-x)
			}
		} else {
			if before = a - x; x < mid {
				before = b - x
			}
			step = golden * before
		}
		u := x + math.Copysign(max(math.Abs(step), tol), step)
		fu := f(u)
		if fu <= fx {
			u, fu, x, fx = x, fx, u, fu
		}
		if u < x {
			a = u
		} else {
			b = u
		}
		if fu <= fw || w == x {
			v, fv, w, fw = w, fw, u, fu
		} else if fu <= fv || v == x || v == w {
			v, fv = u, fu
		}
	}
	return x, fx
}

// Search describes where the best interval of a policy may lie.
type Search struct {
	// Lo and Hi bound the first scan, which goes on past either of them for as
	// long as the cost is falling.
	Lo, Hi float64
	// Never is the cost of doing nothing: the limit as the interval grows.
	// +Inf means that doing nothing is no option.
	Never float64
	// Step, if positive, keeps intervals to its whole multiples.
	Step float64
	// PerDecade is the density of the scan. Default 12.
	PerDecade int
}

// BestInterval returns the interval of least cost, and that cost. Every local
// minimum of the scan is refined. The interval is +Inf where doing nothing is as
// good, to a part in ten million; and 0 where the cost falls all the way as the
// interval shrinks, as it does when the work is free.
func BestInterval(cost func(interval float64) float64, s Search) (interval, least float64) {
	const negligible = 1e-7
	finite := func(t float64) float64 {
		if c := cost(t); !math.IsNaN(c) {
			return c
		}
		return math.Inf(1)
	}
	ts, cs, falling := s.scan(finite)
	interval, least = math.Inf(1), s.Never
	if !math.IsInf(least, 1) {
		least -= negligible * math.Abs(least)
	}
	for i := range ts {
		lo, hi := max(i-1, 0), min(i+1, len(ts)-1)
		if cs[i] > cs[lo] || cs[i] > cs[hi] || math.IsInf(cs[i], 1) {
			continue
		}
		t, c := ts[i], cs[i]
		if max(cs[lo], cs[hi])-c > 1e-12*math.Abs(c) { // not the noise of a flat tail
			if u, cu := s.refine(finite, ts[lo], ts[hi]); cu <= c {
				t, c = u, cu
			}
		}
		if i == 0 && falling {
			t = 0
		}
		if c < least {
			interval, least = t, c
		}
	}
	if math.IsInf(interval, 1) {
		return interval, s.Never
	}
	return interval, least
}

// scan evaluates the cost on a geometric grid, and reports whether it was still
// falling at the shortest interval tried.
func (s Search) scan(cost func(float64) float64) (ts, cs []float64, falling bool) {
	if s.PerDecade == 0 {
		s.PerDecade = 12
	}
	add := func(t float64) {
		if t = s.snap(t); len(ts) == 0 || t > ts[len(ts)-1] {
			ts, cs = append(ts, t), append(cs, cost(t))
		}
	}
	lo := max(s.Lo, s.Step)
	hi := max(s.Hi, 2*lo)
	for _, t := range Geometric(lo, hi, 3+int(float64(s.PerDecade)*math.Log10(hi/lo))) {
		add(t)
	}
	for range 40 {
		n := len(cs) - 1
		// An excess over Never that shrinks no faster than 1/t stays positive.
		drop, excess := cs[n-1]-cs[n], cs[n]-s.Never
		if !(drop > 1e-9*math.Abs(cs[n])) || excess > 0 && drop/(ts[n]/ts[n-1]-1) < (1+1e-6)*excess {
			break
		}
		add(2 * ts[n])
	}
	for i := 0; cs[0] < cs[1] && ts[0] > s.Step; i++ {
		if i == 12 || cs[1]-cs[0] < 1e-9*math.Abs(cs[0]) {
			return ts, cs, s.Step == 0
		}
		t := s.snap(ts[0] / 2)
		ts, cs = append([]float64{t}, ts...), append([]float64{cost(t)}, cs...)
	}
	return ts, cs, false
}

func (s Search) snap(t float64) float64 {
	if s.Step > 0 {
		return s.Step * max(1, math.Round(t/s.Step))
	}
	return t
}

func (s Search) refine(cost func(float64) float64, lo, hi float64) (t, c float64) {
	if s.Step == 0 {
		return Minimize(cost, lo, hi)
	}
	for hi-lo > s.Step/2 {
		mid := s.Step * Floor((lo+hi)/2/s.Step)
		if cost(mid) <= cost(mid+s.Step) {
			hi = mid
		} else {
			lo = mid + s.Step
		}
	}
	return s.snap(lo), cost(s.snap(lo))
}

// Geometric returns n ≥ 2 points from lo to hi in a constant ratio.
func Geometric(lo, hi float64, n int) []float64 {
	points := make([]float64, n)
	for i := range points {
		points[i] = lo * math.Pow(hi/lo, float64(i)/float64(n-1))
	}
	return points
}
