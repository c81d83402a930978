package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// listedAssets is the most assets on a group's page.
const listedAssets = 50

// assetLists holds a group's assets at one horizon.
type assetLists struct {
	// urgent has the overdue first, and otherwise the likeliest to fail.
	urgent       []*store.AssetForecast
	overdueCount int
	// planned reports that some asset has a task due.
	planned bool
}

// pickAssets copies the rows that it keeps, so that the largest view can be freed.
func pickAssets(rows []store.AssetForecast, horizon float64) (a assetLists) {
	for _, r := range where(rows, func(r *store.AssetForecast) bool { return r.Horizon.Value == horizon }) {
		a.urgent, a.planned = append(a.urgent, &r), a.planned || r.DueIn.Valid
		a.overdueCount += plain.Either(r.Overdue, 1, 0)
	}
	slices.SortStableFunc(a.urgent, func(x, y *store.AssetForecast) int { return cmp.Or(byLateness(x, y), byRisk(x, y)) })
	return a
}

func byLateness(a, b *store.AssetForecast) int {
	return cmp.Compare(plain.Either(a.Overdue, a.DueIn.Value, 1), plain.Either(b.Overdue, b.DueIn.Value, 1))
}

func byRisk(a, b *store.AssetForecast) int {
	return cmp.Or(cmp.Compare(key(b.FailureProbability), key(a.FailureProbability)), cmp.Compare(key(b.ExpectedFailures), key(a.ExpectedFailures)),
		cmp.Compare(b.Grade, a.Grade))
}

func (s *site) dueCell(a *store.AssetForecast, u unit) cell {
	c, length := cell{Key: sortKey(a.DueIn)}, u.elapsed(math.Abs(a.DueIn.Value))
	if u == "day" && !a.Overdue { // a task due later today is not due tomorrow
		length = u.exact(math.Floor(a.DueIn.Value))
	}
	switch {
	case !a.DueIn.Valid:
		return c
	case length == u.exact(0):
		c.Text = "now"
	case a.Overdue:
		c.Text = length + " late"
	default:
		c.Text = "in " + length
	}
	if !a.NextDue.IsZero() {
		c.Text, c.Under = s.shortDate(a.NextDue), c.Text
	}
	return c
}

func riskCell(a *store.AssetForecast) cell {
	c := figureCell(a.FailureProbability, chance)
	if a.ExpectedFailures.Value >= 1.5 {
		c.Under = "about " + whole(a.ExpectedFailures.Value) + " failures"
	}
	return c
}

// attention is the front page's lists of assets.
func (s *site) attention() section {
	part := section{ID: "assets", Title: "Assets that need attention", Short: "Assets"}
	var overdue, risky []*store.AssetForecast
	var alerts []store.Note
	for _, g := range s.groups {
		overdue = append(overdue, g.assets.urgent[:g.assets.overdueCount]...)
		risky = append(risky, where(g.assets.urgent, func(a **store.AssetForecast) bool { return (*a).FailureProbability.Value > 0 })...)
		alerts = append(alerts, g.notesAt("alert")...)
	}
	slices.SortFunc(overdue, func(a, b *store.AssetForecast) int { return cmp.Or(byLateness(a, b), byRisk(a, b)) })
	slices.SortFunc(risky, byRisk)

	t := newTable(2, "Group", "What the log shows").folded("alerts", shownRows)
	for _, n := range alerts[:min(len(alerts), listedRows)] {
		t.add(s.link(n.Cohort), words(n.Message))
	}
	part.add(block{Heading: "Out of the ordinary", Table: t, Note: cut(len(t.Rows), len(alerts), "notes")})

	t = newTable(3, "Asset", "Group", "Plan", "Was due").folded("overdue", shownRows)
	for _, a := range overdue[:min(len(overdue), listedRows)] {
		g := s.named[a.Cohort]
		t.add(words(a.Asset), s.link(a.Cohort), words(planOf(&g.Recommendation).String()), s.dueCell(a, g.unit))
	}
	part.add(block{Heading: "Overdue under the recommended plans", Table: t, Note: cut(len(t.Rows), len(overdue), "due_list")})

	period, shared := s.period(where(s.groups, func(g **group) bool { return len((*g).assets.urgent) > 0 }))
	t = newTable(2, "Asset", "Group", "In the next", "Chance of failing", "Next task").folded("at-risk", shownRows)
	for _, a := range risky[:min(len(risky), listedRows)] {
		u := s.named[a.Cohort].unit
		t.add(words(a.Asset), s.link(a.Cohort), plain.Either(shared, cell{}, figureCell(a.Horizon, u.exact)), riskCell(a), s.dueCell(a, u))
	}
	part.add(block{Heading: "Most likely to fail" + period, Text: "If today’s practice goes on.", Table: t.trimmed(), Note: cut(len(t.Rows), len(risky), "asset_forecasts")})
	return part
}

// assetList is a group's own list of assets.
func (g *group) assetList() section {
	part := section{ID: "assets", Title: "The assets"}
	defect := cmp.Or(map[string]string{"degradation": "Chance it needs replacing", "hidden_failure": "Chance it has failed unseen"}[g.Model], "Chance of a defect now")
	t := newTable(1, "Asset", "Age", "Last grade", defect, "Chance of failing", "Average life left", "Next task").folded("asset-list", shownRows)
	for _, a := range g.assets.urgent[:min(len(g.assets.urgent), listedAssets)] {
		grade := plain.Either(a.Grade > 0, cell{Text: g.gradeName(a.Grade), Key: fmt.Sprint(a.Grade)}, cell{})
		life := figureCell(a.RemainingLife, func(x float64) string { return g.unit.exact(twoDigits(x)) })
		t.add(words(a.Asset), figureCell(a.Age, g.unit.elapsed), grade, figureCell(a.DefectProbability, chance), riskCell(a), life, g.site.dueCell(a, g.unit))
	}
	text := ""
	if slices.ContainsFunc(g.assets.urgent, func(a *store.AssetForecast) bool { return a.FailureProbability.Valid }) {
		text = "The chance of failing is for the next " + g.unit.next(g.horizon()) + ", if today’s practice goes on. "
	}
	if g.assets.planned {
		text += "Tasks follow the recommended plan, and any that are overdue come first."
	}
	part.add(block{Text: text, Table: t.trimmed(), Note: cut(len(t.Rows), len(g.assets.urgent), "asset_forecasts")})
	return part
}
