package export

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/policyword"
	"github.com/pitstop-reliability/pitstop/store"
)

// DueList returns the next task of each asset, soonest first, from a run's
// recommendations and asset forecasts. An asset has a row in each cohort that
// it is in, and none where nothing is planned. Dates are those of a time zone.
func DueList(run store.Run, results *store.Results, zone *time.Location) database.Rows {
	advice := map[string]*store.Recommendation{}
	for i, r := range results.Recommendations {
		advice[r.Cohort] = &results.Recommendations[i]
	}
	return database.Rows{
		Columns: []database.Column{
			{Name: "asset", Type: database.Text},
			{Name: "class", Type: database.Text},
			{Name: "component", Type: database.Text},
			{Name: "task", Type: database.Text},
			{Name: "due_date", Type: database.Date},
			{Name: "due_in", Type: database.Real},
			{Name: "overdue", Type: database.Boolean},
			{Name: "recommended_interval", Type: database.Real},
			{Name: "time_unit", Type: database.Text},
			{Name: "failure_probability", Type: database.Real},
			{Name: "horizon", Type: database.Real},
			{Name: "evidence", Type: database.Text},
			{Name: "policy", Type: database.Text},
			{Name: "cohort", Type: database.Text},
			{Name: "run_id", Type: database.Integer},
		},
		All: func(yield func([]any, error) bool) {
			for _, a := range dueAssets(results.AssetForecasts) {
				r := cmp.Or(advice[a.Cohort], &store.Recommendation{})
				date := ""
				if !a.NextDue.IsZero() {
					date = a.NextDue.In(zone).Format(time.DateOnly)
				}
				row := []any{
					word(a.Asset), word(r.Class), word(r.Component), word(policyword.Of(r.Policy).Task), word(date), number(a.DueIn), a.Overdue,
					number(r.RecommendedInterval), word(r.TimeUnit), number(a.FailureProbability), number(a.Horizon),
					word(r.Evidence), word(r.Policy), word(a.Cohort), run.ID,
				}
				if !yield(row, nil) {
					return
				}
			}
		},
	}
}

// dueAssets returns the shortest forecast of each asset that has a task, in the
// order to do them: by date, and on one date the likeliest to fail first.
func dueAssets(forecasts []store.AssetForecast) []*store.AssetForecast {
	var due []*store.AssetForecast
	for i, a := range forecasts {
		if a.DueIn.Valid || !a.NextDue.IsZero() {
			due = append(due, &forecasts[i])
		}
	}
	byName := func(a, b *store.AssetForecast) int {
		return cmp.Or(strings.Compare(a.Asset, b.Asset), strings.Compare(a.Cohort, b.Cohort))
	}
	slices.SortFunc(due, func(a, b *store.AssetForecast) int {
		return cmp.Or(byName(a, b), cmp.Compare(a.Horizon.Value, b.Horizon.Value))
	})
	due = slices.CompactFunc(due, func(a, b *store.AssetForecast) bool { return byName(a, b) == 0 })
	slices.SortFunc(due, func(a, b *store.AssetForecast) int {
		return cmp.Or(a.NextDue.Compare(b.NextDue), cmp.Compare(a.DueIn.Value, b.DueIn.Value),
			cmp.Compare(b.FailureProbability.Value, a.FailureProbability.Value), byName(a, b))
	})
	return due
}

func word(s string) any {
	if s == "" {
		return nil
	}
	return s
}

func number(n store.Number) any {
	if !n.Valid {
		return nil
	}
	return n.Value
}
