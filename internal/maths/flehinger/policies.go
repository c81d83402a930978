package flehinger

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// spread returns the width of the middle of a law, which is 0 for a fixed time.
func spread(d life.Distribution) float64 { return d.Quantile(0.75) - d.Quantile(0.25) }

// scale returns the least spread of some laws, passing over fixed times.
func scale(laws ...life.Distribution) float64 {
	least := math.Inf(1)
	for _, d := range laws {
		if width := spread(d); width > 0 {
			least = min(least, width)
		}
	}
	if math.IsInf(least, 1) {
		return laws[0].Quantile(0.5)
	}
	return least
}

// race is a unit's life against the time of its planned removal. Both functions
// give the chance of lasting to x.
func race(lasts, spared func(x float64) float64) Removals {
	var a, b float64
	s, h := 1.0, 1.0
	return func(x float64) (float64, float64) {
		nextS, nextH := lasts(x), spared(x)
		a += (s + nextS) / 2 * (h - nextH)
		b += (h + nextH) / 2 * (s - nextS)
		s, h = nextS, nextH
		return a, b
	}
}

func from(y float64, d life.Distribution) func(float64) float64 {
	return func(x float64) float64 { return life.Survival(d, x-y) }
}

func planned(unit, wait life.Distribution) Model {
	m := Model{Scale: scale(unit, wait)}
	if spread(wait) == 0 {
		m.Period = wait.Quantile(0.5)
	}
	return m
}

// Block replaces the unit, whatever its age, after each of a run of independent
// waits, which may be of a fixed length (equations 5.1 to 5.6).
func Block(unit, wait life.Distribution) Model {
	m := planned(unit, wait)
	m.Fitted = func(y float64) Removals {
		sofar := wait.LogSurvival(y)
		return race(from(y, unit), func(x float64) float64 {
			if math.IsInf(sofar, -1) {
				return 0
			}
			return math.Exp(wait.LogSurvival(x) - sofar)
		})
	}
	return m
}

// Age replaces each unit at an age drawn when it is fitted, which may be fixed
// (equations 5.7 to 5.12).
func Age(unit, age life.Distribution) Model {
	m := planned(unit, age)
	m.Repeats = true
	m.Fitted = func(y float64) Removals { return race(from(y, unit), from(y, age)) }
	return m
}

// Ailing is a unit that can be in a state which a test shows and which leads to
// failure. It is called with rising ages, and returns the chances that the unit
// has failed, and that it is in that state. With remove set, a test then takes out
// a unit in that state.
type Ailing func(age float64, remove bool) (failed, ailing float64)

// Tested tests the unit at each multiple of a period. Fitted starts a unit, after
// a failure or not, and smooth is the model's scale.
func Tested(period, smooth float64, fitted func(afterFailure bool) Ailing) Model {
	return Model{Period: period, Repeats: true, Scale: smooth, Fitted: func(y float64) Removals {
		unit, next, removed := fitted(y > 0), math.Floor(y/period)+1, 0.0
		return func(x float64) (float64, float64) {
			for ; next*period <= x; next++ {
				_, ailing := unit(next*period-y, true)
				removed += ailing
			}
			failed, _ := unit(x-y, false)
			return removed, failed
		}
	}}
}

// MarginalTesting removes units that a periodic test finds marginal (equations
// 5.23 and 5.24). A unit is good for one time; it then fails at once with the
// chance sudden, and is otherwise marginal for a second, independent time.
func MarginalTesting(good, marginal life.Distribution, sudden, period float64) Model {
	return Tested(period, scale(good, marginal), func(bool) Ailing {
		var onsets, masses []float64 // since the last test
		age, left, removed := 0.0, 1.0, 0.0
		return func(to float64, remove bool) (failed, ailing float64) {
			if to > age {
				still := life.Survival(good, to)
				if mass := (1 - sudden) * (left - still); mass > 1e-18 {
					onsets, masses = append(onsets, (age+to)/2), append(masses, mass)
				}
				age, left = to, still
			}
			for i, onset := range onsets {
				ailing += masses[i] * life.Survival(marginal, to-onset)
			}
			if failed = 1 - left - ailing - removed; remove {
				onsets, masses, removed = onsets[:0], masses[:0], removed+ailing
			}
			return failed, ailing
		}
	})
}

// Duty is the use of a part whose idle and busy spells are exponential.
type Duty struct {
	// Start is the rate at which idle spells end, and Stop that for busy ones.
	Start, Stop float64
	// IdleWear is how fast the part ages when idle, beside 1 when busy.
	IdleWear float64
}

