package advice

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// Changes says how a run's advice differs from the last run's, and why.
func Changes(lastRun int64, last map[string]store.Recommendation, next []store.Recommendation) (changes []store.Change) {
	gone := maps.Clone(last)
	for i := range next {
		now := &next[i]
		before, known := last[now.Cohort]
		delete(gone, now.Cohort)
		change := store.Change{Cohort: now.Cohort, PreviousRunID: lastRun, PreviousPolicy: before.Policy, Policy: now.Policy,
			PreviousInterval: before.RecommendedInterval, NewInterval: now.RecommendedInterval}
		switch {
		case !known:
			change.Cause, change.Message = "new_cohort", "New in the log: "+brief(now)+"."
		case sameAdvice(&before, now):
			continue
		default:
			var why string
			change.Cause, why = cause(&before, now)
			change.Message = fmt.Sprintf("Was %s, now %s: %s.", brief(&before), brief(now), why)
		}
		changes = append(changes, change)
	}
	for _, cohort := range slices.Sorted(maps.Keys(gone)) {
		changes = append(changes, store.Change{Cohort: cohort, PreviousRunID: lastRun, PreviousPolicy: gone[cohort].Policy,
			PreviousInterval: gone[cohort].RecommendedInterval, Cause: "removed", Message: "No longer in the log."})
	}
	return changes
}

// sameAdvice lets "keep" follow today's interval as the log's measure of it moves.
func sameAdvice(a, b *store.Recommendation) bool {
	if a.Action == collectData || b.Action == collectData {
		return a.Action == b.Action
	}
	x, y := a.RecommendedInterval, b.RecommendedInterval
	return a.Policy == b.Policy && a.ControlLimit == b.ControlLimit &&
		(x == y || a.Action == keep && b.Action == keep && alike(x.Value, y.Value))
}

func cause(before, now *store.Recommendation) (cause, why string) {
	moved := func(a, b store.Number) bool {
		return before.CostSource != "" && math.Abs(a.Value-b.Value) > plain.Either(now.CostSource == costsFromLog, 0.05, 0)*math.Abs(a.Value)
	}
	switch more := now.NFailures - before.NFailures; {
	case !config.SameButForCosts(before.SettingsHash, now.SettingsHash):
		return "configuration", "its settings changed"
	case before.Model != now.Model:
		return "model", fmt.Sprintf("its model changed from %s to %s", spoken(cmp.Or(before.Model, "none")), spoken(cmp.Or(now.Model, "none")))
	case before.SettingsHash != now.SettingsHash,
		moved(before.CostFailure, now.CostFailure), moved(before.CostPreventive, now.CostPreventive), moved(before.CostInspection, now.CostInspection):
		return "costs", "its costs changed"
	case before.BindingLimit != now.BindingLimit && strings.Contains(before.BindingLimit+now.BindingLimit, "max_inspection_hours"):
		return "configuration", "its share of the inspection hours changed"
	case more > 0:
		return "new_failures", "the log has " + plain.Count(float64(more), "new failure")
	}
	return "new_data", "its log, or that of cohorts like it, has changed, with no new failure"
}

func brief(r *store.Recommendation) string {
	switch {
	case r.Action == collectData:
		return "no advice"
	case !r.RecommendedInterval.Valid:
		return "run to failure"
	}
	text := spoken(r.Policy) + " at " + plain.Span(r.RecommendedInterval.Value, r.TimeUnit)
	if r.ControlLimit > 0 {
		text += fmt.Sprintf(" and grade %d", r.ControlLimit)
	}
	return text
}
