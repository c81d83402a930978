package export

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/pitstop-reliability/pitstop/internal/database"
)

const (
	rowsPerGroup  = 1 << 16
	secondsPerDay = 24 * 60 * 60
)

// Parquet writes rows as a Parquet file with typed, optional columns. Times are
// in microseconds, in UTC.
func Parquet(w io.Writer, rows database.Rows) error {
	columns, root, err := parquetSchema(rows.Columns)
	if err != nil {
		return err
	}
	// Arrow panics on some failed writes and drops others, so it only ever writes to memory.
	var pending bytes.Buffer
	out := file.NewParquetWriter(&pending, root,
		file.WithWriterProps(parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy))))
	held := 0
	for values, err := range rows.All {
		if err != nil {
			return err
		}
		for i, value := range values {
			if !columns[i].add(value) {
				return fmt.Errorf("%s holds %v, which is not of type %s", rows.Columns[i].Name, value, rows.Columns[i].Type)
			}
		}
		if held++; held == rowsPerGroup {
			held = 0
			if err := writeGroup(out, columns); err != nil {
				return err
			}
			if _, err := pending.WriteTo(w); err != nil {
				return err
			}
		}
	}
	if held > 0 {
		err = writeGroup(out, columns)
	}
	if err = errors.Join(err, out.Close()); err == nil {
		_, err = pending.WriteTo(w)
	}
	return err
}

func writeGroup(out *file.Writer, columns []parquetColumn) error {
	group := out.AppendRowGroup()
	for _, column := range columns {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := column.flush(chunk); err != nil {
			return err
		}
	}
	return group.Close()
}

func parquetSchema(columns []database.Column) ([]parquetColumn, *schema.GroupNode, error) {
	buffers, fields := make([]parquetColumn, len(columns)), make(schema.FieldList, len(columns))
	for i, c := range columns {
		var logical schema.LogicalType = schema.NoLogicalType{}
		var physical parquet.Type
		switch c.Type {
		case database.Integer:
			physical, buffers[i] = parquet.Types.Int64, buffer(func(v int64) int64 { return v })
		case database.Real:
			physical, buffers[i] = parquet.Types.Double, buffer(func(v float64) float64 { return v })
		case database.Boolean:
			physical, buffers[i] = parquet.Types.Boolean, buffer(func(v bool) bool { return v })
		case database.Time:
			logical = schema.NewTimestampLogicalType(true, schema.TimeUnitMicros)
			physical, buffers[i] = parquet.Types.Int64, buffer(time.Time.UnixMicro)
		case database.Date:
			logical = schema.DateLogicalType{}
			physical, buffers[i] = parquet.Types.Int32, buffer(daysSince1970)
		default:
			logical = schema.StringLogicalType{}
			physical, buffers[i] = parquet.Types.ByteArray, buffer(func(v string) parquet.ByteArray { return []byte(v) })
		}
		var err error
		if fields[i], err = schema.NewPrimitiveNodeLogical(c.Name, parquet.Repetitions.Optional, logical, physical, -1, -1); err != nil {
			return nil, nil, err
		}
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
	return buffers, root, err
}

func daysSince1970(date string) int32 {
	t, _ := time.Parse(time.DateOnly, date) // the form that database.Date promises
	return int32(t.Unix() / secondsPerDay)
}

// parquetColumn gathers one column of a row group.
type parquetColumn interface {
	// add appends a value, and reports whether it has the column's type.
	add(value any) bool
	// flush writes the values, and forgets them.
	flush(file.ColumnChunkWriter) error
}

type typedColumn[From, To any] struct {
	convert func(From) To
	values  []To
	defined []int16 // 0 for NULL
}

func buffer[From, To any](convert func(From) To) parquetColumn {
	return &typedColumn[From, To]{convert: convert}
}

func (c *typedColumn[From, To]) add(value any) bool {
	v, ok := value.(From)
	if !ok {
		c.defined = append(c.defined, 0)
		return value == nil
	}
	c.values, c.defined = append(c.values, c.convert(v)), append(c.defined, 1)
	return true
}

func (c *typedColumn[From, To]) flush(chunk file.ColumnChunkWriter) error {
	type batchWriter interface {
		WriteBatch(values []To, defined, repeated []int16) (int64, error)
	}
	_, err := chunk.(batchWriter).WriteBatch(c.values, c.defined, nil)
	c.values, c.defined = c.values[:0], c.defined[:0]
	return errors.Join(err, chunk.Close())
}
