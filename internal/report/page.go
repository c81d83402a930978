package report

import (
	"embed"
	"fmt"
	"html/template"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/report/chart"
)

var (
	//go:embed templates/page.html
	templateFiles embed.FS
	//go:embed templates/style.css
	style string
	//go:embed templates/lists.js
	script string
)

func parseTemplates() (*template.Template, error) {
	return template.New("").Funcs(template.FuncMap{
		"style":  func() template.CSS { return template.CSS(style) },
		"script": func() template.JS { return template.JS(script) },
	}).ParseFS(templateFiles, "templates/page.html")
}

// page is any page of the site. Text in it is escaped when it is written.
type page struct {
	Title, Kind, Subtitle string
	// Home leads to the front page, and is empty on it.
	Home     string
	Warnings []warning
	Lead     *card
	Tiles    []tile
	Sections []section
	Footer   []string
	// Written and Expires, in milliseconds since 1970, let a browser tell that the
	// page itself has grown old.
	Written, Expires int64
}

// tile is a figure that stands out.
type tile struct{ Label, Value, Note string }

// section is a part of a page under a heading. Its name in the front page's menu is Short.
type section struct {
	ID, Title, Short string
	Blocks           []block
}

// block is one piece of a section. What is set is shown, in this order.
type block struct {
	Heading, Text string
	Cards         *cards
	Table         *table
	Figures       []*figure
	Points        []string
	Note          string
	// Folded, if set, hides the block behind these words until it is asked for.
	Folded string
}

// add adds a block that has something to show besides its words, and reports whether it had.
func (s *section) add(b block) bool {
	b.Figures = where(b.Figures, func(f **figure) bool { return *f != nil })
	filled := b.Cards != nil && len(b.Cards.Items) > 0 || b.Table != nil && len(b.Table.Rows) > 0 || len(b.Figures) > 0 || len(b.Points) > 0
	if filled {
		s.Blocks = append(s.Blocks, b)
	}
	return filled
}

func (s *section) say(text string) { s.Blocks = append(s.Blocks, block{Text: text}) }

func (s *site) newPage(title string, sections ...section) page {
	p := page{Title: title, Home: "../" + FrontPage, Warnings: s.warnings, Written: s.Now.UnixMilli(), Expires: s.Now.Add(s.StaleAfter).UnixMilli(),
		Sections: where(sections, func(s *section) bool { return len(s.Blocks) > 0 })}
	if s.published() {
		p.Footer = []string{
			fmt.Sprintf("A likely range is expected to hold the true figure %s times in 100. A group is a set of like assets that are analysed together; pitstop’s views call it a cohort. Money is in the currency of your costs.",
				plain.Figure(100*s.run.Confidence.Value)),
			fmt.Sprintf("%s From run %d of pitstop, on %s.", s.dataDate(), s.run.ID, s.moment(s.run.StartedAt)),
		}
	}
	return p
}

func (s *site) dataDate() string {
	if s.run.AsOf.IsZero() {
		return "The log has no dates; it was read on " + s.date(s.run.StartedAt) + "."
	}
	return "Data up to " + s.date(s.run.AsOf) + "."
}

// card is one group's advice.
type card struct {
	Name, Link, Action, Reason string
	// Evidence is a word of the recommendations view, and Grounds says it in full.
	Evidence, Grounds string
	Gain, GainNote    string
	// Saving, Avoided and Strength are keys to sort by.
	Saving, Avoided, Strength string
}

// fold is the number of a list's rows that show until the rest are asked for; 0 is all.
type fold struct {
	ID    string
	Shown int
}

// Hides reports whether the row at an index is beyond the fold.
func (f fold) Hides(index int) bool { return f.Shown > 0 && index >= f.Shown }

type cards struct {
	fold
	Items    []*card
	Sortable bool
}

// More is the number of cards beyond the fold.
func (c *cards) More() int { return max(len(c.Items)-c.Shown, 0) }

// figure is a chart with its words.
type figure struct {
	Title, X, Y, Caption string
	SVG                  template.HTML
	Legend               []legendEntry
}

type legendEntry struct {
	Name string
	Key  template.HTML
}

// newFigure draws a chart, or returns nil if it is empty. The alternative says what
// it shows to one who cannot see it.
func newFigure(title string, c *chart.Chart, caption, alternative string) *figure {
	svg := c.SVG(fmt.Sprintf("Chart. %s, against: %s. %s", c.Y.Name, c.X.Name, alternative))
	if svg == "" {
		return nil
	}
	f := &figure{Title: title, X: c.X.Name, Y: c.Y.Name, Caption: caption, SVG: template.HTML(svg)}
	for _, s := range c.Series {
		if s.Name != "" && s.Form != chart.Mark {
			f.Legend = append(f.Legend, legendEntry{s.Name, template.HTML(s.Key())})
		}
	}
	return f
}
