package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/mle"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// phrasing is how a task is spoken of.
type phrasing struct {
	verb, doing, when string
	// object follows the verb and comes before the cohort's name.
	object string
}

func phrase(task family.Task) phrasing {
	switch task {
	case family.Test:
		return phrasing{"Test", "testing", "every", ""}
	case family.ReplaceAtAge:
		return phrasing{"Replace", "replacing", "at an age of", ""}
	case family.ReplaceEvery:
		return phrasing{"Replace", "replacing", "every", ""}
	case family.Overhaul:
		return phrasing{"Overhaul", "overhauling", "every", ""}
	case family.Service:
		return phrasing{"Service", "servicing", "every", ""}
	case family.OrderSpare:
		return phrasing{"Order", "ordering", "at an age of", "a spare for "}
	case family.Release:
		return phrasing{"Release", "releasing", "after testing for", ""}
	}
	return phrasing{"Inspect", "inspecting", "every", ""}
}

// reason says the advice, what it gains, and what should give the reader pause.
func (v *verdict) reason(row *store.Recommendation) string {
	if v.withheld {
		return "No advice for " + v.cohort.Name + ": " + v.silenceWords() + ", which makes any work look needless. " + silenceRemedy
	}
	if v.action == collectData {
		return v.shortage()
	}
	d := v.decision
	sentences := []string{d.instruction(v.action) + d.gainClause(row) + "."}
	add := func(holds bool, sentence string) {
		if holds {
			sentences = append(sentences, sentence)
		}
	}
	add(d.findsHidden() && row.Action != keep && d.prices.objective != leastEffort,
		"A unit then lies failed "+plain.Percent(d.chosen.mean.Downtime)+" of the time instead of "+plain.Percent(d.today.mean.Downtime)+".")
	add(d.policy.Doubt != "", plain.Sentence(d.policy.Doubt))
	note := d.chosenPolicy().Note
	add(note != "" && (!d.chosen.Idle() || d.policy.Task == family.Release), plain.Sentence(note))
	add(row.BindingLimit != "", "A limit in the configuration holds this back ("+row.BindingLimit+").")
	add(len(d.unmet) > 0, "No plan meets "+strings.Join(d.unmet, " or ")+".")
	add(d.freeWork(), "The work is priced as free, so any shorter interval would look better still.")
	add(d.stepped(), "A longer interval may be better still, but the log has not yet shown "+d.policy.Unseen+", so go no further until it has.")
	add(row.Extrapolated, "This extrapolates beyond what the log has seen.")
	add(v.silent > 0, plain.Sentence(v.silenceWords()))
	add(v.residuals.lull.expected > 0 && (row.Action == stop || row.Action == lengthen),
		"Part of the log has hardly any failures; if records are missing there, this advises too little work.")
	add(v.fitsPoorly(), "The model fits the log poorly.")
	add(v.residuals.trend.refuted() && row.Action != keep, "The same assets have changed less with time than the model says, so the gain may be overstated.")
	add(v.costSource == costsAssumed && d.prices.objective == leastCost && d.policy.Task != family.Release, "Costs are assumed ("+d.costRatio()+").")
	return strings.Join(sentences, " ")
}

func (d *decision) instruction(action string) string {
	name, p := d.cohort.Name, phrase(d.chosenPolicy().Task)
	plan := p.when + " " + d.span(d.chosen.Interval)
	if d.chosen.Limit > 0 {
		plan += ", replacing at " + d.grade(d.chosen.Limit) + " or worse"
	}
	switch {
	case d.policy.Task == family.Release && d.chosen.Idle():
		return "Release " + name + " now: more testing is not expected to pay"
	case d.policy.Task == family.Release:
		return "Release " + name + " " + plan + " more"
	case action == keep && d.chosen.Idle():
		return "Keep running " + name + " to failure"
	case action == keep:
		return fmt.Sprintf("Keep %s %s%s %s", p.doing, p.object, name, plan)
	case action == stop:
		today := phrase(d.todayPolicy.Task)
		return fmt.Sprintf("Stop %s %s%s %s %s, and run it to failure", today.doing, today.object, name, today.when, d.span(d.today.Interval))
	}
	text := fmt.Sprintf("%s %s%s %s", p.verb, p.object, name, plan)
	if d.chosen.Limit > 0 {
		text += ","
	}
	switch {
	case d.today.Idle():
		return text + " instead of running it to failure"
	case d.todayPolicy != d.policy:
		return fmt.Sprintf("%s instead of today's practice (typically %s %s)", text, phrase(d.todayPolicy.Task).when, d.span(d.today.Interval))
	}
	text += " instead of " + strings.TrimSuffix(p.when, " an age of") + " " + plain.Figure(d.today.Interval)
	if d.today.Limit != d.chosen.Limit && d.today.Limit > 0 {
		text += " at " + d.grade(d.today.Limit)
	}
	return text
}

