package tabular

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

const sampleRows = 200

// grid makes a table of the records of a text file or sheet: it finds the
// header, and leaves out titles, blank rows, repeated headers and totals.
type grid struct {
	io.Closer
	next   func(*record) error
	sample []record // read ahead, and still to be handed on
	header [][]byte
	titles map[string]bool
	// A row has from least to width fields, or as many as the header.
	least, width int
	// cells reports that fields are a sheet's cells, which cannot shift.
	cells bool
}

func (g *grid) findHeader(spec Spec, info *Info) error {
	for size := 0; len(g.sample) < sampleRows && size < batchBytes; {
		var r record
		if err := g.next(&r); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if filled(r.fields) == 0 || r.line < int64(spec.HeaderRow) {
			continue
		}
		for i, f := range r.fields {
			r.fields[i], size = bytes.Clone(f), size+len(f)
		}
		g.sample = append(g.sample, r)
	}
	if len(g.sample) == 0 {
		return nil
	}
	at := 0
	if spec.HeaderRow == 0 {
		at = likelyHeader(g.sample, spec.Expect)
	}
	g.titles = map[string]bool{}
	for _, r := range g.sample[:at] {
		g.titles[string(bytes.Join(r.fields, nil))] = true
	}
	g.header, g.sample = g.sample[at].fields, g.sample[at+1:]
	for _, name := range g.header {
		info.Header = append(info.Header, string(bytes.Join(bytes.Fields(cell.Trim(validText(name))), []byte(" "))))
	}
	g.measure()
	return nil
}

func filled(fields [][]byte) (n int) {
	for _, f := range fields {
		if len(cell.Trim(f)) > 0 {
			n++
		}
	}
	return n
}

// likelyHeader picks the first row with the most of the expected names or,
// where there are none, the first that is about as full as the rows of data.
func likelyHeader(sample []record, expect []string) int {
	expected := map[string]bool{}
	for _, name := range expect {
		expected[cell.Fold(name)] = true
	}
	best, most := 0, 0
	counts := make([]int, len(sample))
	for i, r := range sample {
		counts[i] = filled(r.fields)
		seen := map[string]bool{}
		for _, f := range r.fields {
			if name := cell.Fold(string(validText(f[:min(len(f), 200)]))); expected[name] {
				seen[name] = true
			}
		}
		if len(seen) > most {
			best, most = i, len(seen)
		}
	}
	usual := slices.Sorted(slices.Values(counts))[len(counts)*3/4]
	full := slices.IndexFunc(counts, func(n int) bool { return n*5 >= usual*4 })
	if most > 1 || most == 1 && best < full && counts[best] > 2 {
		return best
	}
	return full
}

// measure learns how many fields a sound row has. Some systems end every row
// but the header with a separator, and some drop the empty fields at the end.
func (g *grid) measure() {
	named := len(g.header)
	for named > 1 && len(cell.Trim(g.header[named-1])) == 0 {
		named--
	}
	g.least, g.width = named, len(g.header)
	var short, long, bare int
	for _, r := range g.sample {
		switch n := len(r.fields); {
		case r.badQuote || g.aside(r.fields):
		case n == g.width+1 && len(cell.Trim(r.fields[n-1])) == 0:
			long++
		case n == named:
			bare++
		case n > 1 && n < named:
			short++
		}
	}
	if long*2 > len(g.sample) && long > bare {
		g.width++
	}
	if short > 1 && short*20 >= len(g.sample) {
		g.least = 2
	}
}

var (
	totalLabel  = regexp.MustCompile(`(?i)^((grand |sub-? ?)?totals?|sum|summe|gesamt(summe|ergebnis)?|totaal|totale) ?:?$`)
	totalPhrase = regexp.MustCompile(`(?i)^((grand |sub-? ?)?totals?\b|#)`)
	ruledLine   = regexp.MustCompile(`^[-=_+]{3,}$`)
)

