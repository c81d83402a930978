package markov

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// longestSeries is the greatest mean number of jumps that one series sums.
// Longer times are halved, and the result squared.
const longestSeries = 16

// Flow gives exp(Qt), its integral and its derivatives for one small dense
// matrix at many times, without allocating once it is warm.
//
// It uses uniformisation (Jensen, 1953): exp(Qt) = Σ Poisson(k; Λt)·Mᵏ, where
// M = I + Q/Λ and Λ is the fastest rate of leaving. All times share the powers of
// M. No term is negative and no difference of rates is divided by, so tiny
// probabilities keep their digits and equal rates are no special case.
//
// Matrices are flat, row by row, and times are finite and not negative.
// One goroutine uses a Flow at a time.
type Flow struct {
	n       int
	pace    float64 // Λ
	closed  bool    // every row of Q sums to 0
	jumps   []flowJump
	powers  []float64 // M⁰, M¹, …
	pulls   []float64 // the slope of the caller's objective in each power
	weights []float64
	ladder  []float64 // exp(Qt/2ˢ), and its squares up to exp(Qt)
	a, b    []float64
}

// flowJump is an entry of M that is not 0.
type flowJump struct {
	from, to int
	chance   float64
}

// Reset starts afresh with an n×n matrix that has no negative entry off its
// diagonal: a generator, or one with discounting or counting states added.
func (f *Flow) Reset(q []float64, n int) {
	f.n, f.pace, f.closed = n, 1e-100, true
	for i := range n {
		f.pace = max(f.pace, -q[i*n+i])
		f.closed = f.closed && math.Abs(floats.Sum(q[i*n:(i+1)*n])) <= -1e-14*q[i*n+i]
	}
	if f.pace == 1e-100 {
		f.pace = max(f.pace, slices.Max(q))
	}
	f.jumps, f.pulls = f.jumps[:0], f.pulls[:0]
	f.powers = padded(f.powers[:0], n*n)
	f.a, f.b = padded(f.a[:0], n*n+n), padded(f.b[:0], n*n+n)
	for i := range n {
		f.powers[i*n+i] = 1
		for j := range n {
			if chance := f.powers[i*n+j] + q[i*n+j]/f.pace; chance != 0 {
				f.jumps = append(f.jumps, flowJump{i, j, chance})
			}
		}
	}
}

// padded returns s with zeros added, up to a length.
func padded(s []float64, length int) []float64 {
	had := len(s)
	if length <= had {
		return s
	}
	s = slices.Grow(s, length-had)[:length]
	clear(s[had:])
	return s
}

// series returns the Poisson weights for a time, far enough to give full
// relative accuracy to a move that takes depth jumps.
func (f *Flow) series(t float64, depth int) []float64 {
	x := f.pace * t
	w, least := math.Exp(-x), 0.0
	weights := append(f.weights[:0], w)
	for k := 1; w > least; k++ {
		w *= x / float64(k)
		weights = append(weights, w)
		if k == depth {
			least = 1e-15 * w
		}
	}
	f.weights = weights
	return weights
}

// terms returns the weights for a short time, having computed their powers.
func (f *Flow) terms(t float64) []float64 {
	weights, n := f.series(t, max(f.n-1, 1)), f.n
	for at := len(f.powers); at < len(weights)*n*n; at += n * n {
		f.powers = padded(f.powers, at+n*n)
		last, next := f.powers[at-n*n:at], f.powers[at:]
		for _, j := range f.jumps {
			addTimes(next[j.from*n:(j.from+1)*n], j.chance, last[j.to*n:])
		}
	}
	return weights
}

// addTimes adds c·x to dst. On a few entries it is quicker than a call to gonum.
func addTimes(dst []float64, c float64, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] += c * x[i]
	}
}

// halvings returns how often a time must be halved for its series to be short.
func (f *Flow) halvings(t float64) int {
	if f.pace*t <= longestSeries {
		return 0
	}
	_, exponent := math.Frexp(f.pace * t / longestSeries)
	return exponent
}

// climb fills the ladder for a time, and returns its top: exp(Qt).
func (f *Flow) climb(t float64, halvings int) []float64 {
	n, size := f.n, f.n*f.n
	f.ladder = padded(f.ladder[:0], (halvings+1)*size)
	p := f.ladder[:size]
	f.sum(p, 0, f.terms(math.Ldexp(t, -halvings)))
	for s := 1; s <= halvings; s++ {
		next := f.ladder[s*size : (s+1)*size]
		for row := 0; row < size; row += n {
			AddProduct(next[row:row+n], p[row:row+n], p)
			if f.closed { // or rounding would double with each square
				floats.Scale(1/floats.Sum(next[row:row+n]), next[row:row+n])
			}
		}
		p = next
	}
	return p
}

