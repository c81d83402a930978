package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/report/chart"
	"github.com/pitstop-reliability/pitstop/store"
)

const (
	sparesNote   = "Spares cover failures and planned work, with a margin against running out."
	backtestText = "The log was cut off at a past date, a forecast was made from there, and it is set beside what then happened."
)

func scenarioWords(scenario string) string {
	return plain.Either(scenario == current, "As today", "Recommended")
}

// outlook names a row of a table of forecasts.
func (u unit) outlook(horizon float64, scenario string) cell {
	return words(u.exact(horizon) + plain.Either(scenario == current, ", as today", ", as recommended"))
}

// horizon is the middle one of the group's horizons, for lists that have room for one.
func (g *group) horizon() float64 {
	horizons := distinct(g.forecasts, func(f *store.Forecast) float64 { return f.Horizon.Value })
	if len(horizons) == 0 {
		return 0
	}
	return horizons[len(horizons)/2]
}

// scenario returns the forecasts of one scenario that have figures.
func (g *group) scenario(name string) []store.Forecast {
	return where(g.forecasts, func(f *store.Forecast) bool { return f.Scenario == name && f.ExpectedFailures.Valid })
}

func (g *group) forecast(scenario string, horizon float64) *store.Forecast {
	for i := range g.forecasts {
		if f := &g.forecasts[i]; f.Scenario == scenario && f.Horizon.Value == horizon {
			return f
		}
	}
	return &store.Forecast{}
}

// scenarios leaves out the recommended one where it is today's.
func (g *group) scenarios() []string {
	return plain.Either(g.changing() && g.Policy != release, []string{current, recommended}, []string{current})
}

func failureCell(f *store.Forecast) cell {
	return rangeCell(f.ExpectedFailures, f.FailuresLow, f.FailuresHigh, tally)
}

// sparesCell is empty for a system under test, whose faults are mended without parts.
func (g *group) sparesCell(f *store.Forecast) cell {
	return plain.Either(g.Policy == release, cell{}, figureCell(f.Spares, whole))
}

func (g *group) forecastSection() section {
	part := section{ID: "forecast", Title: "What to expect"}
	t := newTable(1, "In the next", "Failures", "Planned jobs", plain.Either(g.Model == "hidden_failure", "Tests", "Inspections"), "Spares", "Cost")
	b, beyond := block{Table: t, Note: plain.Either(g.Policy == release, "", sparesNote)}, false
	rows := g.scenario(current)
	some := func(of func(*store.Forecast) store.Number, f *store.Forecast) cell {
		if !slices.ContainsFunc(g.forecasts, func(f store.Forecast) bool { return of(&f).Value > 0 }) {
			return cell{}
		}
		return figureCell(of(f), tally)
	}
	for _, today := range rows {
		for _, scenario := range g.scenarios() {
			f := g.forecast(scenario, today.Horizon.Value)
			t.add(g.unit.outlook(today.Horizon.Value, scenario), failureCell(f),
				some(func(f *store.Forecast) store.Number { return f.ExpectedPreventive }, f),
				some(func(f *store.Forecast) store.Number { return f.ExpectedInspections }, f),
				g.sparesCell(f), figureCell(g.money(f.ExpectedCost), rounded))
			beyond = beyond || f.Extrapolated
		}
	}
	if beyond {
		b.Note += " Some of these forecasts reach well beyond what the log has seen."
	}
	if len(rows) > 0 && g.changing() && g.priced() && g.forecast(recommended, rows[0].Horizon.Value).ExpectedCost.Value > rows[0].ExpectedCost.Value {
		b.Note += " A new plan can cost more at first, while work is caught up; the saving a year is for the long run."
	}
	t.trimmed()
	text := "For the whole group, starting from the assets’ present ages and condition."
	if g.Action == collectData {
		text += " With so little to go on, this is only a rough guide."
	}
	part.add(block{Text: text, Figures: []*figure{g.forecastFigure()}})
	part.add(b)
	part.add(block{Heading: "Assets expected in each grade", Table: g.gradeTable()})
	return part
}

