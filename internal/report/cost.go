package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/policyword"
	"github.com/pitstop-reliability/pitstop/internal/report/chart"
	"github.com/pitstop-reliability/pitstop/store"
)

func (g *group) byDowntime() bool { return g.Objective == "downtime" || g.Objective == "effort" }

func (g *group) costSection() section {
	part := section{ID: "cost", Title: plain.Either(g.byDowntime(), "How downtime depends on the interval", "How cost depends on the interval")}
	if g.Action != collectData {
		part.add(block{Figures: []*figure{g.costFigure()}})
		part.add(g.otherPolicies())
	}
	return part
}

// costAxis returns the vertical axis, and what a cost rate is multiplied by to go on
// it. Assumed costs are shown only as shares.
func (g *group) costAxis() (axis chart.Axis, factor float64) {
	length, period := g.unit.period()
	switch {
	case g.byDowntime():
		return chart.Axis{Name: "Share of the time out of action", Percent: true, Zero: true}, math.NaN()
	case !g.priced() || g.Policy == release:
		return chart.Axis{Name: "Cost, with the recommended plan as 100%", Percent: true}, 1 / value(g.CostRate)
	}
	return chart.Axis{Name: "Cost of one asset " + period}, length
}

func (g *group) costFigure() *figure {
	if len(g.costs) == 0 {
		return nil
	}
	axis, factor := g.costAxis()
	c := &chart.Chart{X: chart.Axis{Name: policyword.Of(g.costs[0].Policy).Interval + " (" + g.unit.plural() + ")"}, Y: axis}
	summary := "The recommended plan is: " + planOf(&g.Recommendation).String() + "."
	if g.NearBestLow.Valid && g.RecommendedInterval.Valid {
		c.Add(chart.Series{Name: "Within 2% of the best", Form: chart.Zone, Colour: chart.Green,
			Points: []chart.Point{{X: g.NearBestLow.Value}, {X: plain.Either(g.NearBestHigh.Valid, g.NearBestHigh.Value, math.Inf(1))}}})
	}
	shortest, longest, highest := g.addCurves(c, factor)
	if longest > 30*shortest {
		c.X.Scale = chart.Log
	}
	// A level far above the curve would flatten it, so it is then given in words.
	caption := g.costCaption()
	if idle := factor * value(g.RunToFailureRate); idle < 1.3*highest {
		name := plain.Either(g.Policy == release, "Release now", "Run to failure")
		c.Add(chart.Series{Name: name + plain.Either(g.CurrentInterval.Valid || g.Policy == release, "", " (today)"), Form: chart.Level, Colour: chart.Ink, Dash: 2, Points: []chart.Point{{Y: idle}}})
	} else if times := value(g.RunToFailureRate) / value(g.CostRate); idle > 0 && times > 1 && !math.IsInf(times, 0) {
		caption += " With no planned work at all, the cost would be " + rough(times) + " times that of the recommended plan."
	}
	if today := g.CurrentControlLimit; today > 0 && !slices.ContainsFunc(g.costs, func(p store.CostPoint) bool { return p.ControlLimit == today }) {
		caption += " Today’s plan replaces at grade " + g.gradeName(today) + ", so its dot is on none of the curves."
	}
	mark := func(name string, at, cost store.Number, colour chart.Colour, dash int) {
		if at.Valid {
			c.Add(chart.Series{Form: chart.Dots, Colour: colour, Points: []chart.Point{{X: at.Value, Y: factor * value(cost)}}})
			c.Add(chart.Series{Name: name + ": " + plain.Figure(at.Value), Form: chart.Mark, Colour: colour, Dash: dash, Points: []chart.Point{{X: at.Value}}})
		}
	}
	if g.Action == keep && g.CurrentInterval == g.RecommendedInterval {
		mark("Today and recommended", g.RecommendedInterval, g.CostRate, chart.Blue, 0)
	} else {
		mark("Today", g.CurrentInterval, g.CurrentCostRate, chart.Vermilion, 1)
		mark("Recommended", g.RecommendedInterval, g.CostRate, chart.Blue, 0)
	}
	return newFigure("", c, caption, summary)
}

