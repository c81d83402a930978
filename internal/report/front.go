package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// The rows of a list that show at first, and the most that a list of assets or notes has.
const shownCards, shownRows, listedRows = 15, 8, 200

func (s *site) frontPage() page {
	p := s.newPage("Maintenance report")
	if s.published() {
		p = s.newPage(p.Title, s.toChange(), s.sinceLastRun(), s.attention(), s.outlook(), s.systemList(), s.unchanged(), s.dataProblems())
		p.Subtitle, p.Tiles = s.dataDate()+" "+capital(count(len(s.groups), "group"))+" of assets.", s.summary()
	}
	p.Home = ""
	return p
}

func (g *group) changing() bool {
	return g.Action != collectData && (g.Action != keep || g.Policy == release)
}

func (s *site) summary() []tile {
	var changing, unadvised, unpriced, overdue int
	var saving, sure float64
	for _, g := range s.groups {
		overdue += g.assets.overdueCount
		if g.Action == collectData {
			unadvised++
		}
		if !g.changing() {
			continue
		}
		changing, saving = changing+1, saving+g.saving().Value
		if !g.saving().Valid {
			unpriced++
		} else if g.Evidence == "strong" {
			sure += g.saving().Value
		}
	}
	tiles := []tile{{"Changes advised", whole(float64(changing)), "out of " + count(len(s.groups), "group")}}
	if unadvised > 0 {
		tiles[0].Note += "; no advice yet for " + whole(float64(unadvised))
	}
	if changing > unpriced {
		note := plain.Either(sure == saving, "all", plain.Either(sure == 0, "none", rounded(sure))) + " of it on strong evidence"
		if unpriced > 0 {
			note += "; " + count(unpriced, "change") + " not priced"
		}
		tiles = append(tiles, tile{plain.Either(saving < 0, "Extra cost a year", "Saving a year"), rounded(math.Abs(saving)), note})
	}
	if slices.ContainsFunc(s.groups, func(g *group) bool { return g.assets.planned }) {
		tiles = append(tiles, tile{"Tasks overdue", whole(float64(overdue)), "under the recommended plans"})
	}
	if totals := s.totals(); len(totals) > 0 {
		t := totals[len(totals)/2]
		note := "in the next " + s.unit.next(t.horizon)
		if changing > 0 {
			note += "; " + tally(t.advised) + " if the advice is followed"
		}
		if missing := len(s.groups) - t.groups; missing > 0 {
			note += "; " + count(missing, "group") + " not counted"
		}
		tiles = append(tiles, tile{"Failures expected", tally(t.today), note})
	}
	return tiles
}

func (s *site) cards(id string, shown int, test func(*group) bool) *cards {
	list := &cards{fold: fold{id, shown}}
	for _, g := range s.groups {
		if test(g) {
			list.Items = append(list.Items, g.card())
		}
	}
	return list
}

func (s *site) toChange() section {
	part := section{ID: "change", Title: "What to change", Short: "To change"}
	list := s.cards("changes", shownCards, (*group).changing)
	list.Sortable = len(list.Items) > 1
	b := block{Cards: list}
	if slices.ContainsFunc(s.groups, func(g *group) bool { return g.changing() && !g.priced() }) {
		b.Note = "Where costs had to be assumed, no saving in money is shown. Give the cost of a failure and of planned work to see it."
	}
	if !part.add(b) {
		part.say("No change is advised.")
	}
	return part
}

func (s *site) unchanged() section {
	part := section{ID: "others", Title: "The other groups", Short: "Other groups"}
	part.add(block{Heading: "Carry on as today", Cards: s.cards("kept", shownRows, func(g *group) bool { return g.Action == keep && !g.changing() })})
	part.add(block{Heading: "No advice yet", Cards: s.cards("waiting", shownRows, func(g *group) bool { return g.Action == collectData })})
	return part
}

// link names a group, and leads to its page from the front page if it has one.
func (s *site) link(cohort string) cell {
	if g := s.named[cohort]; g != nil {
		return cell{Text: cohort, Link: g.path}
	}
	return words(cohort)
}