// CheckOuts removes parts that a periodic check finds to have failed while idle,
// before their next use makes that a system failure (equations 5.13 to 5.22). A
// part starts idle, or busy if it replaces a failure.
func CheckOuts(part life.Distribution, duty Duty, period float64) Model {
	survival, idleShare := remembered(part, duty.survival), remembered(part, duty.idleShare)
	smooth := min(scale(part)/max(duty.IdleWear, 1), 4/duty.Start)
	return Tested(period, smooth, func(busy bool) Ailing {
		age, left, failed, dormant := 0.0, 1.0, 0.0, 0.0
		return func(to float64, remove bool) (float64, float64) {
			if to > age {
				idle, still, fading := idleShare((age+to)/2, busy), survival(to, busy), math.Exp(-duty.Start*(to-age)/2)
				waiting := (dormant*fading + idle*(left-still)) * fading
				failed += dormant + left - still - waiting
				age, left, dormant = to, still, waiting
			}
			ailing := dormant
			if remove {
				dormant = 0
			}
			return failed, ailing
		}
	})
}

// remembered keeps a function's values, since all units pass the same few ages.
func remembered(part life.Distribution, of func(life.Distribution, float64, bool) float64) func(age float64, busy bool) float64 {
	type key struct {
		age  uint64
		busy bool
	}
	known := map[key]float64{}
	return func(age float64, busy bool) float64 {
		k := key{(math.Float64bits(age) + 1<<15) >> 16, busy} // less its rounding error
		value, found := known[k]
		if !found {
			value = of(part, age, busy)
			known[k] = value
		}
		return value
	}
}

func (d Duty) survival(part life.Distribution, t float64, busy bool) (chance float64) {
	d.eachWear(t, busy, func(wear, endsIdle, endsBusy float64) { chance += (endsIdle + endsBusy) * life.Survival(part, wear) })
	return chance
}

// idleShare returns the chance that a part which fails at an age is then idle.
func (d Duty) idleShare(part life.Distribution, t float64, busy bool) float64 {
	var idle, all float64
	d.eachWear(t, busy, func(wear, endsIdle, endsBusy float64) {
		if wear > 0 {
			density := life.Density(part, wear)
			idle += d.IdleWear * endsIdle * density
			all += (d.IdleWear*endsIdle + endsBusy) * density
		}
	})
	if all == 0 {
		return 0
	}
	return idle / all
}

// eachWear integrates over the wear that a part has taken by a time, with its
// chance of then being idle or busy (Theorem 5.5).
func (d Duty) eachWear(t float64, busy bool, visit func(wear, endsIdle, endsBusy float64)) {
	if busy {
		visit(t, 0, math.Exp(-d.Stop*t))
	} else {
		visit(d.IdleWear*t, math.Exp(-d.Start*t), 0)
	}
	pace, rule := d.Start+d.Stop, numeric.Gauss(40)
	mean, reach := t*d.Start/pace, 7*math.Sqrt(2*t*d.Start*d.Stop/(pace*pace*pace))+25/pace
	lo, hi := max(mean-reach, 0), min(mean+reach, t)
	for i, node := range rule.Nodes {
		used := lo + (hi-lo)*node
		starts, stops := d.Start*(t-used), d.Stop*used
		z := 2 * math.Sqrt(starts*stops)
		weight := rule.Weights[i] * (hi - lo) * math.Exp(z-starts-stops)
		changed, returned := weight*scaledBessel(0, z), weight*scaledBessel(1, z)
		if wear := d.IdleWear*(t-used) + used; busy {
			visit(wear, d.Stop*changed, d.Start*stops*returned)
		} else {
			visit(wear, d.Stop*starts*returned, d.Start*changed)
		}
	}
}

// scaledBessel returns exp(−z)·Iₙ(z)/(z/2)ⁿ, for n of 0 or 1.
func scaledBessel(n, z float64) float64 {
	sum, term := 1.0, 1.0
	if z < 20 {
		for k := 1.0; term > 1e-16*sum; k++ {
			term *= z * z / 4 / (k * (k + n))
			sum += term
		}
		return sum * math.Exp(-z)
	}
	for k := 1.0; k < 30 && math.Abs(term) > 1e-16; k++ {
		term *= ((2*k-1)*(2*k-1) - 4*n) / (8 * k * z)
		sum += term
	}
	return sum / math.Sqrt(2*math.Pi*z) / math.Pow(z/2, n)
}