// addCurves adds a curve for each control limit, and a band about the recommended one's.
func (g *group) addCurves(c *chart.Chart, factor float64) (shortest, longest, highest float64) {
	limitOf := func(p *store.CostPoint) int64 { return p.ControlLimit }
	limits, curves := distinct(g.costs, limitOf), split(g.costs, limitOf)
	chosen := limits[max(slices.Index(limits, g.ControlLimit), 0)]
	shortest, others := math.Inf(1), 0
	for _, limit := range limits {
		line := chart.Series{Name: plain.Either(g.byDowntime(), "Expected downtime", "Expected cost"), Colour: chart.Blue}
		for _, p := range curves[limit] {
			point := chart.Point{X: value(p.IntervalLength), Y: factor * value(p.CostRate), Low: factor * value(p.CostRateLow), High: factor * value(p.CostRateHigh)}
			if g.byDowntime() {
				point.Y = value(p.DowntimeRate)
			}
			if line.Points = append(line.Points, point); point.X > 0 && point.Y > 0 {
				shortest, longest, highest = min(shortest, point.X), max(longest, point.X), max(highest, point.Y)
			}
		}
		if limit > 0 {
			line.Name = "Replacing at grade " + g.gradeName(limit)
		}
		if limit != chosen {
			others++
			line.Colour, line.Dash = seriesColour(others+1), others
		} else if !g.byDowntime() {
			c.Add(chart.Series{Name: "Likely range", Form: chart.Band, Colour: chart.Blue, Points: line.Points})
		}
		c.Add(line)
	}
	return shortest, longest, highest
}

func seriesColour(i int) chart.Colour {
	colours := [...]chart.Colour{chart.Blue, chart.Vermilion, chart.Orange, chart.Purple, chart.Green, chart.Sky, chart.Ink}
	return colours[i%len(colours)]
}

func (g *group) costCaption() string {
	switch {
	case g.Policy == release:
		return "Lower is better. More testing costs money, and leaves fewer faults to be paid for after release."
	case g.Objective == "effort":
		return "The advice is the least work that keeps within the limits that were set."
	case !g.RecommendedInterval.Valid:
		return "Lower is better. No interval is clearly better than running to failure."
	case g.BindingLimit != "":
		return "Lower is better. A limit that was set keeps the advice from the lowest point."
	}
	return "Lower is better. Too short an interval wastes planned work, and too long a one lets failures through."
}

// otherPolicies compares the policies as shares. Their rates are at the selected fit
// and their exact optimum, so in money they would not match the chart.
func (g *group) otherPolicies() block {
	rate := func(p *store.Policy) float64 { return value(plain.Either(g.byDowntime(), p.DowntimeRate, p.CostRate)) }
	chosen := slices.IndexFunc(g.policies, func(p store.Policy) bool { return p.Selected })
	if chosen < 0 || len(g.policies) < 2 || g.Objective == "effort" {
		return block{}
	}
	t := newTable(1, "Kind of plan", "At its best", plain.Either(g.byDowntime(), "Downtime", "Cost"))
	b := block{Folded: "Other kinds of plan that were weighed", Table: t}
	for i, p := range g.policies {
		excess := rate(&p)/rate(&g.policies[chosen]) - 1
		against := fmt.Sprintf("%s%% %s", rough(math.Round(100*math.Abs(excess))), plain.Either(excess > 0, "more", "less"))
		switch {
		case i == chosen:
			against = "recommended"
		case math.IsNaN(excess) || math.IsInf(excess, 0):
			continue
		case math.Abs(excess) < 0.01:
			against = "about the same"
		case excess < 0:
			b.Note = "These figures take the best-fitting model as certain. The advice also allows for doubt, and keeps to the usual kind of plan unless another is asked for in the configuration."
		}
		best := figureCell(p.BestInterval, g.unit.about)
		if !p.BestInterval.Valid && p.Policy != runToFailure {
			best.Text = "never"
		}
		t.add(words(policyword.Of(p.Policy).Name), best, words(against))
	}
	return plain.Either(len(t.Rows) > 1, b, block{})
}
