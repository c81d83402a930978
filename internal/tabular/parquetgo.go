package tabular

import (
	"errors"
	"io"

	parquetgo "github.com/parquet-go/parquet-go"
)

// secondChunk reads a column chunk with parquet-go, which is slower than Arrow
// and knows more encodings.
type secondChunk struct {
	kind   parquetgo.Kind
	pages  parquetgo.Pages
	page   parquetgo.ValueReader
	values []parquetgo.Value
}

func (p *parquetFile) openSecond(column int) (chunkReader, error) {
	if p.second == nil {
		stat, err := p.Stat()
		if err != nil {
			return nil, err
		}
		if p.second, err = parquetgo.OpenFile(p.File, stat.Size(), parquetgo.SkipPageIndex(true), parquetgo.SkipBloomFilters(true)); err != nil {
			return nil, err
		}
	}
	chunk := p.second.RowGroups()[p.group].ColumnChunks()[column]
	return &secondChunk{kind: chunk.Type().Kind(), pages: chunk.Pages(), values: make([]parquetgo.Value, 1024)}, nil
}

func (s *secondChunk) read(c *Column, n int) error {
	for n > 0 {
		if s.page == nil {
			page, err := s.pages.ReadPage()
			if errors.Is(err, io.EOF) {
				return errShort
			} else if err != nil {
				return err
			}
			s.page = page.Values()
		}
		got, err := s.page.ReadValues(s.values[:min(n, len(s.values))])
		if errors.Is(err, io.EOF) || err == nil && got == 0 {
			s.page = nil
		} else if err != nil {
			return err
		}
		for _, v := range s.values[:got] {
			s.add(c, v)
		}
		n -= got
	}
	return nil
}

func (s *secondChunk) add(c *Column, v parquetgo.Value) {
	switch null := v.IsNull(); s.kind {
	case parquetgo.Boolean:
		c.addBool(v.Boolean(), null)
	case parquetgo.Int32:
		c.addInteger(int64(v.Int32()), null)
	case parquetgo.Int64:
		c.addInteger(v.Int64(), null)
	case parquetgo.Float:
		c.addFloat(widen(v.Float()), null)
	case parquetgo.Double:
		c.addFloat(v.Double(), null)
	default:
		c.addBytes(v.ByteArray(), null)
	}
}
