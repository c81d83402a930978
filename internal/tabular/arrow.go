package tabular

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

var errShort = errors.New("it ends before the rows that the footer counts")

// arrowChunk reads a column chunk with Arrow's typed column readers.
type arrowChunk struct {
	group  *file.RowGroupReader
	column int
	descr  *schema.Column
	// keepCodes asks for a dictionary's codes in place of its words.
	keepCodes bool

	next func(c *Column, n int) error
}

func (a *arrowChunk) read(c *Column, n int) error {
	if a.next == nil {
		pages, err := a.group.GetColumnPageReader(a.column)
		if err != nil {
			return err
		}
		a.next = a.reader(&codePages{PageReader: pages, enabled: a.keepCodes && a.descr.PhysicalType() == parquet.Types.ByteArray})
	}
	return a.next(c, n)
}

func (a *arrowChunk) reader(pages *codePages) func(*Column, int) error {
	pool := &sync.Pool{New: func() any { return memory.NewResizableBuffer(memory.DefaultAllocator) }}
	present := a.descr.MaxDefinitionLevel()
	switch r := file.NewColumnReader(a.descr, pages, memory.DefaultAllocator, pool).(type) {
	case *file.Int32ColumnChunkReader:
		return typed(r, present, appendIntegers)
	case *file.Int64ColumnChunkReader:
		return typed(r, present, appendIntegers)
	case *file.Float32ColumnChunkReader:
		return typed(r, present, eachValue(func(c *Column, x float32, null bool) { c.addFloat(widen(x), null) }))
	case *file.Float64ColumnChunkReader:
		return typed(r, present, eachValue((*Column).addFloat))
	case *file.BooleanColumnChunkReader:
		return typed(r, present, eachValue((*Column).addBool))
	case *file.Int96ColumnChunkReader:
		return typed(r, present, eachValue(func(c *Column, x parquet.Int96, null bool) { c.addBytes(x[:], null) }))
	case *file.FixedLenByteArrayColumnChunkReader:
		return typed(r, present, eachValue(func(c *Column, x parquet.FixedLenByteArray, null bool) { c.addBytes(x, null) }))
	case *file.ByteArrayColumnChunkReader:
		return pages.reader(r, typed(r, present, pages.appendWords))
	}
	return func(*Column, int) error { return errors.New("its type is unknown") }
}

type typedReader[T any] interface {
	ReadBatch(n int64, values []T, definitions, repetitions []int16) (int64, int, error)
}

