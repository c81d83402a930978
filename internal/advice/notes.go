package advice

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// noteList gathers a cohort's notes.
type noteList []store.Note

func (n *noteList) add(level, kind, message string) {
	*n = append(*n, store.Note{Level: level, Kind: kind, Message: message})
}

// notes returns what the reader should know beside the advice.
func (v *verdict) notes(row *store.Recommendation) []store.Note {
	var n noteList
	for _, name := range namedParameters(&v.cohort.Rule) {
		if !slices.ContainsFunc(v.candidates, func(k candidate) bool { return k.has(name) }) {
			n.add(family.Warning, "unused_setting", "No model fitted here has the parameter "+name+", so its setting had no effect.")
		}
	}
	if v.silent > 0 {
		n.add(family.Alert, "silent_log", plain.Sentence(v.silenceWords())+" The fit takes that as time without a failure. "+silenceRemedy)
	}
	if v.fitsPoorly() {
		n.add(family.Warning, "poor_fit", "The log departs from the model by more than chance, so treat the figures as a rough guide.")
	}
	v.noteResiduals(&n)
	if v.belief != nil && v.belief.pooled {
		n.add(family.Assumption, "pooled", fmt.Sprintf("The estimate borrows from a pool of %d cohorts, as far as they prove alike. Set pool: off to use its own log alone.", v.pool.Cohorts))
	}
	if v.action != collectData {
		v.noteDecision(&n, row)
	}
	return n
}

func (k candidate) has(parameter string) bool {
	for _, p := range k.Parameters {
		if p.Name == parameter {
			return true
		}
	}
	return false
}

func (v *verdict) noteResiduals(n *noteList) {
	r := &v.residuals
	if r.shifted() {
		n.add(family.Alert, "recent_failures", fmt.Sprintf("The last %s brought %s where the model expects about %s. Something may have changed, in the equipment or in its records.",
			v.span(plain.Significant(r.recentSpan, 2)), plain.Count(math.Round(r.recent.seen), "failure"), plain.Figure(plain.Significant(r.recent.expected, 2))))
	}
	if l := r.lull; l.end > 0 || l.expected > 0 && !r.shifted() {
		n.add(family.Warning, "quiet_spell", fmt.Sprintf("From about %s to %s before the log's end, it has %s where the model expects about %s. If records are missing there, the failure rates are too low%s.",
			plain.Figure(plain.Significant(l.start, 2)), v.span(plain.Significant(l.end, 2)), plain.Count(math.Round(l.seen), "failure"), plain.Figure(plain.Significant(l.expected, 2)),
			plain.Either(l.leading, ": set observed_from to when the record becomes complete", "")))
	}
	if r.trend.refuted() {
		n.add(family.Warning, "unconfirmed_trend", "Followed through time, these assets have changed less than the model says. Old and young ones may differ in make or use rather than by age: if so, give them classes of their own.")
	}
	for i, t := range r.assets {
		if h := &v.cohort.Histories[i]; !h.Retired && r.outlier(i) {
			*n = append(*n, store.Note{Asset: h.Asset, Level: family.Alert, Kind: "frequent_failures", Message: fmt.Sprintf(
				"%s has failed %s times where one like it would fail about %s. Look for a cause of its own.", h.Asset, plain.Figure(t.seen), plain.Figure(plain.Significant(t.expected, 2)))})
		}
	}
	if r.frailty > 0 {
		n.add(family.Assumption, "unlike_assets", "These assets differ more than the model allows, so each one's forecast follows its own record, and the ranges are wider.")
	}
	if r.level != 1 {
		n.add(family.Assumption, "varying_rate", fmt.Sprintf("The failure rate has varied over time more than the model allows. Forecasts follow its recent level (%s of the model's), and their ranges are wider.", plain.Percent(r.level)))
	}
}

func (v *verdict) noteDecision(n *noteList, row *store.Recommendation) {
	d := v.decision
	if v.costSource == costsAssumed && d.prices.objective == leastCost && d.policy.Task != family.Release {
		n.add(family.Assumption, "assumed_costs", "Costs were not all given, so it is assumed that "+d.costRatio()+", and no saving in money is claimed."+ratioRange(row))
	}
	if v.costSource == costsFromLog {
		n.add(family.Assumption, "logged_costs", "Costs are the means in the log. If a failure also costs lost output or damage, give its whole cost in the configuration.")
	}
	for _, b := range d.bindings() {
		if d.prices.objective != leastEffort {
			n.add(family.Assumption, "binding_limit", fmt.Sprintf("Keeping to %s adds %s to the %s.", b.key, plain.Percent(b.cost), d.prices.objective))
		}
	}
	for _, key := range d.unmet {
		n.add(family.Warning, "unmet_limit", "No plan meets "+key+" together with the other limits; the advice is the nearest.")
	}
	if seen := d.policy.Seen; row.Extrapolated && !math.IsInf(seen.High, 1) {
		n.add(family.Warning, "extrapolation", fmt.Sprintf("The log gives evidence on %s to %s, and the advice rests on what lies well outside that. Change in steps (max_step), or on some assets first.", plain.Figure(seen.Low), v.span(seen.High)))
	}
	if d.stepped() {
		n.add(family.Assumption, "first_step", fmt.Sprintf("The fit puts the least %s at a longer interval, %s lower. That is far beyond the %s that the log has seen, "+
			"so the advice is a step toward it, and will move on as results come in. Set max_step to choose the size of the steps.",
			d.prices.objective, plain.Percent(1-cheapest(d.allowed).loss/d.chosen.loss), v.span(plain.Significant(d.policy.Seen.High, 2))))
	}
	if d.idleSpan > 0 {
		n.add(family.Assumption, "ageing_without_limit", "Left alone, failures would keep rising, so the cost of doing nothing is its average over the next "+v.span(plain.Significant(d.idleSpan, 2))+".")
	}
	if d.freeWork() {
		n.add(family.Warning, "free_work", "The cost falls for ever as the interval shortens, because the work is priced as free. Give it a cost, or set min_interval.")
	}
	if more := v.moreEvents(); row.Evidence == weak && d.policy.Doubt == "" && more > 0 {
		n.add(family.Assumption, "more_data", "About "+plain.Figure(more)+" more failures"+plain.Either(v.fitted.Events > v.fitted.Failures, " or findings", "")+" would be needed to be sure of this.")
	}
	if v.fitted.Missing != "" {
		n.add(family.Assumption, "what_to_record", plain.Sentence(v.fitted.Missing))
	}
}

func ratioRange(row *store.Recommendation) string {
	const holds = " The advice holds while a failure costs "
	switch low, high := row.CostRatioLow, row.CostRatioHigh; {
	case low.Valid && high.Valid:
		return holds + plain.Figure(low.Value) + " to " + plain.Figure(high.Value) + " times as much as planned work."
	case low.Valid:
		return holds + "at least " + plain.Figure(low.Value) + " times as much as planned work."
	case high.Valid:
		return holds + "at most " + plain.Figure(high.Value) + " times as much as planned work."
	}
	return ""
}
