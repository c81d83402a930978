package systems

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/config"
)

// The event simulation here shares nothing with the solvers. Every unit has its own
// Weibull life, which it uses up only as fast as its load; crews take failures in
// order; and repairs are drawn from their true law.

type truth struct {
	shape, scale float64
	// ages are those of the assets a, b, c, …
	ages []float64
	// repair is the mean of a lognormal repair time with a log deviation of sigma.
	repair, sigma float64
}

func (c truth) remaining(rng *rand.Rand, age float64) float64 {
	return c.scale*math.Pow(math.Pow(age/c.scale, c.shape)+rng.ExpFloat64(), 1/c.shape) - age
}

type member struct {
	block   config.Block
	members []*member
	need    int
	truth
	// left is the life left to a unit, and done when its repair ends.
	left, load, done       float64
	failed, running, stuck bool
}

func assemble(b config.Block, cohorts map[string]truth, rng *rand.Rand) (members, units []*member) {
	if c, ok := cohorts[b.Cohort]; ok {
		for i := range b.Size() {
			age := c.ages[rng.IntN(len(c.ages))]
			if b.Assets != nil {
				age = c.ages[b.Assets[i][0]-'a']
			}
			units = append(units, &member{truth: c, left: c.remaining(rng, age), done: math.Inf(1)})
		}
		return units, units
	}
	group := &member{block: b, need: b.Needed()}
	for _, part := range b.Parts() {
		within, theirs := assemble(part, cohorts, rng)
		group.members, units = append(group.members, within...), append(units, theirs...)
	}
	return []*member{group}, units
}

// works settles who runs after a unit has failed or been mended, and reports whether
// the member works and whether it holds that unit.
func (m *member) works(changed *member, rng *rand.Rand) (works, holds bool) {
	if m.members == nil {
		return !m.failed, m == changed
	}
	fit := make([]*member, 0, 16)
	for _, within := range m.members {
		w, h := within.works(changed, rng)
		if holds = holds || h; w {
			fit = append(fit, within)
		} else {
			within.running = false
		}
	}
	need := m.need
	if m.block.Standby == nil {
		return len(fit) >= need, holds
	}
	mended := holds && !changed.failed
	m.stuck = m.stuck && !mended
	for _, within := range fit {
		if within.running = within.running && (!mended || !m.block.Priority); within.running {
			need--
		}
	}
	for _, within := range fit {
		if need > 0 && !within.running && !m.stuck {
			if m.stuck = holds && !mended && rng.Float64() < m.block.SwitchFailure; !m.stuck {
				within.running, need = true, need-1
			}
		}
	}
	return need == 0, holds
}

func (m *member) bear(load float64) {
	m.load = load
	for _, within := range m.members {
		if m.block.Standby != nil && !within.running {
			within.bear(load * m.block.SpareLoad)
		} else {
			within.bear(load)
		}
	}
}

type history struct{ first, downtime, outages float64 }

// live follows a system to the horizon, and on to its first failure.
func live(s config.System, cohorts map[string]truth, horizon float64, rng *rand.Rand) history {
	top, units := assemble(config.Block{Series: []config.Block{s.Block}}, cohorts, rng)
	h := history{first: math.Inf(1)}
	var queue []*member
	up, _ := top[0].works(nil, rng)
	for now := 0.0; now < horizon || math.IsInf(h.first, 1); {
		top[0].bear(1)
		when := func(u *member) float64 {
			if u.failed {
				return u.done
			}
			return now + u.left/u.load
		}
		next := slices.MinFunc(units, func(a, b *member) int { return int(math.Copysign(1, when(a)-when(b))) })
		then := when(next)
		if !up {
			h.downtime += max(min(then, horizon)-now, 0)
		}
		if math.IsInf(then, 1) {
			break
		}
		for _, u := range units {
			u.left -= (then - now) * u.load
		}
		if now, next.failed = then, !next.failed; next.failed {
			queue = append(queue, next)
		} else {
			queue = slices.DeleteFunc(queue, func(u *member) bool { return u == next })
			next.left, next.done = next.remaining(rng, 0), math.Inf(1)
		}
		for i, u := range queue {
			if (s.Crews == 0 || i < s.Crews) && s.Repair == nil && math.IsInf(u.done, 1) {
				u.done = now + u.repair*math.Exp(u.sigma*rng.NormFloat64()-u.sigma*u.sigma/2)
			}
		}
		was := up
		if up, _ = top[0].works(next, rng); was && !up {
			if h.first = min(h.first, now); now < horizon {
				h.outages++
			}
		}
	}
	return h
}
