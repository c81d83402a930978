package ingest

import (
	"bytes"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// numberColumn reads a column of numbers by one convention.
type numberColumn struct {
	*field
	sheet *sheet
	// mark is settled at the first cell that is not a plain whole number.
	mark cell.Decimal
	// unit, if set, is the seconds in one unit, and lets a cell be a duration.
	unit float64
	// spare, if set, is the note for a bad cell, whose row is then used without it.
	spare  IssueKind
	values []float64
}

func (sh *sheet) numbers(r role) *numberColumn { return sh.newNumberColumn(sh.fields[r]) }

func (sh *sheet) newNumberColumn(f *field) *numberColumn {
	return &numberColumn{field: f, sheet: sh, mark: sh.decimal}
}

// spans returns the decoder of a column of lengths of time.
func (sh *sheet) spans(r role) *numberColumn {
	c := sh.numbers(r)
	c.unit = sh.clock.unit
	return c
}

// decode returns each row's number, or NaN where it has none, and refuses rows
// that hold something else.
func (n *numberColumn) decode() []float64 {
	rows := n.sheet.batch.Len()
	if n.field == nil {
		n.values = blanks(n.values, rows)
		return n.values[:rows]
	}
	n.values = slices.Grow(n.values[:0], rows)[:rows]
	c := n.sheet.column(n.field)
	for i := range n.values {
		x, ok := math.NaN(), true
		switch {
		case n.sheet.out[i]:
		case c.Type == tabular.Number || c.Type == tabular.Integer:
			x = c.Float(i)
		default:
			x, ok = n.parse(c.Bytes(i))
		}
		if math.IsInf(x, 1) && n.field == n.sheet.fields[colUpper] {
			x = math.NaN()
		} else if !ok || math.Abs(x) > maxMagnitude {
			x = math.NaN()
			n.fault(i, issueBadNumber, "it is not a number")
		}
		n.values[i] = x
	}
	return n.values
}

// fault refuses a row for its cell, unless the row can spare it.
func (n *numberColumn) fault(i int, kind IssueKind, message string) {
	if sh := n.sheet; n.spare == "" {
		sh.refuseRow(i, n.field, kind, message)
	} else if !sh.out[i] {
		sh.note(sh.remarkOn(i, n.field, n.spare, message+", so the row is used without it"))
	}
}

// blanks extends a slice of NaNs to at least n.
func blanks(values []float64, n int) []float64 {
	for len(values) < n {
		values = append(values, math.NaN())
	}
	return values
}

func (n *numberColumn) parse(text []byte) (float64, bool) {
	if x, ok := cell.Number(text, n.mark); ok {
		return x, true
	}
	switch {
	case cell.None(text):
		return math.NaN(), true
	case bytes.EqualFold(text, []byte("inf")), bytes.EqualFold(text, []byte("infinity")):
		return math.Inf(1), true
	case n.mark == 0:
		n.settle()
		return n.parse(text)
	}
	seconds, ok := cell.Duration(text)
	return seconds / n.unit, ok && n.unit > 0
}

func (n *numberColumn) settle() {
	n.mark = cell.Point
	if len(n.slots) == 0 || n.sheet.batch.Columns[n.slots[0]].Type != tabular.Text {
		return
	}
	var s cell.NumberSurvey
	n.sheet.survey(n.field, s.Add, s.Sure)
	mark, err := s.Decimal(n.sheet.info.Separator == ";")
	if err != nil {
		n.sheet.fail(optionsErrorf("the numbers of column %q, such as %q, read both with a decimal point and with a decimal comma; "+
			"set decimal: point or decimal: comma", n.name, s.Example))
		return
	}
	n.mark = mark
}

// require refuses the rows that have no number.
func (n *numberColumn) require(kind IssueKind) {
	for i, x := range n.values {
		if math.IsNaN(x) && n.field != nil {
			n.sheet.refuseRow(i, n.field, kind, "the value is missing")
		}
	}
}

// nonNegative decodes the column, and refuses rows below 0.
func (n *numberColumn) nonNegative(kind IssueKind) []float64 {
	values := n.decode()
	if n.field == nil {
		return values
	}
	for i, x := range values {
		if x < 0 {
			values[i] = math.NaN()
			n.fault(i, kind, "it cannot be negative")
		}
	}
	return values
}

// counts decodes a column of whole numbers from 0, which every row must have.
func (n *numberColumn) counts() []float64 {
	values := n.decode()
	for i, x := range values {
		if n.field != nil && !isCount(x) {
			n.sheet.refuseRow(i, n.field, issueBadCount, "it must be a whole number, 0 or more")
		}
	}
	return values
}

func isCount(x float64) bool { return x >= 0 && x <= maxCount && x == math.Trunc(x) }

// or returns x, unless it is NaN for unknown.
func or(x, otherwise float64) float64 {
	if math.IsNaN(x) {
		return otherwise
	}
	return x
}

// addKnown adds two numbers, either of which may be NaN for unknown.
func addKnown(a, b float64) float64 { return or(a+b, or(a, b)) }
