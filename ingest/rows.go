package ingest

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
)

const (
	chunkRows = 1 << 14
	// bytesPerRow is about the most that a row takes on its way to a history.
	bytesPerRow = 80
)

// row is an event that has been read, and is not yet in order.
type row struct {
	Event
	unit int32
	at   place
	cost float64 // or NaN
}

// extra holds what few logs have.
type extra struct {
	// span is the downtime, or the start of a period, or NaN.
	span  float64
	order uint64
}

func noExtra() extra { return extra{span: math.NaN()} }

type chunk struct {
	rows   []row
	extras []extra // nil, or one for each row
}

func (c *chunk) extra(i int) extra {
	if c.extras == nil {
		return noExtra()
	}
	return c.extras[i]
}

// rowStore holds rows in memory, and moves them to a file past its budget.
type rowStore struct {
	chunks []chunk
	size   int
	// budget is the most rows to hold.
	budget int
	disk   *rowFile
	err    error
}

func (s *rowStore) add(r row, e extra) {
	if s.size == s.budget {
		s.spill()
	}
	if s.size%chunkRows == 0 {
		s.chunks = append(s.chunks, chunk{rows: make([]row, 0, min(s.size, chunkRows))})
	}
	c := &s.chunks[len(s.chunks)-1]
	if c.extras == nil && (e.order != 0 || !math.IsNaN(e.span)) {
		c.extras = make([]extra, len(c.rows), cap(c.rows))
		for i := range c.extras {
			c.extras[i] = noExtra()
		}
	}
	if c.rows = append(c.rows, r); c.extras != nil {
		c.extras = append(c.extras, e)
	}
	s.size++
}

// addAll adds rows that have no extras.
func (s *rowStore) addAll(rows []row) {
	for len(rows) > 0 {
		s.add(rows[0], noExtra())
		rows = rows[1:]
		if c := &s.chunks[len(s.chunks)-1]; c.extras == nil {
			n := min(len(rows), chunkRows-len(c.rows), s.budget-s.size)
			c.rows, rows, s.size = append(c.rows, rows[:n]...), rows[n:], s.size+n
		}
	}
}

// spill moves the rows in memory to the end of the file.
func (s *rowStore) spill() {
	if s.disk == nil && s.err == nil {
		s.disk, s.err = newRowFile()
	}
	for _, c := range s.chunks {
		for i := 0; i < len(c.rows) && s.err == nil; i++ {
			s.err = s.disk.write(c.rows[i], c.extra(i))
		}
	}
	s.chunks, s.size = nil, 0
}

// rowFile is a temporary file of rows. Where the system allows, it has no name,
// so that it goes even if the process is killed.
type rowFile struct {
	file *os.File
	out  *bufio.Writer
	size int64
}

const rowBytes = 48

func newRowFile() (*rowFile, error) {
	f, err := os.CreateTemp("", "pitstop-rows-")
	if err != nil {
		return nil, diskError(err)
	}
	_ = os.Remove(f.Name())
	return &rowFile{file: f, out: bufio.NewWriterSize(f, 64<<10)}, nil
}

func diskError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the log is over memory_limit and cannot be kept in the temporary folder: %w", err)
}

func (f *rowFile) write(r row, e extra) error {
	le := binary.LittleEndian
	b := le.AppendUint64(f.out.AvailableBuffer(), math.Float64bits(r.Time))
	b = append(le.AppendUint16(le.AppendUint32(b, uint32(r.Found)), r.Mode), r.Grade, byte(r.Kind))
	b = le.AppendUint32(le.AppendUint32(b, uint32(r.unit)), uint32(r.at))
	b = le.AppendUint64(le.AppendUint64(b, math.Float64bits(r.cost)), math.Float64bits(e.span))
	_, err := f.out.Write(le.AppendUint64(b, e.order))
	f.size += rowBytes
	return diskError(err)
}

func (f *rowFile) flush() error { return diskError(f.out.Flush()) }

// each calls use with every row that has been flushed.
func (f *rowFile) each(use func(row, extra) error) error {
	in, le := bufio.NewReaderSize(io.NewSectionReader(f.file, 0, f.size), 256<<10), binary.LittleEndian
	var b [rowBytes]byte
	float := func(at int) float64 { return math.Float64frombits(le.Uint64(b[at:])) }
	for range f.size / rowBytes {
		if _, err := io.ReadFull(in, b[:]); err != nil {
			return diskError(err)
		}
		event := Event{Time: float(0), Found: int32(le.Uint32(b[8:])), Mode: le.Uint16(b[12:]), Grade: b[14], Kind: Kind(b[15])}
		r := row{Event: event, unit: int32(le.Uint32(b[16:])), at: place(le.Uint32(b[20:])), cost: float(24)}
		if err := use(r, extra{span: float(32), order: le.Uint64(b[40:])}); err != nil {
			return err
		}
	}
	return nil
}

// Close frees the file, which may be nil.
func (f *rowFile) Close() error {
	if f == nil {
		return nil
	}
	err := f.file.Close()
	if removeErr := os.Remove(f.file.Name()); !errors.Is(removeErr, os.ErrNotExist) {
		err = errors.Join(err, removeErr)
	}
	return err
}
