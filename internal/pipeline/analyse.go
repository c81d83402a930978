package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/systems"
	"github.com/pitstop-reliability/pitstop/store"
)

// Analysis goes from cohorts to results. It reads and writes nothing else.
type Analysis struct {
	Settings *advice.Settings
	Log      Parts
	Systems  []config.System
	// Previous is the last published advice, of the run PreviousRun.
	Previous    []store.Recommendation
	PreviousRun int64
	// Executor does the cohorts' work; nil does it in this process.
	Executor Executor
	Progress Progress
}

// Settings returns the part of a configuration that cohorts are advised under.
func Settings(c *config.Config) *advice.Settings {
	return &advice.Settings{Analysis: c.Analysis, TimeUnit: c.TimeUnit}
}

// Run takes the cohorts through their rounds.
func (a Analysis) Run(ctx context.Context) (*store.Results, error) {
	if a.Executor == nil {
		a.Executor = &local{settings: a.Settings, log: a.Log, progress: a.Progress}
	}
	summaries, err := a.Executor.Summaries(ctx)
	if err != nil {
		return nil, err
	}
	guide := &advice.Guide{Pools: advice.Learn(summaries), Previous: map[string]store.Recommendation{}}
	for _, r := range a.Previous {
		guide.Previous[r.Cohort] = r
	}
	issues, err := a.shareHours(ctx, guide)
	if err != nil {
		return nil, err
	}
	results, err := a.Executor.Advise(ctx, guide)
	if err != nil {
		return nil, err
	}
	results.DataIssues = append(results.DataIssues, issues...)
	results.DataIssues = append(results.DataIssues, unmatchedRules(a.Settings.Cohorts, results.Recommendations)...)
	if len(a.Previous) > 0 {
		results.Changes = advice.Changes(a.PreviousRun, guide.Previous, results.Recommendations)
	}
	return results, a.forecastSystems(ctx, guide, results)
}

func (a Analysis) shareHours(ctx context.Context, guide *advice.Guide) ([]store.DataIssue, error) {
	limit := a.Settings.MaxInspectionHours
	if limit == 0 {
		return nil, nil
	}
	demands, err := a.Executor.Demands(ctx, guide)
	if err != nil {
		return nil, err
	}
	var total float64
	if guide.Hours, total = advice.Allot(demands, limit); total <= limit {
		return nil, nil
	}
	return []store.DataIssue{{Source: "configuration", Kind: "unmet_limit", Message: fmt.Sprintf(
		"max_inspection_hours is %g, but other limits and cohorts with no advice yet need %.0f hours a year", limit, total)}}, nil
}

// unmatchedRules names the rules that had no effect, as a misspelt class would not.
func unmatchedRules(rules []config.CohortRule, advised []store.Recommendation) (issues []store.DataIssue) {
	classes := make(map[string]bool, len(advised))
	for i := range advised {
		classes[advised[i].Class] = true
	}
	for i := range rules {
		match := rules[i].Match
		if match.Component == "" && classes[match.Class] {
			continue
		}
		if !slices.ContainsFunc(advised, func(r store.Recommendation) bool { return match.Matches(r.Class, r.Component) }) {
			issues = append(issues, store.DataIssue{Source: "configuration", Kind: "unmatched_rule", Message: fmt.Sprintf(
				"cohort rule %d (class %q, component %q) matches no cohort in the log", i+1, match.Class, match.Component)})
		}
	}
	return issues
}

// forecastSystems fits the few cohorts that systems draw on once more, here, since
// a fitted model does not travel between machines or outlive its part.
func (a Analysis) forecastSystems(ctx context.Context, guide *advice.Guide, results *store.Results) error {
	var needed []string
	for _, s := range a.Systems {
		needed = append(needed, systems.Cohorts(s)...)
	}
	advised := map[string]*family.Advised{}
	for i := 0; i < a.Log.Parts() && len(a.Systems) > 0; i++ {
		cohorts, err := a.Log.Part(ctx, i)
		if err != nil {
			return err
		}
		for _, cohort := range cohorts {
			if advised[cohort.Name] = nil; slices.Contains(needed, cohort.Name) {
				_, advised[cohort.Name] = advice.Fit(&cohort, a.Settings).Advise(guide)
			}
		}
	}
	for _, s := range a.Systems {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		horizons := a.Settings.Horizons
		for _, name := range systems.Cohorts(s) {
			if horizons == nil && advised[name] != nil {
				horizons = advised[name].Cohort.Horizons
			}
		}
		forecasts, units := systems.Forecast(s, advised, horizons, a.Settings.Confidence)
		results.SystemForecasts, results.SystemUnits = append(results.SystemForecasts, forecasts...), append(results.SystemUnits, units...)
	}
	return nil
}