func (d *decision) gainClause(row *store.Recommendation) string {
	switch {
	case d.policy.Doubt != "" || d.policy.Task == family.Release:
		return ""
	case d.prices.objective == leastEffort:
		return ": it is then out of action " + plain.Percent(d.chosen.mean.Downtime) + " of the time"
	case row.Action == keep && d.stepped():
		return ""
	case row.Action == keep && d.rash():
		return ": a change might pay, but that rests on what the log has not yet seen"
	case row.Action == keep && len(d.limits) > 0:
		return ": no change within its limits is expected to save more than a little"
	case row.Action == keep && d.chosen.Idle():
		return ": planned work is not expected to pay"
	case row.Action == keep:
		return ": no change is expected to save more than a little"
	}
	var parts []string
	if n := row.FailuresAvoided; n.Valid && math.Abs(n.Value) >= 0.05 && math.Abs(d.chosen.mean.Failures/d.today.mean.Failures-1) > 0.02 {
		parts = append(parts, plain.Count(plain.Significant(math.Abs(n.Value), 2), plain.Either(n.Value > 0, "fewer failure", "more failure")))
	}
	money := row.AnnualSaving.Valid && d.prices.objective == leastCost
	if s := row.AnnualSaving.Value; money {
		parts = append(parts, plain.Figure(plain.Significant(math.Abs(s), 3))+plain.Either(s >= 0, " saved", " more spent"))
	}
	text := ""
	if len(parts) > 0 {
		text = ": about " + strings.Join(parts, " and ") + " a year"
	}
	if share := 1 - d.chosen.loss/d.today.loss; !money && !math.IsNaN(share) {
		return fmt.Sprintf("%s%s %s %s", plain.Either(text == "", ": about ", text+", and "), plain.Percent(math.Abs(share)), plain.Either(share > 0, "less", "more"), d.prices.objective)
	}
	if low, high := row.AnnualSavingLow, row.AnnualSavingHigh; low.Valid && high.Valid && row.AnnualSaving.Value >= 0 {
		form := plain.Either(low.Value < 0, " (%.3g%%: from %s lost to %s saved)", " (%.3g%%: %s to %s)")
		text += fmt.Sprintf(form, 100*d.cohort.Confidence, plain.Figure(plain.Significant(math.Abs(low.Value), 2)), plain.Figure(plain.Significant(high.Value, 2)))
	}
	return text
}

// shortage says why there is no advice, and what would bring some.
func (v *verdict) shortage() string {
	text := "Not enough data to advise on " + v.cohort.Name + ": "
	i := 0
	for i < len(v.candidates)-1 && v.candidates[i].Status != mle.NoMaximum {
		i++
	}
	switch {
	case v.belief != nil && v.decision == nil && v.fitted.Missing != "":
		return "No advice yet for " + v.cohort.Name + ". " + plain.Sentence(v.fitted.Missing)
	case len(v.candidates) > 0 && !slices.ContainsFunc(v.candidates, func(k candidate) bool { return k.Status != mle.Failed }):
		return "No advice for " + v.cohort.Name + ": " + strings.TrimSuffix(v.candidates[0].Note, ".") + "." // more data would not help
	case v.fitted.Events >= leastEvents && v.belief == nil && len(v.candidates) > 0:
		text += cmp.Or(strings.TrimSuffix(v.candidates[i].Note, "."), "no model could be fitted") + "."
	case v.fitted.Failures == 0:
		text += "the log shows no failure that a model can use."
	default:
		text += "the log shows only " + plain.Count(v.fitted.Failures, "failure") + " that a model can use."
	}
	if v.fitted.Missing != "" {
		text += " " + plain.Sentence(v.fitted.Missing)
	}
	if v.fitted.Missing == "" || v.fitted.Events < leastEvents {
		text += " About " + plain.Figure(v.moreEvents()) + " more would give a first answer."
	}
	return text
}

func (d *decision) costRatio() string {
	costs := d.cohort.Costs
	switch {
	case d.policy.Task == family.Test && costs.Downtime > 0:
		return "a test costs as much as being out of action for " + d.span(plain.Significant(costs.Inspection/costs.Downtime, 2))
	case costs.Preventive == 0:
		return "a failure costs " + plain.Figure(costs.Failure) + ", and an inspection " + plain.Figure(costs.Inspection)
	}
	text := "a failure costs " + plain.Figure(plain.Significant(costs.Failure/costs.Preventive, 2)) + " times as much as planned work"
	if costs.Inspection > 0 {
		text += ", and an inspection " + plain.Figure(plain.Significant(costs.Inspection/costs.Preventive, 2)) + " times"
	}
	return text
}

func (c *Case) grade(g int) string {
	if names := c.cohort.Grades; g <= len(names) && names[g-1] != fmt.Sprint(g) {
		return fmt.Sprintf("grade %d (%s)", g, names[g-1])
	}
	return fmt.Sprintf("grade %d", g)
}

func (c *Case) span(length float64) string { return plain.Span(length, c.cohort.TimeUnit) }

// spoken writes the name of a model or a policy as words.
func spoken(name string) string { return strings.ReplaceAll(name, "_", " ") }
