package tabular

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	parquetgo "github.com/parquet-go/parquet-go"
)

// What Arrow v15 has no name for.
const (
	byteStreamSplit parquet.Encoding     = 9
	lz4Raw          compress.Compression = 7
)

// chunkReader reads one column of one row group.
type chunkReader interface {
	// read appends exactly n values as they are stored: integers as Integer,
	// floats as Number, and the rest as Text.
	read(c *Column, n int) error
}

// parquetFile reads with Arrow, and hands the column chunks that Arrow cannot
// decode to parquet-go.
type parquetFile struct {
	*os.File
	arrow  *file.Reader
	second *parquetgo.File // opened when first needed

	group          int // the one being read
	done, inGroup  int64
	line           int64
	chunks         []chunkReader
	interpretation []func(*Column)
}

func openParquet(f *os.File) (decoder, Info, error) {
	info := Info{Format: "parquet"}
	props := parquet.NewReaderProperties(nil)
	props.BufferedStreamEnabled, props.BufferSize = true, 256<<10
	reader, err := file.NewParquetReader(f, file.WithReadProps(props))
	if err != nil {
		return nil, info, fmt.Errorf("it is not a whole Parquet file: %w", err)
	}
	for i := range reader.MetaData().Schema.NumColumns() {
		info.Header = append(info.Header, reader.MetaData().Schema.Column(i).Path())
	}
	return &parquetFile{File: f, arrow: reader, group: -1}, info, nil
}

func (p *parquetFile) fill(b *Batch, columns []int) error {
	for p.done == p.inGroup {
		if p.group++; p.group == p.arrow.NumRowGroups() {
			if p.line != p.arrow.NumRows() {
				return fmt.Errorf("the file is damaged: it holds %d rows and its footer says %d", p.line, p.arrow.NumRows())
			}
			return io.EOF
		}
		if err := p.openGroup(columns); err != nil {
			return err
		}
	}
	n := int(min(p.inGroup-p.done, batchRows))
	for i, column := range columns {
		if column < 0 {
			continue
		}
		if err := p.read(i, column, &b.Columns[i], n); err != nil {
			return fmt.Errorf("column %q cannot be decoded after row %d; write the file again with snappy or zstd and plain or dictionary encoding: %w",
				p.arrow.MetaData().Schema.Column(column).Path(), p.line, err)
		}
		if interpret := p.interpretation[i]; interpret != nil {
			interpret(&b.Columns[i])
		}
	}
	for range n {
		p.line++
		b.Lines = append(b.Lines, p.line)
	}
	p.done += int64(n)
	return nil
}

func (p *parquetFile) openGroup(columns []int) error {
	group := p.arrow.RowGroup(p.group)
	p.done, p.inGroup = 0, group.NumRows()
	p.chunks, p.interpretation = make([]chunkReader, len(columns)), make([]func(*Column), len(columns))
	for i, column := range columns {
		if column < 0 || p.inGroup == 0 {
			continue
		}
		descr := p.arrow.MetaData().Schema.Column(column)
		meta, err := group.MetaData().ColumnChunk(column)
		if err == nil {
			err = checkChunk(meta, descr.MaxRepetitionLevel() > 0, p.inGroup)
		}
		if err != nil {
			return fmt.Errorf("column %q %w", descr.Path(), err)
		}
		p.interpretation[i] = interpreter(descr)
		if allNull(meta) && descr.MaxDefinitionLevel() > 0 {
			p.chunks[i], p.interpretation[i] = nullChunk{}, nil
		} else if meta.Compression() != lz4Raw && !slices.Contains(meta.Encodings(), byteStreamSplit) {
			p.chunks[i] = &arrowChunk{group: group, column: column, descr: descr, keepCodes: p.interpretation[i] == nil}
		}
	}
	return nil
}

func checkChunk(meta *metadata.ColumnChunkMetaData, repeated bool, rows int64) error {
	const remedy = "which cannot be read; write the file again with snappy or zstd"
	switch {
	case repeated:
		return specErrorf("holds lists, not one value a row")
	case meta.Compression() == compress.Codecs.Lz4:
		return fmt.Errorf("is compressed with Hadoop's LZ4, %s", remedy)
	case meta.Compression() == compress.Codecs.Lzo:
		return fmt.Errorf("is compressed with LZO, %s", remedy)
	case meta.TotalUncompressedSize() > maxUnpacked:
		return fmt.Errorf("unpacks to more than the limit of %d GiB in one row group; write smaller row groups", maxUnpacked>>30)
	case meta.NumValues() != rows || rows < 0:
		return fmt.Errorf("is damaged: it has %d values for %d rows", meta.NumValues(), rows)
	}
	return nil
}

// read reads from chunk i, and turns to the second library if Arrow fails.
func (p *parquetFile) read(i, column int, c *Column, n int) (err error) {
	if chunk := p.chunks[i]; chunk != nil {
		err = guarded(chunk, c, n)
		if _, isArrow := chunk.(*arrowChunk); err == nil || !isArrow {
			return err
		}
	}
	if p.chunks[i], err = p.openSecond(column); err != nil {
		return err
	}
	for skip := p.done; skip > 0 && err == nil; skip -= batchRows {
		c.Reset(Text)
		err = guarded(p.chunks[i], c, int(min(skip, batchRows)))
	}
	if c.Reset(Text); err != nil {
		return err
	}
	return guarded(p.chunks[i], c, n)
}

func guarded(chunk chunkReader, c *Column, n int) (err error) {
	defer recoverAs(&err)
	return chunk.read(c, n)
}

// nullChunk stands for a chunk that its statistics show to hold no value. Its
// pages may be empty, which neither library can decompress.
type nullChunk struct{}

func (nullChunk) read(c *Column, n int) error {
	c.Repeat(NewWords(""), n)
	return nil
}

func allNull(meta *metadata.ColumnChunkMetaData) bool {
	defer recoverAs(new(error))
	stats, err := meta.Statistics()
	return err == nil && stats != nil && stats.HasNullCount() && stats.NullCount() == meta.NumValues() && !stats.HasMinMax()
}
