// Package table prints aligned tables of text for a terminal.
package table

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// maxPadding is the widest that a column is padded. A longer cell is printed
// whole, and pushes only its own row out of line.
const maxPadding = 60

// Write prints a header, a rule and the rows, with every cell passed through
// [Clean]. Columns of numbers are set to the right. A nil header prints the
// rows alone.
func Write(w io.Writer, header []string, rows [][]string) error {
	layout := Measure(header, rows)
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(layout.Heading()) // Flush reports any error
	for _, row := range rows {
		_, _ = out.WriteString(layout.Line(row))
	}
	return out.Flush()
}

// Layout is the shape of a table. It lets a long table be printed in the shape
// of its first rows.
type Layout struct {
	header  []string
	columns []column
}

type column struct {
	width int
	text  bool
}

// Measure returns the layout that fits a header and rows.
func Measure(header []string, rows [][]string) Layout {
	l := Layout{header: header}
	l.widen(header)
	for _, row := range rows {
		l.widen(row)
		for i, cell := range row {
			l.columns[i].text = l.columns[i].text || !numeric(cell)
		}
	}
	return l
}

func (l *Layout) widen(row []string) {
	for i, cell := range row {
		if i == len(l.columns) {
			l.columns = append(l.columns, column{})
		}
		l.columns[i].width = max(l.columns[i].width, min(uniseg.StringWidth(Clean(cell)), maxPadding))
	}
}

// numeric reports whether a cell belongs in a column of numbers.
func numeric(cell string) bool {
	if cell == "" || cell == "-" {
		return true
	}
	_, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSuffix(cell, "%"), ",", ""), 64)
	return err == nil
}

// Heading returns the header's line and the rule under it.
func (l Layout) Heading() string {
	if len(l.header) == 0 {
		return ""
	}
	rule := make([]string, len(l.columns))
	for i, c := range l.columns {
		rule[i] = strings.Repeat("-", c.width)
	}
	return l.Line(l.header) + l.Line(rule)
}

// Line returns one row and its newline. The row must be no longer than the
// longest that was measured.
func (l Layout) Line(row []string) string {
	cells := make([]string, len(row))
	for i, cell := range row {
		cell = Clean(cell)
		padding := strings.Repeat(" ", max(0, l.columns[i].width-uniseg.StringWidth(cell)))
		if l.columns[i].text {
			cells[i] = cell + padding
		} else {
			cells[i] = padding + cell
		}
	}
	return strings.TrimRight(strings.Join(cells, "  "), " ") + "\n"
}

// Clean returns text that cannot move a terminal's cursor, change its colours
// or reorder its line: control characters become visible escapes, such as \n.
func Clean(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, control) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if control(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func control(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}
