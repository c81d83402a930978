package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/policyword"
	"github.com/pitstop-reliability/pitstop/internal/report/chart"
	"github.com/pitstop-reliability/pitstop/store"
)

func (g *group) page() page {
	p := g.site.newPage(g.Cohort, g.alerts(), g.steps(), g.costSection(), g.fitSection(), g.forecastSection(), g.assetList(),
		g.pastAdvice(), g.backtestSection(), g.caveats(), g.modelSection())
	p.Kind, p.Lead, p.Tiles = "Group", g.card(), g.tiles()
	p.Subtitle = g.site.dataDate()
	if len(g.fits) > 0 {
		p.Subtitle = fmt.Sprintf("%s in service, and %s in the log. %s", count(g.NAssets, "asset"), count(g.NFailures, "failure"), p.Subtitle)
	}
	p.Lead.Grounds += map[string]string{
		"strong": ": the log supports this well.",
		"weak":   ": this is the best reading of the log, but it could be wrong. Weigh it with what you know.",
	}[g.Evidence]
	return p
}

// priced reports whether the group's costs are real money.
func (g *group) priced() bool { return g.CostSource != "assumed" && g.CostSource != "" }

func (g *group) money(n store.Number) store.Number {
	return plain.Either(g.priced(), n, store.Number{})
}

func (g *group) saving() store.Number {
	return plain.Either(g.changing(), g.money(g.AnnualSaving), store.Number{})
}

func (g *group) card() *card {
	c := &card{Name: g.Cohort, Link: g.path, Action: actionWords(&g.Recommendation), Reason: g.Reason, Evidence: g.Evidence,
		Grounds: plain.Either(g.Evidence == "insufficient", "Not enough to go on", capital(g.Evidence)+" evidence"),
		Saving:  sortKey(g.saving()), Avoided: sortKey(g.FailuresAvoided), Strength: plain.Either(g.Evidence == "strong", "1", "0")}
	switch saving, avoided := g.saving(), g.FailuresAvoided.Value; {
	case saving.Valid:
		c.Gain, c.GainNote = rounded(math.Abs(saving.Value)), plain.Either(saving.Value < 0, "more spent a year", "saved a year")
	case g.changing() && avoided >= 0.1:
		c.Gain, c.GainNote = rough(avoided), "fewer failures a year"
	}
	return c
}

func (g *group) tiles() []tile {
	if g.Action == collectData || g.Policy == release || g.Action == keep && !g.RecommendedInterval.Valid {
		return nil
	}
	setting := func(label string, interval store.Number, limit int64, note string) tile {
		switch {
		case !interval.Valid:
			return tile{label, "Run to failure", "no planned work"}
		case limit > 0:
			note = "replacing at grade " + g.gradeName(limit) + " or worse"
		}
		return tile{label, g.unit.exact(interval.Value), note}
	}
	tiles := []tile{setting("Today", g.CurrentInterval, g.CurrentControlLimit, ""), setting("Recommended", g.RecommendedInterval, g.ControlLimit, "")}
	if low, high := g.NearBestLow, g.NearBestHigh; g.RecommendedInterval.Valid && low.Valid && high.Valid && g.BindingLimit == "" {
		tiles[1].Note += plain.Either(tiles[1].Note == "", "", "; ") + between(g.unit.about(low.Value), g.unit.about(high.Value)) + " does about as well"
	}
	for _, m := range g.measures {
		if i := slices.Index([]string{"unavailability_current", "unavailability_recommended"}, m.Name); i >= 0 && m.Value.Valid {
			tiles[i].Note = strings.TrimSuffix("failed "+plain.Percent(m.Value.Value)+" of the time; "+tiles[i].Note, "; ")
		}
	}
	if s := g.saving(); s.Valid && s.Value >= 0 {
		note := likely(g.AnnualSavingLow, g.AnnualSavingHigh, rough)
		if low := g.AnnualSavingLow.Value; low < 0 {
			note = "likely from a loss of " + rough(-low) + " to a saving of " + rough(g.AnnualSavingHigh.Value)
		}
		tiles = append(tiles, tile{"Saving a year", rounded(s.Value), note})
	} else if s.Valid {
		tiles = append(tiles, tile{"Extra cost a year", rounded(-s.Value), ""})
	}
	if p := g.SavingProbability; p.Valid {
		tiles = append(tiles, tile{"Chance it pays", chance(p.Value), plain.Either(g.priced(), "if the model is right", "if the model and the assumed costs are right")})
	}
	return tiles
}

func (g *group) gradeName(grade int64) string {
	number := fmt.Sprint(grade)
	if i := slices.IndexFunc(g.grades, func(f store.GradeForecast) bool { return f.Grade == grade }); i >= 0 && cmp.Or(g.grades[i].GradeName, number) != number {
		return number + " (" + g.grades[i].GradeName + ")"
	}
	return number
}

func (g *group) notesAt(level string) []store.Note {
	return where(g.notes, func(n *store.Note) bool { return n.Level == level && n.Message != g.Reason && n.Kind != noUnbiased })
}

