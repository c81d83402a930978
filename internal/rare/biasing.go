package rare

import (
	"cmp"
	"errors"
	"slices"
)

// Scheme is a way to make failures likelier (Osaki 2002, 12.8).
type Scheme int

// The schemes. The three balanced ones keep a bounded relative error as failures
// grow rarer, in any system; the others only where failure rates are alike.
const (
	// Balanced gives the failures a fixed chance, shared equally (Shahabuddin, 1990).
	Balanced Scheme = iota
	// Simple shares it in proportion to their rates (Lewis and Böhm, 1984).
	Simple
	// Bias2 prefers types of which a unit is already down (Goyal and others, 1992).
	Bias2
	// Distance prefers failures that bring the system nearer to going down (Carrasco, 1991).
	Distance
	// Balanced1 makes every jump equally likely.
	Balanced1
	// Balanced2 is Balanced with the repairs equally likely too.
	Balanced2
	// Crude changes nothing.
	Crude
)

// Biasing is a scheme with its constants, each between 0 and 1, or 0 for its default.
type Biasing struct {
	Scheme Scheme
	// Failure is the chance that the next jump is a failure, unless that is truly
	// higher. Default 0.8 for Bias2 and Distance, and otherwise 0.5.
	Failure float64
	// Preferred is the share of that which goes to preferred failures. Default 0.7.
	Preferred float64
}

// critical is the share of the preferred failures' chance that goes to those which cut
// the distance by more than the least of them does.
const critical = 0.2

type jump struct {
	chance, biased float64
	failure        bool
	// rank is 0 for an ordinary failure, and higher the more it is preferred.
	rank int
}

func (j jump) chanceIf(biased bool) float64 {
	if biased {
		return j.biased
	}
	return j.chance
}

func (s System[S]) check(b Biasing) error {
	switch {
	case s.Down(s.Start):
		return errors.New("the system is down with every unit up")
	case b.Scheme == Bias2 && s.Repeats == nil, b.Scheme == Distance && s.Distance == nil:
		return errors.New("the system lacks what its biasing scheme needs")
	case !(min(b.Failure, b.Preferred) >= 0 && max(b.Failure, b.Preferred) < 1):
		return errors.New("biasing constants must lie between 0 and 1")
	}
	return nil
}

// describe returns a state with the true and the biased chance of each jump.
func (s System[S]) describe(name S, b Biasing) *state[S] {
	at := &state[S]{name: name, down: s.Down(name)}
	distance := 0
	if b.Scheme == Distance {
		distance = s.Distance(name)
	}
	s.Next(name, func(to S, rate float64, failure bool) {
		if rate == 0 || to == name {
			return
		}
		j := jump{chance: rate, failure: failure}
		switch {
		case !failure || at.down || name == s.Start:
		case b.Scheme == Distance:
			j.rank = max(distance-s.Distance(to), 0)
		case b.Scheme == Bias2 && s.Repeats(name, to):
			j.rank = 1
		}
		at.rate, at.to, at.jumps = at.rate+rate, append(at.to, to), append(at.jumps, j)
	})
	all := make([]*jump, len(at.jumps))
	for i := range at.jumps {
		all[i] = &at.jumps[i]
		all[i].chance /= at.rate
	}
	b.apply(all)
	return at
}

func (b Biasing) apply(all []*jump) {
	if b.Scheme == Crude || b.Scheme == Balanced1 {
		share(all, 1, b.Scheme == Balanced1)
		return
	}
	failures, repairs := split(all, func(j *jump) bool { return j.failure })
	rho := 0.5
	if b.Scheme == Bias2 || b.Scheme == Distance {
		rho = 0.8
	}
	rho = cmp.Or(b.Failure, rho)
	failing, mending := max(rho, total(failures)), min(1-rho, total(repairs))
	if len(failures) == 0 {
		mending = 1
	}
	share(repairs, mending, b.Scheme == Balanced2)
	if b.Scheme == Balanced || b.Scheme == Balanced2 {
		share(failures, failing, true)
		return
	}
	// Each rank keeps a part of what is left, and hands the rest to those above it.
	for len(failures) > 0 {
		least := slices.MinFunc(failures, func(a, b *jump) int { return a.rank - b.rank }).rank
		lowest, higher := split(failures, func(j *jump) bool { return j.rank == least })
		handed := critical
		switch {
		case len(higher) == 0:
			handed = 0
		case least == 0:
			handed = cmp.Or(b.Preferred, 0.7)
		}
		share(lowest, failing*(1-handed), false)
		failures, failing = higher, failing*handed
	}
}

func split(jumps []*jump, test func(*jump) bool) (pass, fail []*jump) {
	for _, j := range jumps {
		if test(j) {
			pass = append(pass, j)
		} else {
			fail = append(fail, j)
		}
	}
	return pass, fail
}

func total(jumps []*jump) (sum float64) {
	for _, j := range jumps {
		sum += j.chance
	}
	return sum
}

// share divides a chance among jumps, equally or in proportion to their true chances.
func share(jumps []*jump, chance float64, equally bool) {
	sum := total(jumps)
	for _, j := range jumps {
		if j.biased = chance * (j.chance / sum); equally {
			j.biased = chance / float64(len(jumps))
		}
	}
}
