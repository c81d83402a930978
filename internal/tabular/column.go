package tabular

import (
	"math"
	"strconv"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// Type says how a column holds its cells.
type Type uint8

// The types of column.
const (
	Text     Type = iota // Words, and perhaps Codes
	Integer              // Ints and Nulls
	Number               // Floats
	Instant              // Floats: seconds from 1970 in UTC
	WallTime             // Floats: seconds from 1970 on a clock of unstated zone
	Duration             // Floats: seconds
)

// Words is a list of byte strings in one block of memory.
type Words struct {
	data []byte
	ends []uint32
}

// Len returns the number of words.
func (w *Words) Len() int { return len(w.ends) }

// At returns a word, which the caller must not change.
func (w *Words) At(i int) []byte {
	if i == 0 {
		return w.data[:w.ends[0]]
	}
	return w.data[w.ends[i-1]:w.ends[i]]
}

// Add appends a copy of a word.
func (w *Words) Add(b []byte) {
	w.data = append(w.data, b...)
	w.ends = append(w.ends, uint32(len(w.data)))
}

// Column is one column of a batch. An empty cell is an empty word, a true in
// Nulls, or a NaN.
type Column struct {
	Type Type
	// Words holds a Text column's cells, unless Dictionary is set.
	Words Words
	// Dictionary holds the words that Codes index. It never changes, so what
	// was worked out from it holds for every batch with the same pointer.
	Dictionary *Words
	Codes      []int32
	Ints       []int64
	Nulls      []bool
	Floats     []float64
}

// Reset empties the column and keeps its memory.
func (c *Column) Reset(t Type) {
	*c = Column{
		Type: t, Words: Words{c.Words.data[:0], c.Words.ends[:0]},
		Codes: c.Codes[:0], Ints: c.Ints[:0], Nulls: c.Nulls[:0], Floats: c.Floats[:0],
	}
}

// Repeat makes the column n copies of the first word of a dictionary.
func (c *Column) Repeat(word *Words, n int) {
	c.Reset(Text)
	c.Dictionary, c.Codes = word, append(c.Codes, make([]int32, n)...)
}

// NewWords returns a list of the given words.
func NewWords(words ...string) *Words {
	w := new(Words)
	for _, word := range words {
		w.Add([]byte(word))
	}
	return w
}

// Bytes returns cell i as trimmed text, which the caller must not change.
// Times are in ISO 8601.
func (c *Column) Bytes(i int) []byte {
	switch {
	case c.Dictionary != nil:
		return cell.Trim(c.Dictionary.At(int(c.Codes[i])))
	case c.Type == Text:
		return cell.Trim(c.Words.At(i))
	case c.Type == Integer && !c.Nulls[i]:
		return strconv.AppendInt(nil, c.Ints[i], 10)
	case c.Type == Integer || math.IsNaN(c.Floats[i]):
		return nil
	case c.Type == Number:
		return strconv.AppendFloat(nil, c.Floats[i], 'f', -1, 64)
	case c.Type == Duration:
		return appendDuration(nil, c.Floats[i])
	}
	return appendTime(nil, c.Floats[i], c.Type == Instant)
}

// Float returns cell i of a column that is not Text, or NaN.
func (c *Column) Float(i int) float64 {
	switch {
	case c.Type != Integer:
		return c.Floats[i]
	case c.Nulls[i]:
		return math.NaN()
	}
	return float64(c.Ints[i])
}

// Time returns the moment that is so many seconds from 1970, to the microsecond.
func Time(seconds float64) time.Time {
	whole := math.Floor(seconds)
	return time.Unix(int64(whole), int64(math.Round((seconds-whole)*1e6))*1000).UTC()
}

func appendTime(b []byte, seconds float64, zoned bool) []byte {
	switch {
	case zoned:
		return Time(seconds).AppendFormat(b, time.RFC3339Nano)
	case seconds == cell.Midnight(seconds):
		return Time(seconds).AppendFormat(b, time.DateOnly)
	}
	return Time(seconds).AppendFormat(b, "2006-01-02T15:04:05.999999")
}

func appendDuration(b []byte, seconds float64) []byte {
	if seconds < 0 {
		b, seconds = append(b, '-'), -seconds
	}
	b = strconv.AppendInt(b, int64(seconds/3600), 10)
	return Time(seconds).AppendFormat(b, ":04:05.999999")
}

// Fault is a row that cannot be split into the table's columns.
type Fault struct {
	Line        int64
	Text, Cause string
}

// Batch is a run of rows, held by column.
type Batch struct {
	// Columns are those asked for, in that order.
	Columns []Column
	// Lines has each row's line in a text file or sheet, or its number from 1.
	Lines []int64
	// Faults are malformed rows, which are not in Columns.
	Faults []Fault
	// Skipped counts repeated headers and totals, which are not in Columns.
	Skipped int
	// Recoded reports text that was not UTF-8 and was read as Windows-1252.
	Recoded bool
}

// Len returns the number of rows in the columns.
func (b *Batch) Len() int { return len(b.Lines) }

func (b *Batch) reset(columns int) {
	if b.Columns == nil {
		b.Columns = make([]Column, columns)
	}
	for i := range b.Columns {
		b.Columns[i].Reset(Text)
	}
	*b = Batch{Columns: b.Columns, Lines: b.Lines[:0]}
}
