package systems

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/plain"
)

// method names how the reliability was worked out, and whether with repair.
func (m *model) method() string {
	repaired, left := m.redundant()
	name := "Markov chain"
	if m.riskSimulated {
		name = "rare-event simulation"
	}
	switch {
	case repaired == nil && left == nil:
		return "series"
	case repaired == nil:
		return "structure, without repair"
	case left == nil:
		return name + ", with repair"
	}
	return name + ", partly without repair"
}

// note states what the figures of one scenario assume.
func (m *model) note(scenario string, o *outcome, advice []string) string {
	sentences := slices.Concat(m.repairNotes(), m.unitNotes(scenario), m.solverNotes(o), advice)
	var distinct []string
	for _, s := range sentences {
		if !slices.Contains(distinct, s) {
			distinct = append(distinct, s)
		}
	}
	return strings.Join(distinct, " ")
}

func (m *model) repairNotes() (notes []string) {
	if m.mission() {
		return []string{"Nothing is repaired, as configured; planned work goes on."}
	}
	var missing, times []string
	for _, l := range m.leaves {
		switch c := l.cohort; {
		case c.hidden():
		case l.repair.known():
			times = append(times, fmt.Sprintf("%s %s (%s)", c.name, plain.Span(l.repair.mean, c.Cohort.TimeUnit), l.repair.source))
		default:
			missing = append(missing, c.name)
		}
	}
	list := func(items []string, separator string) string {
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(items))), separator)
	}
	repaired, left := m.redundant()
	if missing != nil {
		effect := "there is no availability"
		if left != nil {
			effect = "a redundant group that holds it is taken as never repaired, which can understate reliability greatly, and there is no availability"
		}
		notes = append(notes, fmt.Sprintf("No repair time is known for %s, so %s: record downtime or give repair_time.", list(missing, ", "), effect))
	}
	if repaired == nil && m.duties == nil {
		return notes
	}
	if times != nil {
		notes = append(notes, "Mean repair time: "+list(times, "; ")+".")
	}
	crews := "Repairs never wait for a crew"
	if m.queues(m.root) {
		crews = "Repairs share " + plain.Count(float64(m.Crews), "crew")
	}
	return append(notes, crews+", and planned work is not counted as downtime.")
}

func (m *model) unitNotes(scenario string) (notes []string) {
	const agedSpare = "A spare that takes over is taken to have aged as if it had been running."
	for _, l := range m.leaves {
		switch c := l.cohort; {
		case c.ageless():
			notes = append(notes, fmt.Sprintf("Units of %s fail at its long-run rate, as it has no forecast from present ages.", c.name))
		case c.hidden() && c.scenario(scenario).Plan.Idle():
			notes = append(notes, fmt.Sprintf("Failures of %s are hidden and never tested for, so they are never put right.", c.name))
		case c.hidden():
			notes = append(notes, fmt.Sprintf("Failures of %s last until a test; its units are taken to work now and to be tested at unrelated times. "+
				"Testing them together gives more downtime.", c.name))
		case l.units == nil:
			notes = append(notes, "Unnamed units have ages drawn at random from those of their cohort.")
		}
	}
	repaired, left := m.redundant()
	if repaired != nil || left != nil {
		notes = append(notes, "Failures with a common cause, which limit real redundancy, are not counted.")
	}
	for _, n := range series(repaired...).all() {
		switch {
		case n.standby == nil:
		case n.parts[0].leaf != nil && n.parts[0].leaf.rotating:
			notes = append(notes, "In a cold standby group the first unit runs now, a repaired unit is as new, and so is an unnamed spare.")
		default:
			notes = append(notes, agedSpare)
		}
	}
	for _, n := range series(left...).all() {
		if n.standby != nil && n.need > 1 {
			notes = append(notes, agedSpare)
		}
	}
	return notes
}

func (m *model) solverNotes(o *outcome) (notes []string) {
	if repaired, _ := m.redundant(); repaired != nil {
		notes = append(notes, "Redundant units fail at the rate that their cohort expects at each time, with an allowance for the regularity of wear; that is close while repairs are short against lives.")
	}
	if m.meanOnly || slices.ContainsFunc(m.long, func(q *queue) bool { return q.meanOnly }) {
		notes = append(notes, "In the largest parts only the mean of the repair time is used.")
	}
	switch {
	case o.fine.unserved != nil:
		notes = append(notes, plain.Sentence("there is no availability, as "+o.fine.unserved.Error()))
	case o.simulationError > 0:
		what := "Availability and outages are"
		if m.riskSimulated {
			what = "Its largest parts are"
		}
		notes = append(notes, fmt.Sprintf("%s simulated, in the long run and scaled to each time, with a standard error of up to %s of the risk.",
			what, plain.Percent(o.simulationError)))
	}
	if o.draws == nil {
		notes = append(notes, "There are no intervals, as the uncertainty of a cohort's fit is not known.")
	}
	return notes
}
