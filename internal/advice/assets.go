package advice

import (
	"math"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
	"github.com/pitstop-reliability/pitstop/store"
)

// assetRows gives each named unit's outlook under today's practice, and its next
// work under the advice.
func (f *forecaster) assetRows(outlooks [][]family.Outlook, states []family.State) []store.AssetForecast {
	rows := make([]store.AssetForecast, 0, len(outlooks)*len(f.cohort.Horizons))
	for i, u := range f.fitted.Units {
		if u.Asset == "" {
			continue
		}
		row := store.AssetForecast{Cohort: f.cohort.Name, Asset: u.Asset, Age: store.Finite(u.Age)}
		if len(states) > 0 {
			row.DefectProbability, row.RemainingLife, row.Grade = states[i].DefectProbability, states[i].RemainingLife, int64(states[i].Grade)
		}
		if s := f.advised.Recommended; s.Policy != nil && s.Policy.Due != nil && !s.Plan.Idle() {
			row.DueIn = store.Finite(s.Policy.Due(s.Plan, i))
			row.Overdue, row.NextDue = row.DueIn.Value < 0, f.dueDate(u, row.DueIn)
		}
		for h, horizon := range f.cohort.Horizons {
			if row.Horizon = store.Finite(horizon); outlooks[i] != nil {
				row.FailureProbability = store.Finite(numeric.Clamp(outlooks[i][h].FailureProbability, 0, 1))
				row.ExpectedFailures = store.Finite(outlooks[i][h].Failures)
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// dueDate is zero where the log has no dates, or the date is centuries off.
func (f *forecaster) dueDate(u family.Unit, dueIn store.Number) time.Time {
	if u.History < 0 || !dueIn.Valid {
		return time.Time{}
	}
	h := &f.cohort.Histories[u.History]
	days := dueIn.Value / h.UnitsPerDay
	if h.EndDate.IsZero() || !(math.Abs(days) < 250*daysPerYear) {
		return time.Time{}
	}
	return h.EndDate.Add(time.Duration(days * 24 * float64(time.Hour))).Round(time.Second)
}