// typed returns a function that reads n values, spreads them over the rows that
// are not null, and hands them to add.
func typed[T any](r typedReader[T], present int16, add func(c *Column, values []T, nulls []bool)) func(*Column, int) error {
	var values []T
	var levels []int16
	var nulls []bool
	return func(c *Column, n int) error {
		values, levels, nulls = resize(values, n), resize(levels, n), resize(nulls, n)
		rows, left, err := r.ReadBatch(int64(n), values, levels, nil)
		if err != nil {
			return err
		} else if int(rows) != n {
			return errShort
		}
		clear(nulls)
		for i := n - 1; i >= left; i-- {
			if nulls[i] = levels[i] < present; !nulls[i] {
				left--
				values[i] = values[left]
			}
		}
		if left < n && slices.ContainsFunc(levels[:left], func(l int16) bool { return l < present }) {
			return errShort
		}
		add(c, values, nulls)
		return nil
	}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func eachValue[T any](add func(c *Column, value T, null bool)) func(*Column, []T, []bool) {
	return func(c *Column, values []T, nulls []bool) {
		for i, x := range values {
			add(c, x, nulls[i])
		}
	}
}

func appendIntegers[T int32 | int64](c *Column, values []T, nulls []bool) {
	c.Type, c.Nulls = Integer, append(c.Nulls, nulls...)
	for _, x := range values {
		c.Ints = append(c.Ints, int64(x))
	}
}

func (c *Column) addInteger(x int64, null bool) {
	c.Type, c.Ints, c.Nulls = Integer, append(c.Ints, x), append(c.Nulls, null)
}

func (c *Column) addFloat(x float64, null bool) {
	if null {
		x = math.NaN()
	}
	c.Type, c.Floats = Number, append(c.Floats, x)
}

func (c *Column) addBytes(b []byte, null bool) {
	if null {
		b = nil
	}
	c.Words.Add(b)
}

func (c *Column) addBool(x, null bool) { c.addBytes([]byte(strconv.FormatBool(x)), null) }

// widen returns the number that was meant by a float32: 0.1, not 0.100000001.
func widen(x float32) float64 {
	if x == float32(int32(x)) {
		return float64(x)
	}
	var text [32]byte
	wide, _ := strconv.ParseFloat(string(strconv.AppendFloat(text[:0], float64(x), 'g', -1, 32)), 64)
	return wide
}

// codePages keeps a chunk's dictionary, and gives Arrow in its place one whose
// words are their own codes. Arrow then decodes the pages as usual, and a word
// need be looked at once instead of once a row.
type codePages struct {
	file.PageReader
	enabled    bool
	page       file.Page
	dictionary *Words // with the empty word first, for nulls
	// The data page that Arrow last loaded has so many rows, coded or not.
	rows  int
	coded bool
	// reading is whether the rows now being read are coded.
	reading bool
}

func (p *codePages) Page() file.Page { return p.page }

func (p *codePages) Next() bool {
	if !p.PageReader.Next() {
		return false
	}
	p.page = p.PageReader.Page()
	_, isDictionary := p.page.(*file.DictionaryPage)
	switch encoding := parquet.Encoding(p.page.Encoding()); {
	case !isDictionary:
		p.rows = int(p.page.NumValues())
		p.coded = p.enabled && (encoding == parquet.Encodings.RLEDict || encoding == parquet.Encodings.PlainDict)
	case p.enabled:
		p.dictionary = NewWords("")
		var codes []byte
		data, le := p.page.Data(), binary.LittleEndian
		for i := range uint32(p.page.NumValues()) {
			end := 4 + int(le.Uint32(data))
			p.dictionary.Add(data[4:end:len(data)])
			data, codes = data[end:], le.AppendUint32(le.AppendUint32(codes, 4), i+1)
		}
		p.page = file.NewDictionaryPage(memory.NewBufferBytes(codes), p.page.NumValues(), encoding)
	}
	return true
}

// reader reads a page at a time, since a writer may give up its dictionary part
// way through a chunk.
func (p *codePages) reader(r file.ColumnChunkReader, read func(*Column, int) error) func(*Column, int) error {
	left := 0
	return func(c *Column, n int) error {
		for n > 0 {
			if left == 0 {
				if !r.HasNext() {
					return errors.Join(errShort, r.Err())
				}
				left, p.reading = p.rows, p.coded
			}
			step := min(n, left)
			if err := read(c, step); err != nil {
				return err
			}
			n, left = n-step, left-step
		}
		return nil
	}
}

func (p *codePages) appendWords(c *Column, values []parquet.ByteArray, nulls []bool) {
	if p.reading && c.Words.Len() == 0 {
		c.Dictionary = p.dictionary
		for i, b := range values {
			var code int32
			if !nulls[i] {
				code = int32(binary.LittleEndian.Uint32(b))
			}
			c.Codes = append(c.Codes, code)
		}
		return
	}
	for _, code := range c.Codes {
		c.Words.Add(c.Dictionary.At(int(code)))
	}
	c.Dictionary, c.Codes = nil, c.Codes[:0]
	for i, b := range values {
		if p.reading && !nulls[i] {
			b = p.dictionary.At(int(binary.LittleEndian.Uint32(b)))
		}
		c.addBytes(b, nulls[i])
	}
}
