package ingest_test

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/bench"
)

var events = flag.Int("events", 10_000_000, "the size of the benchmarks' Parquet log")

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// writeFleet writes a simulated log with 40 events an asset and 50 assets a
// class, in order of time or of asset.
func writeFleet(b *testing.B, path string, byTime bool) {
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "asset", Type: arrow.BinaryTypes.String, Nullable: true},
		{Name: "class", Type: arrow.BinaryTypes.String, Nullable: true},
		{Name: "time", Type: arrow.FixedWidthTypes.Timestamp_us, Nullable: true},
		{Name: "event", Type: arrow.BinaryTypes.String, Nullable: true},
		{Name: "found", Type: arrow.PrimitiveTypes.Int32, Nullable: true},
		{Name: "cost", Type: arrow.PrimitiveTypes.Float64, Nullable: true},
	}, nil)
	out, err := os.Create(path)
	check(b, err)
	w, err := pqarrow.NewFileWriter(schema, out, parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy)), pqarrow.DefaultWriterProps())
	check(b, err)
	random, builder := rand.New(rand.NewPCG(1, 2)), array.NewRecordBuilder(memory.DefaultAllocator, schema)
	for i := range *events {
		asset, seconds := i/40, i%40*4_000_000+random.IntN(4_000_000)
		if byTime {
			asset, seconds = random.IntN(*events/40), i*16
		}
		kind := ingest.Inspection + ingest.Kind(random.IntN(6)%4)
		builder.Field(0).(*array.StringBuilder).Append(fmt.Sprintf("asset-%07d", asset))
		builder.Field(1).(*array.StringBuilder).Append(fmt.Sprintf("class-%04d", asset/50))
		builder.Field(2).(*array.TimestampBuilder).Append(arrow.Timestamp((1.5e9 + seconds) * 1e6))
		builder.Field(3).(*array.StringBuilder).Append(kind.String())
		builder.Field(4).(*array.Int32Builder).AppendValues([]int32{random.Int32N(3)}, []bool{kind == ingest.Inspection})
		builder.Field(5).(*array.Float64Builder).Append(float64(random.IntN(5000)))
		if (i+1)%(1<<20) == 0 || i+1 == *events {
			check(b, w.Write(builder.NewRecord()))
		}
	}
	check(b, w.Close())
}

func decodeWithArrow(b *testing.B, path string) {
	rows, err := bench.DecodeWithArrow(b.Context(), path)
	if check(b, err); rows != int64(*events) {
		b.Fatalf("Arrow read %d rows", rows)
	}
}

// compare reports the time to read a source over that of a baseline.
func compare(b *testing.B, source ingest.Source, unit string, baseline func()) {
	var bare time.Duration
	for b.Loop() {
		b.StopTimer()
		runtime.GC()
		start := time.Now()
		baseline()
		bare += time.Since(start)
		runtime.GC()
		b.StartTimer()
		if log := mustRead(b, ingest.Options{Sources: []ingest.Source{source}}); log.Used != log.Read {
			b.Fatalf("tally %+v", log.Tally)
		}
	}
	b.ReportMetric(float64(b.Elapsed())/float64(bare), unit)
}

func BenchmarkParquetToHistories(b *testing.B) {
	for _, order := range []string{"time", "asset"} {
		b.Run("by_"+order, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "log.parquet")
			writeFleet(b, path, order == "time")
			compare(b, ingest.Source{Path: path}, "x-arrow", func() { decodeWithArrow(b, path) })
		})
	}
}

func BenchmarkMillionLifetimesFromCSV(b *testing.B) {
	text, random := []byte("time,failed\n"), rand.New(rand.NewPCG(1, 2))
	for range 1_000_000 {
		text = fmt.Appendf(text, "%v,%d\n", 1000*random.ExpFloat64(), random.IntN(2))
	}
	path := filepath.Join(b.TempDir(), "lives.csv")
	check(b, os.WriteFile(path, text, 0o600))
	compare(b, ingest.Source{Path: path, Shape: ingest.ShapeLifetimes}, "x-encoding/csv", func() {
		r := csv.NewReader(bytes.NewReader(text))
		r.ReuseRecord = true
		for _, err := r.Read(); err != io.EOF; _, err = r.Read() {
			check(b, err)
		}
	})
}