func (s *site) sinceLastRun() section {
	part := section{ID: "since", Title: "What changed since last time", Short: "Since last time"}
	t := newTable(2, "Group", "Change").folded("since-last", shownRows)
	for _, c := range s.changes {
		t.add(s.link(c.Cohort), words(c.Message))
	}
	switch {
	case s.first && !slices.ContainsFunc(s.changes, func(c store.Change) bool { return c.PreviousRunID != 0 }):
		part.say("There is no earlier run to compare with.")
	case !part.add(block{Table: t}):
		part.say("The advice is the same as in the run before.")
	}
	return part
}

// total is what all the groups that have forecasts can expect over one horizon.
type total struct {
	horizon, today, advised float64
	groups                  int
}

// totals leaves out the horizons that some group does not share.
func (s *site) totals() (totals []total) {
	forecast := 0
	for _, g := range s.groups {
		rows := g.scenario(current)
		forecast += min(len(rows), 1)
		for _, f := range rows {
			i := slices.IndexFunc(totals, func(t total) bool { return t.horizon == f.Horizon.Value })
			if i < 0 {
				i, totals = len(totals), append(totals, total{horizon: f.Horizon.Value})
			}
			t := &totals[i]
			t.today, t.groups = t.today+f.ExpectedFailures.Value, t.groups+1
			t.advised += cmp.Or(g.forecast(recommended, t.horizon).ExpectedFailures, f.ExpectedFailures).Value
		}
	}
	return where(totals, func(t *total) bool { return t.groups == forecast })
}

func (s *site) outlook() section {
	part := section{ID: "forecast", Title: "Expected failures and spares", Short: "Failures and spares"}
	groups := where(s.groups, func(g **group) bool { return (*g).forecast(current, (*g).horizon()).ExpectedFailures.Valid })
	failures := func(g *group) float64 { return g.forecast(current, g.horizon()).ExpectedFailures.Value }
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(failures(b), failures(a)) })
	anyChange := slices.ContainsFunc(groups, (*group).changing)
	ifChanged := func(c cell) cell { return plain.Either(anyChange, c, cell{}) }
	all := newTable(1, "In the next", "Failures as today", "Failures as recommended")
	for _, t := range s.totals() {
		all.add(words(s.unit.exact(t.horizon)), words(tally(t.today)), ifChanged(words(tally(t.advised))))
	}
	b := block{Heading: "All groups together", Table: all.trimmed()}
	if missing := len(s.groups) - len(groups); missing > 0 {
		b.Note = "This leaves out " + count(missing, "group") + " with no forecast."
	}
	part.add(b)
	period, shared := s.period(groups)
	each := newTable(1, "Group", "In the next", "Failures as today", "Failures as recommended", "Spares as today", "Spares as recommended").folded("by-group", shownRows)
	for _, g := range groups {
		today, advised := g.forecast(current, g.horizon()), g.forecast(recommended, g.horizon())
		each.add(s.link(g.Cohort), plain.Either(shared, cell{}, figureCell(today.Horizon, g.unit.exact)), failureCell(today), ifChanged(failureCell(advised)),
			g.sparesCell(today), ifChanged(g.sparesCell(advised)))
	}
	part.add(block{Heading: "Each group" + period, Table: each.trimmed(), Note: sparesNote})
	if t := s.backtestTable(s.backtests, s.unit); len(part.Blocks) > 0 {
		part.add(block{Heading: "How past forecasts did", Text: backtestText, Table: t})
	}
	return part
}

// period returns words for the horizon of some groups, if they have the same one.
func (s *site) period(groups []*group) (text string, shared bool) {
	horizons := distinct(groups, func(g **group) float64 { return (*g).horizon() })
	if len(horizons) != 1 {
		return "", false
	}
	return ", in the next " + s.unit.next(horizons[0]), true
}

// cut says that a list is only the start of a view, or nothing if it is all of it.
func cut(listed, all int, view string) string {
	if listed >= all {
		return ""
	}
	return fmt.Sprintf("The first %d of %s are listed. For all of them, run: pitstop export %s", listed, plain.Figure(float64(all)), view)
}
