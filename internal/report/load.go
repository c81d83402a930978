package report

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/pitstop-reliability/pitstop/store"
)

// site is everything that the pages show.
type site struct {
	Options
	// run is the latest published run, and zero if there is none.
	run store.Run
	// later are the runs since, none of them published.
	later []store.Run
	// first reports that no earlier run is kept.
	first bool
	// groups are in order of saving.
	groups    []*group
	named     map[string]*group
	systems   []*system
	changes   []store.Change
	issues    []store.DataIssue
	backtests []store.Backtest // of the whole fleet
	unit      unit
	warnings  []warning
}

// group is one cohort's rows.
type group struct {
	store.Recommendation
	site *site
	path string
	unit unit

	fits       []store.Fit
	parameters []store.Parameter
	measures   []store.Measure
	checks     []store.FitCheck
	policies   []store.Policy
	schedule   []store.ScheduleStep
	costs      []store.CostPoint
	forecasts  []store.Forecast
	grades     []store.GradeForecast
	notes      []store.Note
	issues     []store.DataIssue
	backtests  []store.Backtest
	assets     assetLists
	past       []spell
}

// system is one system's rows.
type system struct {
	site       *site
	name, path string
	forecasts  []store.SystemForecast
	units      []store.SystemUnit
}

func load(ctx context.Context, from *store.Store, o Options) (*site, error) {
	s := &site{Options: o, named: map[string]*group{}}
	run, results, err := from.Latest(ctx)
	runs, runsErr := from.Runs(ctx)
	if errors.Is(err, store.ErrNoRun) && slices.ContainsFunc(runs, failed) {
		results, err = &store.Results{}, nil
	}
	if err = cmp.Or(err, runsErr); err != nil {
		return nil, err
	}
	s.run = run
	s.first = !slices.ContainsFunc(runs, func(r store.Run) bool { return r.ID < run.ID && r.Status == store.StatusPublished })
	s.later = slices.DeleteFunc(runs, func(r store.Run) bool { return r.ID <= run.ID || r.Status == store.StatusPublished })
	backtests, err := from.Backtests(ctx)
	if err != nil {
		return nil, err
	}
	s.arrange(results, backtests)
	s.warnings = s.warn()
	return s, s.loadPast(ctx, from)
}

func failed(r store.Run) bool { return r.Status == store.StatusFailed }

// arrange hands a run's rows to their groups and systems.
func (s *site) arrange(r *store.Results, backtests []store.Backtest) {
	fits := split(r.Fits, func(r *store.Fit) string { return r.Cohort })
	parameters := split(r.Parameters, func(r *store.Parameter) string { return r.Cohort })
	measures := split(r.Measures, func(r *store.Measure) string { return r.Cohort })
	checks := split(r.FitChecks, func(r *store.FitCheck) string { return r.Cohort })
	policies := split(r.Policies, func(r *store.Policy) string { return r.Cohort })
	schedules := split(r.Schedules, func(r *store.ScheduleStep) string { return r.Cohort })
	costs := split(r.CostCurves, func(r *store.CostPoint) string { return r.Cohort })
	forecasts := split(r.Forecasts, func(r *store.Forecast) string { return r.Cohort })
	assets := split(r.AssetForecasts, func(r *store.AssetForecast) string { return r.Cohort })
	grades := split(r.GradeForecasts, func(r *store.GradeForecast) string { return r.Cohort })
	notes := split(r.Notes, func(r *store.Note) string { return r.Cohort })
	issues := split(r.DataIssues, func(r *store.DataIssue) string { return r.Cohort })
	scores := split(backtests, func(r *store.Backtest) string { return r.Cohort })
	for _, advice := range r.Recommendations {
		c := advice.Cohort
		g := &group{Recommendation: advice, site: s, path: pagePath(groupFolder, c), unit: unit(advice.TimeUnit),
			fits: fits[c], parameters: parameters[c], measures: measures[c], checks: checks[c], policies: policies[c], schedule: schedules[c],
			costs: costs[c], forecasts: forecasts[c], grades: grades[c], notes: notes[c], issues: issues[c], backtests: scores[c]}
		g.assets = pickAssets(assets[c], g.horizon())
		s.groups, s.named[c], s.unit = append(s.groups, g), g, g.unit
	}
	slices.SortStableFunc(s.groups, func(a, b *group) int {
		return cmp.Or(cmp.Compare(key(b.saving()), key(a.saving())), cmp.Compare(b.FailuresAvoided.Value, a.FailuresAvoided.Value), cmp.Compare(b.NFailures, a.NFailures))
	})
	s.changes, s.issues, s.backtests = r.Changes, r.DataIssues, scores[""]
	units := split(r.SystemUnits, func(r *store.SystemUnit) string { return r.System })
	for name, rows := range split(r.SystemForecasts, func(r *store.SystemForecast) string { return r.System }) {
		s.systems = append(s.systems, &system{site: s, name: name, path: pagePath(systemFolder, name), forecasts: rows, units: units[name]})
	}
	slices.SortFunc(s.systems, func(a, b *system) int { return cmp.Compare(a.name, b.name) })
}

// split parts rows by a key, in their order. Rows that stand together are not copied.
func split[Row any, Key comparable](rows []Row, key func(*Row) Key) map[Key][]Row {
	parts := map[Key][]Row{}
	for len(rows) > 0 {
		k, n := key(&rows[0]), 1
		for n < len(rows) && key(&rows[n]) == k {
			n++
		}
		if earlier := parts[k]; earlier != nil {
			parts[k] = append(earlier, rows[:n]...)
		} else {
			parts[k] = rows[:n:n]
		}
		rows = rows[n:]
	}
	return parts
}

// distinct returns the keys of rows in the order in which they first come.
func distinct[Row any, Key comparable](rows []Row, key func(*Row) Key) (keys []Key) {
	seen := map[Key]bool{}
	for i := range rows {
		if k := key(&rows[i]); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}

// where returns the rows that pass a test.
func where[Row any](rows []Row, test func(*Row) bool) (passed []Row) {
	for i := range rows {
		if test(&rows[i]) {
			passed = append(passed, rows[i])
		}
	}
	return passed
}

// spell is a stretch of runs that gave a group the same advice.
type spell struct {
	plan
	from, to time.Time
	runs     int
}

// pastRows bounds the recommendations read from past runs, and so the time taken.
const pastRows, leastPastRuns = 100_000, 14

func (s *site) loadPast(ctx context.Context, from *store.Store) error {
	if s.first || len(s.groups) == 0 {
		return nil
	}
	return from.History(ctx, max(pastRows/len(s.groups), leastPastRuns), func(run store.Run, results *store.Results) error {
		for i := range results.Recommendations {
			r := &results.Recommendations[i]
			g, when := s.named[r.Cohort], cmp.Or(run.AsOf, run.StartedAt)
			if g == nil || run.ID > s.run.ID {
				continue
			}
			if n := len(g.past); n == 0 || g.past[n-1].plan != planOf(r) {
				g.past = append(g.past, spell{plan: planOf(r), from: when})
			}
			last := &g.past[len(g.past)-1]
			last.to, last.runs = when, last.runs+1
		}
		return nil
	}, "recommendations")
}
