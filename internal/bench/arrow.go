// Package bench measures pitstop beside R and other baselines, on the same data in
// the same run. Its tests print ratios, and fail only where the answers disagree:
//
//	go test ./internal/bench -long -v -timeout 60m
package bench

import (
	"context"
	"runtime"

	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

// DecodeWithArrow decodes every column of a Parquet file on one core, and does
// nothing with them but count the rows.
func DecodeWithArrow(ctx context.Context, path string) (rows int64, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	f, err := file.OpenParquetFile(path, false)
	if err != nil {
		return 0, err
	}
	defer f.Close()
	reader, err := pqarrow.NewFileReader(f, pqarrow.ArrowReadProperties{BatchSize: 1 << 16}, memory.DefaultAllocator)
	if err != nil {
		return 0, err
	}
	records, err := reader.GetRecordReader(ctx, nil, nil)
	if err != nil {
		return 0, err
	}
	for records.Next() {
		rows += records.Record().NumRows()
	}
	return rows, nil
}
