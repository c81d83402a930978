package systems

import (
	"cmp"
	"fmt"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/twounit"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/models/life"
)

// leastGain is the share of a pair's downtime that maintenance must save to be advised.
const leastGain = 0.05

// maintenance returns the age at which to maintain the system's first standby pair,
// or NaN, and a sentence on each pair.
func (st *structure) maintenance() (interval float64, advice []string) {
	interval = math.NaN()
	for _, n := range st.root.all() {
		if n.standby == nil || n.members() != 2 {
			continue
		}
		age, sentence := math.NaN(), "A maintenance age is given only for a cold standby pair of like units that renew on failing, with a repair time."
		if l := n.parts[0].leaf; l != nil && l.rotating {
			age, sentence = l.maintenance(cmp.Or(n.standby.MaintenanceTime, l.cohort.Cohort.Durations.Preventive))
		}
		if advice = append(advice, sentence); math.IsNaN(interval) {
			interval = age
		}
	}
	return interval, advice
}

// maintenance returns the running age that gives a rotating pair, on its own with one
// crew, the least downtime (Osaki 2002, 7.3).
func (l *leaf) maintenance(duration float64) (age float64, advice string) {
	c, unit := l.cohort, l.cohort.Cohort.TimeUnit
	if duration == 0 {
		return math.NaN(), fmt.Sprintf("Give maintenance_time to learn the best maintenance age of the %s pair.", c.name)
	}
	repair := l.repair.shape
	if math.Abs(life.Mean(repair)/l.repair.mean-1) > 1e-9 {
		repair = withSpread(l.repair.mean, l.repair.spread)
	}
	pair, err := twounit.New(c.renewing.Life(c.Centre), repair, withSpread(duration, l.repair.spread))
	if err != nil {
		return math.NaN(), fmt.Sprintf("The %s pair has no best maintenance age: %v.", c.name, err)
	}
	age = pair.MostAvailable()
	with, without := pair.At(age).Unavailability, pair.At(math.Inf(1)).Unavailability
	if !(with < (1-leastGain)*without) {
		return math.NaN(), fmt.Sprintf("Preventive maintenance would not make the %s pair noticeably more available.", c.name)
	}
	age = plain.Significant(age, 3)
	when := "after " + plain.Span(age, unit) + " of running"
	if age == 0 {
		when = "as soon as the other is back"
	}
	return age, fmt.Sprintf("For the least downtime of the %s pair, whatever the cost, change over and maintain the running unit %s: "+
		"with a perfect switch it is then down %s as long as with no maintenance (the other figures do not assume this).", c.name, when, plain.Percent(with/without))
}
