package advice

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// blocks is the number of equal spells into which the record is cut.
const blocks = 12

// spell is one asset's part of one of those.
type spell struct {
	tally
	watched float64
}

// spells cuts one history at the record's spells. Time on which the model has no
// view, and all before it, is left out.
func (c *Case) spells(at family.Point, history int, from, to float64) (spells [blocks]spell) {
	h := &c.cohort.Histories[history]
	var later spell
	for b := blocks - 1; b >= 0; b-- {
		since := max(from+(to-from)*float64(b)/blocks, h.Start)
		if since >= h.End {
			continue
		}
		all := spell{tally{family.FailuresSince(h, since), c.study.Expected(at, history, since)}, h.End - since}
		if !numeric.Finite(all.expected) {
			break
		}
		spells[b] = spell{tally{all.seen - later.seen, max(all.expected-later.expected, 0)}, all.watched - later.watched}
		if later = all; since == h.Start {
			break
		}
	}
	return spells
}

// drift follows the ratio of failures seen to failures expected by exponential
// smoothing, if it varies from spell to spell by more than chance. The memory is
// whichever would have forecast each spell best from those before it.
func drift(spells []tally) (level, wander float64) {
	var whole tally
	for _, s := range spells {
		whole.add(s)
	}
	var scatter, n float64
	for _, s := range spells {
		if expected := s.expected * whole.seen / whole.expected; expected >= 2 {
			scatter, n = scatter+(s.seen-expected)*(s.seen-expected)/expected, n+1
		}
	}
	if n < 4 || numeric.ChiSquareTail(scatter, n-1) > 0.005 {
		return 1, 0
	}
	least := math.Inf(1)
	for _, memory := range [...]float64{1, 0.8, 0.6, 0.4} {
		past := tally{1, 1}
		var misses, chance, size float64
		for _, s := range spells {
			ratio := (past.seen + 1) / (past.expected + 1)
			guess := s.expected * ratio
			misses += (s.seen - guess) * (s.seen - guess) / max(s.expected, 1)
			chance, size = chance+guess/max(s.expected, 1), size+guess*guess/max(s.expected, 1)
			past = tally{memory*past.seen + s.seen, memory*past.expected + s.expected}
		}
		if misses < least {
			least, level, wander = misses, (past.seen+1)/(past.expected+1), max(misses-chance, 0)/size
		}
	}
	return level, wander
}

// lull is a stretch with hardly any of the failures expected, as when records are
// missing. It starts and ends so long before the end of the log.
type lull struct {
	tally
	start, end float64
	// leading reports that the log begins with it.
	leading bool
}

// findLull returns the run of spells whose want of failures is least like chance, or
// a zero lull. The level is low because every run of spells is tried.
func findLull(spells []tally, length float64) (found lull) {
	least := 1e-5
	for first := range spells {
		var run tally
		for last := first; last < len(spells); last++ {
			if run.add(spells[last]); run.seen < run.expected/5 && run.below() < least {
				least, found = run.below(), lull{run, float64(len(spells)-first) * length, float64(len(spells)-1-last) * length, first == 0}
			}
		}
	}
	return found
}