// noteBlock lists the start of the notes at a level.
func (g *group) noteBlock(heading, level string) block {
	const most = 20
	b, notes := block{Heading: heading}, g.notesAt(level)
	for _, n := range notes[:min(len(notes), most)] {
		b.Points = append(b.Points, n.Message)
	}
	b.Note = cut(len(b.Points), len(notes), "notes")
	return b
}

func (g *group) alerts() section {
	part := section{ID: "alerts", Title: "Out of the ordinary"}
	part.add(g.noteBlock("", "alert"))
	return part
}

func (g *group) caveats() section {
	part := section{ID: "caveats", Title: "Assumptions and warnings"}
	part.add(g.noteBlock("Take care", "warning"))
	assumed := g.noteBlock("What was assumed", "assumption")
	if _, meaning := modelWords(g.Model); meaning != "" && g.selectedFit() != nil {
		assumed.Points = slices.Insert(assumed.Points, 0, meaning)
	}
	if g.priced() && g.Action != collectData && g.CostFailure.Value > 0 {
		text := "A failure costs " + plain.Figure(g.CostFailure.Value)
		if g.CostPreventive.Value > 0 {
			text += "; planned work costs " + plain.Figure(g.CostPreventive.Value)
		}
		if g.CostInspection.Valid && !slices.Contains([]string{"life", "repairable", "growth"}, g.Model) {
			text += plain.Either(g.Model == "hidden_failure", "; a test costs ", "; an inspection costs ") + plain.Figure(g.CostInspection.Value)
		}
		assumed.Points = append(assumed.Points, text+".")
	}
	part.add(assumed)
	data := block{Heading: "In the data"}
	issues := split(g.issues, problemOf)
	for _, p := range distinct(g.issues, problemOf) {
		text := plain.Sentence(issues[p][0].Message)
		if more := len(issues[p]) - 1; more > 0 {
			text, data.Note = text+" The log has "+count(more, "more such case")+".", everyIssue
		}
		data.Points = append(data.Points, text)
	}
	part.add(data)
	return part
}

// steps shows the schedule of a recommended policy that has more than one interval.
func (g *group) steps() section {
	part := section{ID: "steps", Title: "The plan, step by step"}
	t := newTable(3, "Step", "If the last grade was", "Task", "At an age of", "After").folded("step-list", 12)
	for _, s := range g.schedule {
		if s.Policy == g.Policy && g.Action != collectData {
			step, grade := cell{Text: fmt.Sprint(s.Step), Key: fmt.Sprint(s.Step)}, cell{}
			if s.Grade > 0 {
				step, grade = grade, words(g.gradeName(s.Grade))
			}
			t.add(step, grade, words(capital(spaced(s.Task))), figureCell(s.Age, g.unit.about), figureCell(s.IntervalLength, g.unit.about))
		}
	}
	part.add(block{Table: t.trimmed()})
	return part
}

func (g *group) pastAdvice() section {
	part := section{ID: "past", Title: "The advice over past runs"}
	switch s := g.site; {
	case len(g.past) == 0 || len(g.past) == 1 && g.past[0].runs == 1:
		part.say("There is no earlier run to compare with.")
	case len(g.past) == 1:
		part.say(fmt.Sprintf("It has been the same in the last %d runs, since the data of %s.", g.past[0].runs, s.date(g.past[0].from)))
	default:
		t := newTable(2, "With data from", "Advice", "Runs").folded("spells", shownRows)
		for _, p := range slices.Backward(g.past) {
			when := cell{Text: s.shortDate(p.from), Key: fmt.Sprint(p.from.Unix())}
			if to := s.shortDate(p.to); to != when.Text {
				when.Under = "to " + to
			}
			t.add(when, words(p.String()), figureCell(store.Finite(float64(p.runs)), whole))
		}
		b := block{Table: t}
		if i := slices.IndexFunc(s.changes, func(c store.Change) bool { return c.Cohort == g.Cohort }); i >= 0 {
			b.Text = "It changed in this run. " + s.changes[i].Message
		}
		part.add(b)
		part.add(block{Figures: []*figure{g.pastFigure()}})
	}
	return part
}

// pastFigure draws the intervals that were advised under today's policy, if they span some days.
func (g *group) pastFigure() *figure {
	c := &chart.Chart{X: chart.Axis{Name: "Date of the data", Scale: chart.Dates},
		Y: chart.Axis{Name: policyword.Of(g.Policy).Interval + " (" + g.unit.plural() + ")", Zero: true}}
	spells := where(g.past, func(p *spell) bool { return p.policy == g.Policy && p.interval.Valid && p.unit == g.unit })
	if len(spells) < 2 || spells[len(spells)-1].to.Sub(spells[0].from).Hours() < 48 {
		return nil
	}
	for _, p := range spells {
		points := []chart.Point{{X: float64(p.from.Unix()), Y: p.interval.Value}, {X: float64(p.to.Unix()), Y: p.interval.Value}}
		c.Add(chart.Series{Form: chart.Line, Colour: chart.Blue, Points: points})
		c.Add(chart.Series{Form: chart.Dots, Colour: chart.Blue, Points: points})
	}
	return newFigure("", c, "", "The table above has the same figures.")
}