// scenarioSeries draws one scenario as every chart does: a band, a line and its dots.
func scenarioSeries(c *chart.Chart, scenario string, points []chart.Point) {
	colour := plain.Either(scenario == current, chart.Vermilion, chart.Blue)
	c.Add(chart.Series{Form: chart.Band, Colour: colour, Points: points})
	c.Add(chart.Series{Name: scenarioWords(scenario), Colour: colour, Dash: plain.Either(scenario == current, 1, 0), Points: points})
	c.Add(chart.Series{Form: chart.Dots, Colour: colour, Points: points[1:]})
}

func (g *group) forecastFigure() *figure {
	c := &chart.Chart{X: chart.Axis{Name: "Time ahead (" + g.unit.plural() + ")", Zero: true}, Y: chart.Axis{Name: "Failures, added up", Zero: true}}
	for _, scenario := range g.scenarios() {
		points := []chart.Point{{}}
		for _, f := range g.scenario(scenario) {
			points = append(points, chart.Point{X: value(f.Horizon), Y: value(f.ExpectedFailures), Low: value(f.FailuresLow), High: value(f.FailuresHigh)})
		}
		if len(points) > 1 {
			scenarioSeries(c, scenario, points)
		}
	}
	return newFigure("", c, "Shading is the likely range.", "The table below has the same figures.")
}

func (g *group) gradeTable() *table {
	type moment struct {
		horizon  float64
		scenario string
	}
	rows := where(g.grades, func(f *store.GradeForecast) bool { return slices.Contains(g.scenarios(), f.Scenario) })
	slices.SortStableFunc(rows, func(a, b store.GradeForecast) int { return cmp.Compare(a.Horizon.Value, b.Horizon.Value) })
	momentOf := func(f *store.GradeForecast) moment { return moment{f.Horizon.Value, f.Scenario} }
	grades, moments := distinct(rows, func(f *store.GradeForecast) int64 { return f.Grade }), split(rows, momentOf)
	t := newTable(1, "After")
	for _, grade := range grades {
		t.Columns = append(t.Columns, column{"Grade " + g.gradeName(grade), true})
	}
	for _, m := range distinct(rows, momentOf) {
		cells := make([]cell, len(t.Columns))
		cells[0] = g.unit.outlook(m.horizon, m.scenario)
		for _, f := range moments[m] {
			cells[1+slices.Index(grades, f.Grade)] = figureCell(f.ExpectedAssets, whole)
		}
		t.add(cells...)
	}
	return t.trimmed()
}

func (g *group) backtestSection() section {
	part := section{ID: "backtest", Title: "How past forecasts did"}
	part.add(block{Text: backtestText, Table: g.site.backtestTable(g.backtests, g.unit)})
	return part
}

func (s *site) backtestTable(scores []store.Backtest, u unit) *table {
	t := newTable(1, "Forecast made on", "For the next", "Failures forecast", "Failures that came", "Had the past rate gone on").folded("backtests", shownRows)
	for _, b := range slices.Backward(scores) {
		came := figureCell(b.ObservedFailures, whole)
		if n := b.ObservedFailures.Value; b.FailuresLow.Valid && b.FailuresHigh.Valid {
			came.Under = plain.Either(n < b.FailuresLow.Value, "below", plain.Either(n > b.FailuresHigh.Value, "above", "within")) + " the range"
		}
		t.add(cell{Text: s.shortDate(b.Cutoff), Key: fmt.Sprint(b.Cutoff.Unix())}, figureCell(b.Horizon, u.exact),
			rangeCell(b.ExpectedFailures, b.FailuresLow, b.FailuresHigh, tally), came, figureCell(b.NaiveFailures, tally))
	}
	return t.trimmed()
}
