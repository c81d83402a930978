package report

import (
	"html/template"
	"strconv"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// table is a table. One with a fold can be searched and sorted.
type table struct {
	fold
	Columns []column
	Rows    [][]cell
}

type column struct {
	Name   string
	Number bool
}

type cell struct {
	Text, Link string
	// Under is small print below the text.
	Under string
	// Key is the number to sort by, where the column has numbers.
	Key string
}

// newTable takes the names of the columns, of which the first few hold words and
// the rest figures.
func newTable(words int, names ...string) *table {
	t := &table{}
	for i, name := range names {
		t.Columns = append(t.Columns, column{name, i >= words})
	}
	return t
}

func (t *table) folded(id string, shown int) *table {
	t.fold = fold{id, shown}
	return t
}

func (t *table) add(cells ...cell) { t.Rows = append(t.Rows, cells) }

// trimmed drops the columns that are empty throughout.
func (t *table) trimmed() *table {
	for c := len(t.Columns) - 1; c >= 0; c-- {
		filled := false
		for _, row := range t.Rows {
			filled = filled || row[c].Text != ""
		}
		if filled {
			continue
		}
		t.Columns = append(t.Columns[:c], t.Columns[c+1:]...)
		for r, row := range t.Rows {
			t.Rows[r] = append(row[:c], row[c+1:]...)
		}
	}
	return t
}

// More is the number of rows beyond the fold.
func (t *table) More() int { return max(len(t.Rows)-t.Shown, 0) }

// Body returns the rows as HTML. They are most of a site, and a template takes
// several times as long over them.
func (t *table) Body() template.HTML {
	var out []byte
	put := func(markup, text, closing string) {
		out = append(append(append(out, markup...), template.HTMLEscapeString(text)...), closing...)
	}
	putIf := func(markup, text, closing string) {
		if text != "" {
			put(markup, text, closing)
		}
	}
	for r, row := range t.Rows {
		put(plain.Either(t.Hides(r), `<tr class="more">`, "<tr>"), "", "")
		for i, c := range row {
			put(plain.Either(t.Columns[i].Number, `<td class="n"`, "<td"), "", "")
			putIf(` data-key="`, plain.Either(t.Shown > 0, c.Key, ""), `"`)
			putIf(` data-label="`, plain.Either(i > 0 && t.Wide(), t.Columns[i].Name, ""), `"`)
			if put(">", "", ""); c.Link != "" {
				put(`<a dir="auto" href="`, c.Link, `">`)
			}
			put("", c.Text, plain.Either(c.Link != "", "</a>", ""))
			putIf("<small>", c.Under, "</small>")
			put("</td>", "", "")
		}
		put("</tr>\n", "", "")
	}
	return template.HTML(out)
}

// Wide reports whether a phone must show each row as a block.
func (t *table) Wide() bool { return len(t.Columns) > 3 }

func words(text string) cell { return cell{Text: text} }

// figureCell shows a number in some form, and nothing if it is unknown.
func figureCell(n store.Number, form func(float64) string) cell {
	if !n.Valid {
		return cell{}
	}
	return cell{Text: form(n.Value), Key: sortKey(n)}
}

// rangeCell is a [figureCell] with its likely range below.
func rangeCell(n, low, high store.Number, form func(float64) string) cell {
	c := figureCell(n, form)
	if n.Valid {
		c.Under = likely(low, high, form)
	}
	return c
}

func sortKey(n store.Number) string {
	if !n.Valid {
		return ""
	}
	return strconv.FormatFloat(n.Value, 'g', 10, 64)
}
