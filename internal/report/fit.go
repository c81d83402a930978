package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/report/chart"
	"github.com/pitstop-reliability/pitstop/store"
)

func (g *group) selectedFit() *store.Fit {
	if i := slices.IndexFunc(g.fits, func(f store.Fit) bool { return f.Selected }); i >= 0 {
		return &g.fits[i]
	}
	return nil
}

// fitSection shows the curve that the model's field uses, and folds the others away.
func (g *group) fitSection() section {
	part := section{ID: "fit", Title: "How well the model matches the log"}
	curveOf := func(c *store.FitCheck) string { return c.Curve }
	curves := split(g.checks, curveOf)
	var first, rest []*figure
	for _, name := range distinct(g.checks, curveOf) {
		if len(curves[name]) < 2 { // one point shows no pattern
			continue
		}
		f := g.checkFigure(name, curves[name])
		if name == "total_time_on_test" || name == "cumulative_hazard" || name == "mean_cumulative" && curves["survival"] != nil {
			rest = append(rest, f)
		} else {
			first = append(first, f)
		}
	}
	if !part.add(block{Text: g.fitVerdict(), Figures: first}) && len(g.checks) > 0 {
		part.say("The log holds too little to check the model against.")
	}
	part.add(block{Folded: "More checks, for an analyst", Figures: rest})
	return part
}

func (g *group) fitVerdict() string {
	const reading = "Dots are what the log shows, and lines are what the model expects. "
	switch fit := g.selectedFit(); {
	case slices.ContainsFunc(g.notes, func(n store.Note) bool { return n.Kind == "poor_fit" }):
		return reading + "They differ by more than chance explains, so take the figures on this page as a rough guide."
	case fit == nil || !fit.FitPValue.Valid:
		return reading + "The closer they lie, the more the model can be trusted."
	case fit.FitPValue.Value < 0.05:
		return reading + "They differ a little more than chance usually explains."
	case g.NFailures < 10:
		return reading + "No mismatch shows, but with so few failures one would be hard to see."
	}
	return reading + "They differ no more than chance explains."
}

// checkView is how a curve of the fit_checks view is drawn.
type checkView struct {
	title, caption string
	x, y           chart.Axis
	// show turns a stored value into the one drawn.
	show func(float64) float64
	// binned marks points that stand alone, and are not steps of one curve.
	binned bool
}

func (g *group) checkView(curve string) checkView {
	along := func(name string) chart.Axis { return chart.Axis{Name: name + " (" + g.unit.plural() + ")", Zero: true} }
	amount := func(name string) chart.Axis { return chart.Axis{Name: name, Zero: true} }
	share := func(name string) chart.Axis { return chart.Axis{Name: name, Zero: true, Percent: true} }
	v := checkView{title: capital(spaced(curve)), x: along("Time"), y: amount(capital(spaced(curve))), show: func(y float64) float64 { return y }}
	switch curve {
	case "survival":
		v.title, v.show = "Share failed by each age", func(y float64) float64 { return 1 - y }
		v.x, v.y = chart.Axis{Name: along("Age").Name, Scale: chart.Log}, chart.Axis{Name: "Share failed", Scale: chart.Weibull, Percent: true}
		v.caption = "A Weibull probability plot: both scales are stretched so that a steady pattern of wear makes a straight line."
	case "cumulative_hazard":
		v.title, v.x, v.y = "Risk built up with age", along("Age"), amount("Cumulative hazard")
		v.caption = "A curve that bends upward means wear. A straight one means that age does not matter."
	case "total_time_on_test":
		v.title, v.x, v.y = "Total time on test", share("Share of the failures"), share("Share of the running time")
		v.caption = "A curve that bows above the diagonal means wear."
	case "mean_cumulative":
		v.title, v.x, v.y = "Failures as they add up", along(plain.Either(g.Model == "growth", "Time in testing", "Age")), amount(plain.Either(g.Model == "growth", "Failures so far", "Failures so far, for an average asset"))
		v.caption = "Where the curve steepens, failures are coming faster. Where it flattens, they are slowing."
	case "failures_since_inspection":
		length, period := g.unit.period()
		v.title, v.x, v.y = "Failures by time since an inspection", along("Time since the last inspection"), amount("Failures of one asset "+period)
		v.show, v.binned = func(y float64) float64 { return y * length }, true
		v.caption = "If inspections prevent failures, these are rare just after one and rise with time."
	case "finds_per_inspection":
		v.title, v.x, v.y, v.binned = "What inspections find", along("Time since the inspection before"), amount("Defects found by one inspection"), true
	case "grade_shares":
		v.title, v.x, v.y, v.binned = "Grades seen at inspections", along("Time for which the asset had been followed"), share("Share of inspections"), true
	case "found_share":
		v.title, v.x, v.y, v.binned = "Tests that found a failure", along("Age at the test"), share("Share of tests"), true
	}
	return v
}

func (g *group) checkFigure(curve string, checks []store.FitCheck) *figure {
	v := g.checkView(curve)
	c := &chart.Chart{X: v.x, Y: v.y}
	seriesOf := func(c *store.FitCheck) string { return c.Series }
	names, series := distinct(checks, seriesOf), split(checks, seriesOf)
	for i, name := range names {
		var seen, fitted []chart.Point
		for _, p := range series[name] {
			x, low, high := value(p.X), v.show(value(p.ObservedLow)), v.show(value(p.ObservedHigh))
			seen = append(seen, chart.Point{X: x, Y: v.show(value(p.Observed)), Low: min(low, high), High: max(low, high)})
			fitted = append(fitted, chart.Point{X: x, Y: v.show(value(p.Fitted))})
		}
		if len(names) > 1 {
			label := plain.Either(curve == "grade_shares", "Grade "+name, cmp.Or(name, "All failures"))
			c.Add(chart.Series{Name: label, Colour: seriesColour(i), Dash: i, Points: fitted})
			c.Add(chart.Series{Form: chart.Dots, Colour: seriesColour(i), Points: seen})
			continue
		}
		c.Add(chart.Series{Name: "Likely range", Form: plain.Either(v.binned, chart.Whiskers, chart.Band), Colour: chart.Grey, Points: seen})
		c.Add(chart.Series{Name: "The model", Colour: chart.Blue, Points: fitted})
		c.Add(chart.Series{Name: "The log", Form: chart.Dots, Colour: chart.Ink, Points: seen})
	}
	summary := ""
	if last := checks[len(checks)-1]; last.Observed.Valid && last.Fitted.Valid {
		form := plain.Either(v.y.Percent, chance, rough)
		summary = fmt.Sprintf("At the last point the log shows %s, and the model expects %s.", form(v.show(last.Observed.Value)), form(v.show(last.Fitted.Value)))
	}
	return newFigure(v.title, c, v.caption, summary)
}