// AddProduct adds to dst the row x times a flat matrix with len(dst) columns.
func AddProduct(dst, x, matrix []float64) {
	for i, c := range x {
		if c != 0 {
			addTimes(dst, c, matrix[i*len(dst):])
		}
	}
}

// Integral sets p to exp(Qt), and stay to its integral from 0 to t: the mean time
// spent in each state.
func (f *Flow) Integral(p, stay []float64, t float64) {
	n, size, halvings := f.n, f.n*f.n, f.halvings(t)
	copy(p, f.climb(t, halvings))
	tail := 0.0
	for k, w := range slices.Backward(f.weights) {
		f.weights[k], tail = tail/f.pace, tail+w
	}
	f.sum(stay, 0, f.weights)
	for s := range halvings {
		copy(f.a, stay)
		for row := 0; row < size; row += n {
			AddProduct(stay[row:row+n], f.ladder[s*size+row:s*size+row+n], f.a)
		}
	}
}

// Entries sets dst to those of exp(Qt) from a flat index on, such as one row.
func (f *Flow) Entries(dst []float64, first int, t float64) {
	if halvings := f.halvings(t); halvings > 0 {
		copy(dst, f.climb(t, halvings)[first:])
		return
	}
	f.sum(dst, first, f.terms(t))
}

// sum weighs the powers, two entries at a time so that their additions overlap.
func (f *Flow) sum(dst []float64, first int, weights []float64) {
	size, powers := f.n*f.n, f.powers
	for i := 0; i < len(dst); i += 2 {
		var a, b float64
		at, other := first+i, min(1, len(dst)-1-i)
		for _, w := range weights {
			a += w * powers[at]
			b += w * powers[at+other]
			at += size
		}
		dst[i], dst[i+other] = a, b
	}
}

// Advance replaces the row x by x·exp(Qt). It is quick where Q is sparse.
func (f *Flow) Advance(x []float64, t float64) {
	now, next := f.a[:f.n], f.b[:f.n]
	copy(now, x)
	clear(x)
	if halvings := f.halvings(t); halvings > 0 {
		AddProduct(x, now, f.climb(t, halvings))
		return
	}
	for _, w := range f.series(t, 1) {
		addTimes(x, w, now)
		clear(next)
		for _, j := range f.jumps {
			next[j.to] += now[j.from] * j.chance
		}
		now, next = next, now
	}
}

// Pull records the slope of some objective in each entry of exp(Qt). Gradient
// turns all that were recorded into its slope in Q.
func (f *Flow) Pull(slope []float64, t float64) {
	n, size, halvings := f.n, f.n*f.n, f.halvings(t)
	upper, lower := f.a[:size], f.b[:size]
	copy(upper, slope)
	if halvings > 0 {
		f.climb(t, halvings)
	}
	for s := halvings - 1; s >= 0; s-- { // back through P·P
		p := f.ladder[s*size:]
		clear(lower)
		for at, w := range upper {
			i, j := at/n, at%n
			for m := range n {
				lower[i*n+m] += w * p[m*n+j]
				lower[m*n+j] += w * p[i*n+m]
			}
		}
		upper, lower = lower, upper
	}
	f.pull(upper, 0, f.terms(math.Ldexp(t, -halvings)))
}

// PullEntries is Pull for a slope in the entries that were last asked for.
func (f *Flow) PullEntries(slope []float64, first int, t float64) {
	if f.halvings(t) == 0 {
		f.pull(slope, first, f.weights)
		return
	}
	clear(f.a)
	copy(f.a[first:], slope)
	f.Pull(f.a, t)
}

func (f *Flow) pull(slope []float64, offset int, weights []float64) {
	size := f.n * f.n
	f.pulls = padded(f.pulls, len(weights)*size)
	for i, s := range slope {
		at, pulls := offset+i, f.pulls
		for _, w := range weights {
			pulls[at] += w * s
			at += size
		}
	}
}

// Gradient sets dst to the slope of the objective in each entry of Q, the
// diagonal included, by one pass back through the powers. It may be called once
// after each Reset.
func (f *Flow) Gradient(dst []float64) {
	n, size := f.n, f.n*f.n
	clear(dst)
	for at := len(f.pulls) - size; at > 0; at -= size { // back through Mᵏ = M·Mᵏ⁻¹
		slope, before, power := f.pulls[at:at+size], f.pulls[at-size:at], f.powers[at-size:at]
		for i := range n {
			for j := range n {
				sum := 0.0
				for m, w := range slope[i*n : (i+1)*n] {
					sum += w * power[j*n+m]
				}
				dst[i*n+j] += sum / f.pace
			}
		}
		for _, j := range f.jumps {
			addTimes(before[j.to*n:(j.to+1)*n], j.chance, slope[j.from*n:])
		}
	}
}
