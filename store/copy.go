package store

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
	batch
	next    int // the row to encode next
	pending []byte
}

func newCopyData(b batch) *copyData { return &copyData{batch: b, pending: []byte(copyHeader)} }

func (d *copyData) Read(p []byte) (int, error) {
	for ; len(d.pending) < len(p) && d.next <= d.rows.Len(); d.next++ {
		if d.next == d.rows.Len() {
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
	data = binary.BigEndian.AppendUint16(data, uint16(2+len(d.fields)))
	data = binary.BigEndian.AppendUint32(append(data, 0, 0, 0, 4), uint32(ordinal))
	data = d.run.appendBinary(data, Integer)
	row := d.rows.Index(ordinal)
	for i := range d.fields {
		data = d.cell(row, i).appendBinary(data, d.fields[i].Type)
	}
	return data
}

// appendBinary appends the cell's length, in four bytes, and its value.
func (c cell) appendBinary(data []byte, t Type) []byte {
	word := uint64(c.integer)
	switch {
	case !c.valid:
		return append(data, copyNull...)
	case t == Real:
		word = math.Float64bits(c.real)
	case t == Text:
		return append(binary.BigEndian.AppendUint32(data, uint32(len(c.text))), c.text...)
	case t == Boolean:
		return append(data, 0, 0, 0, 1, byte(c.integer))
	case t == Time:
		word = uint64((c.integer - year2000) * 1e6)
	}
	return binary.BigEndian.AppendUint64(append(data, 0, 0, 0, 8), word)
}