// aside reports whether a row that is not blank holds no data.
func (g *grid) aside(fields [][]byte) bool {
	at := 0
	for at < len(fields)-1 && len(fields[at]) == 0 {
		at++
	}
	first := cell.Trim(fields[at])
	if at < len(g.header) && len(fields) >= g.least && bytes.EqualFold(first, cell.Trim(g.header[at])) && g.isHeader(fields) {
		return true
	}
	if len(g.titles) > 0 && g.titles[string(bytes.Join(fields, nil))] {
		return true
	}
	if len(first) < 3 {
		return false
	}
	switch string([]byte{first[0] | 0x20, first[1] | 0x20}) {
	case "to", "su", "gr", "ge", "# ":
		n := filled(fields)
		labelled := totalLabel.Match(first) || n < g.width && totalPhrase.Match(first)
		return labelled && (n <= 2 || !slices.ContainsFunc(fields[at+1:], isWord))
	case "--", "==":
		return ruledLine.Match(bytes.Join(bytes.Fields(bytes.Join(fields, nil)), nil))
	}
	return false
}

// isWord reports whether a field holds something that a row of totals would not.
func isWord(field []byte) bool {
	var s cell.NumberSurvey
	s.Add(cell.Trim(field))
	return s.Others > 0
}

func (g *grid) isHeader(fields [][]byte) bool {
	for i := range min(len(fields), len(g.header)) {
		if !bytes.EqualFold(cell.Trim(fields[i]), cell.Trim(g.header[i])) {
			return false
		}
	}
	return true
}

// fault says what keeps a record from being a row, if anything.
func (g *grid) fault(r *record) string {
	n := len(r.fields)
	switch {
	case r.badQuote:
		return "a quote is opened and not closed"
	case g.cells:
	case n > g.width || n > len(g.header) && len(cell.Trim(r.fields[n-1])) > 0:
		return fmt.Sprintf("the row has %d fields and the header %d; a separator inside a value needs quotes", n, len(g.header))
	case n < g.least:
		return fmt.Sprintf("the row has %d fields and the header %d", n, len(g.header))
	}
	return ""
}

func (g *grid) fill(b *Batch, columns []int) error {
	err := g.addRows(b, columns)
	if encodingErr := recode(b); encodingErr != nil {
		return encodingErr
	}
	return err
}

func (g *grid) addRows(b *Batch, columns []int) error {
	var r record
	for size := 0; b.Len()+len(b.Faults) < batchRows && size < batchBytes; size++ {
		if len(g.sample) > 0 {
			r, g.sample = g.sample[0], g.sample[1:]
		} else if err := g.next(&r); err != nil {
			return err
		}
		if len(r.fields) == 0 || len(cell.Trim(r.fields[0])) == 0 && filled(r.fields) == 0 {
			continue
		}
		if g.aside(r.fields) {
			b.Skipped++
			continue
		}
		if cause := g.fault(&r); cause != "" {
			b.Faults = append(b.Faults, Fault{r.line, Shorten(string(bytes.Join(r.fields, []byte(" | ")))), cause})
			continue
		}
		b.Lines = append(b.Lines, r.line)
		for i, c := range columns {
			var text []byte
			if c >= 0 && c < len(r.fields) {
				text = r.fields[c]
			}
			b.Columns[i].Words.Add(text)
			size += len(text)
		}
	}
	return nil
}

// recode reads as Windows-1252 the bytes that are not UTF-8. Western text has
// few accented letters in a row, so a run of them shows another code page.
func recode(b *Batch) error {
	for i := range b.Columns {
		words := &b.Columns[i].Words
		if utf8.Valid(words.data) {
			continue
		}
		var valid Words
		for j := range words.Len() {
			word := words.At(j)
			if !utf8.Valid(word) && slices.ContainsFunc(bytes.FieldsFunc(word, isASCII), func(run []byte) bool {
				return len(run) >= 4 && !utf8.Valid(run)
			}) {
				return specErrorf("line %d is neither UTF-8 nor Western European text; set encoding, as in encoding: windows-1251", b.Lines[j])
			}
			valid.Add(validText(word))
		}
		*words, b.Recoded = valid, true
	}
	return nil
}

func isASCII(r rune) bool { return r < utf8.RuneSelf }

func validText(b []byte) []byte {
	if utf8.Valid(b) {
		return b
	}
	var text []byte
	for len(b) > 0 {
		r, size := utf8.DecodeRune(b)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(b[0])
		}
		text, b = utf8.AppendRune(text, r), b[size:]
	}
	return text
}
