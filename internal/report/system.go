package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/report/chart"
	"github.com/pitstop-reliability/pitstop/store"
)

// scenario returns a scenario's forecasts that have figures, by horizon.
func (y *system) scenario(name string) []store.SystemForecast {
	return where(y.forecasts, func(f *store.SystemForecast) bool { return f.Scenario == name && f.Reliability.Valid })
}

// headline returns a scenario's forecast at the middle horizon, or an empty one.
func (y *system) headline(scenario string) store.SystemForecast {
	if rows := y.scenario(scenario); len(rows) > 0 {
		return rows[len(rows)/2]
	}
	return store.SystemForecast{}
}

func (s *site) systemList() section {
	part := section{ID: "systems", Title: "Systems", Short: "Systems"}
	t := newTable(2, "System", "Unit that matters most", "In the next", "Chance of no outage as today", "As recommended").folded("system-list", shownRows)
	for _, y := range s.systems {
		today := y.headline(current)
		t.add(cell{Text: y.name, Link: y.path, Under: plain.Either(today.Reliability.Valid, "", "No forecast")}, words(today.CriticalUnit),
			figureCell(today.Horizon, s.unit.exact), figureCell(today.Reliability, uptime), figureCell(y.headline(recommended).Reliability, uptime))
	}
	part.add(block{Table: t.trimmed()})
	return part
}

func (y *system) page() page {
	s := y.site
	p := s.newPage(y.name, y.outlook(), y.unitList(), y.caveats())
	p.Kind, p.Subtitle = "System", s.dataDate()
	today, advised := y.headline(current), y.headline(recommended)
	if !today.Reliability.Valid {
		p.Lead = &card{Action: "No forecast", Reason: y.forecasts[0].Note, Evidence: "insufficient"}
		p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return s.ID == "caveats" })
		return p
	}
	next := "the next " + s.unit.next(today.Horizon.Value)
	text := "As things are done today, the chance of getting through " + next + " without an outage is " + uptime(today.Reliability.Value) + "."
	if r := advised.Reliability; r.Valid && uptime(r.Value) != uptime(today.Reliability.Value) {
		text += " With the recommended plans it is " + uptime(r.Value) + "."
	}
	if today.CriticalUnit != "" {
		text += " The unit that matters most is " + today.CriticalUnit + "."
	}
	if interval := advised.MaintenanceInterval; interval.Valid {
		text += " For the least downtime, whatever the cost, change over and maintain the standby pair after about " + s.unit.about(interval.Value) + " of running."
	}
	p.Lead = &card{Reason: text}
	add := func(label string, n, low, high store.Number, form func(float64) string) {
		if n.Valid {
			p.Tiles = append(p.Tiles, tile{label, form(n.Value), likely(low, high, form)})
		}
	}
	add("Chance of no outage", today.Reliability, today.ReliabilityLow, today.ReliabilityHigh, uptime)
	add("Outages in "+next, today.ExpectedOutages, today.OutagesLow, today.OutagesHigh, rough)
	add("Time in service", today.Availability, today.AvailabilityLow, today.AvailabilityHigh, uptime)
	add("Average time to an outage", today.MeanTimeToFailure, today.MeanTimeLow, today.MeanTimeHigh, s.unit.about)
	if was, mean := today.MeanTimeToFailure, advised.MeanTimeToFailure; was.Valid && mean.Valid && s.unit.about(mean.Value) != s.unit.about(was.Value) {
		last := &p.Tiles[len(p.Tiles)-1]
		last.Note = strings.TrimPrefix(last.Note+"; "+s.unit.about(mean.Value)+" as recommended", "; ")
	}
	return p
}

func (y *system) outlook() section {
	part, u := section{ID: "forecast", Title: "What to expect"}, y.site.unit
	c := &chart.Chart{X: chart.Axis{Name: "Time ahead (" + u.plural() + ")", Zero: true}, Y: chart.Axis{Name: "Chance of at least one outage", Zero: true, Percent: true}}
	for _, scenario := range [...]string{current, recommended} {
		points := []chart.Point{{}}
		for _, f := range y.scenario(scenario) {
			points = append(points, chart.Point{X: value(f.Horizon), Y: 1 - f.Reliability.Value, Low: 1 - value(f.ReliabilityHigh), High: 1 - value(f.ReliabilityLow)})
		}
		if len(points) > 1 {
			scenarioSeries(c, scenario, points)
		}
	}
	part.add(block{Text: "An outage is a failure of the whole system, not of one unit.", Figures: []*figure{newFigure("", c, "Shading is the likely range.", "The table below has the figures.")}})
	rows := slices.Concat(y.scenario(current), y.scenario(recommended))
	slices.SortStableFunc(rows, func(a, b store.SystemForecast) int { return cmp.Compare(a.Horizon.Value, b.Horizon.Value) })
	t := newTable(1, "In the next", "Chance of no outage", "The same, unbiased estimate", "Outages", "Time in service")
	for _, f := range rows {
		t.add(u.outlook(f.Horizon.Value, f.Scenario), rangeCell(f.Reliability, f.ReliabilityLow, f.ReliabilityHigh, uptime),
			figureCell(f.ReliabilityUMVUE, uptime), rangeCell(f.ExpectedOutages, f.OutagesLow, f.OutagesHigh, rough),
			rangeCell(f.Availability, f.AvailabilityLow, f.AvailabilityHigh, uptime))
	}
	part.add(block{Table: t.trimmed()})
	return part
}

func (y *system) unitList() section {
	part := section{ID: "units", Title: "Which units matter most"}
	units := slices.Clone(y.units)
	slices.SortStableFunc(units, func(a, b store.SystemUnit) int { return cmp.Compare(key(b.Importance), key(a.Importance)) })
	t := newTable(3, "Unit", "Group", "Recommended plan", "Importance").folded("unit-list", 12)
	for _, u := range units[:min(len(units), listedRows)] {
		link, advice := y.site.link(u.Cohort), cell{}
		if g := y.site.named[u.Cohort]; g != nil {
			link.Link, advice = "../"+link.Link, words(planOf(&g.Recommendation).String())
		}
		t.add(words(u.Unit), link, advice, figureCell(u.Importance, func(x float64) string { return whole(100*x) + "%" }))
	}
	part.add(block{Text: "Importance is roughly the share of outages that a unit has a part in. Where an outage takes several units, the shares add up to more than 100%.",
		Table: t.trimmed(), Note: cut(len(t.Rows), len(units), "system_units")})
	return part
}

func (y *system) caveats() section {
	part := section{ID: "caveats", Title: "Assumptions and warnings"}
	b := block{}
	for _, f := range y.forecasts {
		for _, sentence := range sentences(f.Note) {
			if !slices.Contains(b.Points, sentence) {
				b.Points = append(b.Points, sentence)
			}
		}
	}
	if method := y.headline(current).Method; method != "" {
		b.Points = append(b.Points, "How it was worked out: "+method+".")
	}
	part.add(b)
	return part
}

func sentences(text string) (parts []string) {
	for part := range strings.SplitAfterSeq(text, ". ") {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}
