package database

import (
	"encoding/binary"
	"io"
	"math"
)

const (
	copyHeader  = "PGCOPY\n\xff\r\n\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00" // signature, flags, no extension
	copyTrailer = "\xff\xff"
	copyNull    = "\xff\xff\xff\xff"
	year2000    = 946684800 // Postgres's epoch, in Unix seconds
)

// copyData reads a batch in the binary format of Postgres's COPY, with each
// row's ordinal and run first. It allocates nothing for a row: passing every
// value through pgx's general encoder takes longer than the server does.
type copyData struct {
	Batch
	cells   []Cell // of the row in hand
	next    int    // the row to encode next
	pending []byte
}

func newCopyData(b Batch) *copyData {
	return &copyData{Batch: b, cells: make([]Cell, len(b.Columns)), pending: []byte(copyHeader)}
}

func (d *copyData) Read(p []byte) (int, error) {
	for ; len(d.pending) < len(p) && d.next <= d.Len; d.next++ {
		if d.next == d.Len {
			d.pending = append(d.pending, copyTrailer...)
		} else {
			d.pending = d.appendRow(d.pending, d.next)
		}
	}
	if len(d.pending) == 0 {
		return 0, io.EOF
	}
	n := copy(p, d.pending)
	d.pending = append(d.pending[:0], d.pending[n:]...)
	return n, nil
}

func (d *copyData) appendRow(data []byte, ordinal int) []byte {
	data = binary.BigEndian.AppendUint16(data, uint16(2+len(d.cells)))
	data = binary.BigEndian.AppendUint32(append(data, 0, 0, 0, 4), uint32(ordinal))
	data = d.Run.appendBinary(data, Integer)
	d.Fill(ordinal, d.cells)
	for i := range d.cells {
		data = d.cells[i].appendBinary(data, d.Columns[i].Type)
	}
	return data
}

// appendBinary appends the cell's length, in four bytes, and its value.
func (c *Cell) appendBinary(data []byte, t Type) []byte {
	word := uint64(c.Integer)
	switch {
	case !c.Valid:
		return append(data, copyNull...)
	case t == Real:
		word = math.Float64bits(c.Real)
	case t == Text:
		return append(binary.BigEndian.AppendUint32(data, uint32(len(c.Text))), c.Text...)
	case t == Boolean:
		return append(data, 0, 0, 0, 1, byte(c.Integer))
	case t == Time:
		word = uint64((c.Integer - year2000) * 1e6)
	}
	return binary.BigEndian.AppendUint64(append(data, 0, 0, 0, 8), word)
}
