package rareevent

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/rare"
)

const mostUnits = 250

type unitType struct {
	Count   int     `yaml:"count" check:"positive,max=250"`
	Failure float64 `yaml:"failure_rate" check:"required,min=1e-100,max=1e100"`
	Repair  float64 `yaml:"repair_rate" check:"required,min=1e-100,max=1e100"`
	DownAt  int     `yaml:"down_at" check:"positive"`
}

// plant is a system of units of several types (Osaki 2002, 12.6). Units go on failing
// while it is down.
type plant struct {
	Types       []unitType `yaml:"types" check:"required" help:"a list of {count, failure_rate, repair_rate, down_at}; count is 1 by default, and the system is down once down_at units of the type have failed"`
	DownAt      int        `yaml:"down_at" check:"positive" help:"failed units of any types that take the system down"`
	Consecutive int        `yaml:"consecutive" check:"positive" help:"failed units in a row that take it down, the units standing in the order given"`
	Crews       int        `yaml:"crews" check:"positive" help:"crews shared by all types, first come first served; by default each type has one of its own"`
}

// queue is a state: the type of each failed unit, a byte each. Those that wait for a
// shared crew stand in order of failure, and the rest are sorted.
type queue = string

// checked returns the plant with defaults filled in. Where position matters, each unit
// becomes a type of its own.
func (p plant) checked() (plant, error) {
	types, units, canFail := p.Types, 0, false
	p.Types = nil
	for i, t := range types {
		t.Count = max(t.Count, 1)
		switch units += t.Count; {
		case units > mostUnits:
			return p, fmt.Errorf("a system may have at most %d units", mostUnits)
		case t.DownAt > t.Count:
			return p, fmt.Errorf("type %d: down_at is above its count", i+1)
		case p.Consecutive == 0 || t.Count == 1:
			p.Types = append(p.Types, t)
		case t.DownAt > 0 || p.Crews == 0:
			return p, fmt.Errorf("type %d: with consecutive, a type of several units needs shared crews and no down_at", i+1)
		default:
			p.Types = append(p.Types, slices.Repeat([]unitType{{1, t.Failure, t.Repair, 0}}, t.Count)...)
		}
		canFail = canFail || t.DownAt > 0
	}
	if needed := max(p.DownAt, p.Consecutive); needed > units || needed == 0 && !canFail {
		return p, errors.New("say when the system is down with down_at or consecutive, which must not exceed its units")
	}
	return p, nil
}

func (p plant) system() rare.System[queue] {
	return rare.System[queue]{
		Next: p.next, Distance: p.distance,
		Down: func(q queue) bool { return p.distance(q) == 0 },
		Repeats: func(from, to queue) bool {
			before, after := tally(from), tally(to)
			return slices.ContainsFunc([]byte(from), func(kind byte) bool { return after[kind] > before[kind] })
		},
	}
}

func tally(q queue) (failed [mostUnits]uint8) {
	for i := range len(q) {
		failed[q[i]]++
	}
	return failed
}

func (p plant) next(q queue, jump func(to queue, rate float64, failure bool)) {
	failed := tally(q)
	for kind, t := range p.Types {
		if up := t.Count - int(failed[kind]); up > 0 {
			jump(p.ordered(append([]byte(q), byte(kind))), float64(up)*t.Failure, true)
		}
	}
	served := q[:p.served(len(q))]
	for i := range len(served) {
		if i > 0 && q[i] == q[i-1] {
			continue
		}
		rate := p.Types[q[i]].Repair
		if p.Crews > 0 {
			rate *= float64(strings.Count(served, q[i:i+1]))
		}
		jump(p.ordered(slices.Delete([]byte(q), i, i+1)), rate, false)
	}
}

// served returns how many of some failed units have a crew assigned.
func (p plant) served(failed int) int {
	if p.Crews > 0 {
		return min(failed, p.Crews)
	}
	return failed
}

func (p plant) ordered(failed []byte) queue {
	slices.Sort(failed[:p.served(len(failed))])
	return queue(failed)
}

// distance returns the fewest failures that take the system down.
func (p plant) distance(q queue) int {
	failed, least, inRow := tally(q), mostUnits, 0
	if p.DownAt > 0 {
		least = p.DownAt - len(q)
	}
	for kind, t := range p.Types {
		if t.DownAt > 0 {
			least = min(least, t.DownAt-int(failed[kind]))
		}
		if inRow += int(failed[kind]); p.Consecutive > 0 && kind+1 >= p.Consecutive {
			least = min(least, p.Consecutive-inRow)
			inRow -= int(failed[kind+1-p.Consecutive])
		}
	}
	return max(least, 0)
}

// stopping returns the system that halts once it is down. It has fewer states.
func stopping(s rare.System[queue]) rare.System[queue] {
	const halted = "\xff" // no type has this number
	return rare.System[queue]{
		Down: func(q queue) bool { return q == halted },
		Next: func(from queue, jump func(queue, float64, bool)) {
			if from == halted {
				return
			}
			s.Next(from, func(to queue, rate float64, failure bool) {
				if s.Down(to) {
					to = halted
				}
				jump(to, rate, failure)
			})
		},
	}
}
