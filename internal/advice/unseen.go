package advice

import (
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// reach is the longest interval that the log is taken to speak for.
func (d *decision) reach() float64 { return 1.5 * d.policy.Seen.High }

// beyondSeen reports whether a plan goes far past any interval in the log.
func (d *decision) beyondSeen(p *price) bool {
	return p != d.today && p.Interval > d.reach()
}

// rash reports whether it looks best to stop today's work, or to start some at an age
// never seen, yet that may well lose. Such a bet on the unseen is not taken.
func (d *decision) rash() bool {
	best, loss, needed := cheapest(d.allowed), d.prices.objective.of, 0.9
	if never := d.prices.of(family.Never()); !d.today.Idle() {
		if never.loss > (1+idleMargin)*best.loss {
			return false
		}
		// Needless work is itself a sure loss; but a few failures alone cannot rule out wear.
		best, needed = never, plain.Either(d.fitted.Events >= solidEvents || d.pooled, 0.75, 0.95)
	}
	return d.beyondSeen(best) && slices.Contains(d.allowed, d.today) &&
		d.prices.chance(func(i int) bool { return loss(best.draws[i]) < loss(d.today.draws[i]) }) < needed
}

// stepwise reports that no plan is taken beyond reach, however well it prices. A
// max_step replaces this with the user's own steps.
func (d *decision) stepwise() bool {
	return d.policy.Unseen != "" && d.policy.Doubt == "" && d.cohort.Rule.MaxStep == 0
}

// stepped reports that the chosen plan is only a step toward one that prices better.
func (d *decision) stepped() bool {
	if !d.stepwise() {
		return false
	}
	best := cheapest(d.allowed)
	return d.beyondSeen(best) && !d.beyondSeen(d.chosen) && d.chosen.loss > (1+todayMargin)*best.loss
}
