package tabular

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	parquetgo "github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func sample(t *testing.T, name string) Spec {
	return Spec{Path: testenv.Data(t, "parquet-testing", name)}
}

func series(n int, value func(i int) string) (values []string) {
	for i := range n {
		values = append(values, value(i))
	}
	return values
}

func TestApacheSamplesDecodeToTheirValues(t *testing.T) {
	counting := func(i int) string { return strconv.Itoa(i + 1) }
	cases := []struct {
		file, column string
		want         []string
	}{
		{"alltypes_dictionary", "timestamp_col", []string{"2009-01-01T00:00:00Z", "2009-01-01T00:01:00Z"}},
		{"alltypes_dictionary", "date_string_col", []string{"01/01/09", "01/01/09"}},
		{"alltypes_plain", "id", strings.Fields("4 5 6 7 2 3 0 1")},
		{"alltypes_plain", "bool_col", slices.Repeat([]string{"true", "false"}, 4)},
		{"alltypes_plain", "float_col", slices.Repeat([]string{"0", "1.1"}, 4)},
		{"alltypes_plain.snappy", "double_col", []string{"0", "10.1"}},
		{"byte_array_decimal", "value", series(24, counting)},
		{"fixed_length_decimal", "value", series(24, counting)},
		{"int32_decimal", "value", series(24, counting)},
		{"concatenated_gzip_members", "long_col", series(513, counting)},
		{"datapage_v2.snappy", "a", []string{"abc", "abc", "abc", "", "abc"}},
		{"datapage_v2.snappy", "b", series(5, counting)},
		{"datapage_v2.snappy", "d", strings.Fields("true true true false true")},
		{"datapage_v2_empty_datapage.snappy", "value", []string{""}},
		{"page_v2_empty_compressed", "integer_column", make([]string, 10)},
		{"delta_length_byte_array", "FRUIT", series(1000, func(i int) string { return fmt.Sprint("apple_banana_mango", i*i) })},
		{"lz4_raw_compressed", "c1", strings.Fields("abc def abc def")},
		{"lz4_raw_compressed", "v11", strings.Fields("42 7.7 42.125 7.7")},
		{"int96_from_spark", "a", []string{
			"2024-01-01T20:34:56.123456Z", "2024-01-01T01:00:00Z", "9999-12-31T03:00:00Z", "2024-12-30T23:00:00Z", "",
			time.UnixMicro(9089380393200000000).UTC().Format(time.RFC3339),
		}},
	}
	for _, c := range cases {
		t.Run(c.file+"/"+c.column, func(t *testing.T) {
			if got := mustLoad(t, sample(t, c.file+".parquet"), c.column).column(0); !slices.Equal(got, c.want) {
				t.Errorf("got %.200q, want %.200q", got, c.want)
			}
		})
	}
}

func TestApacheDeltaSamplesEqualTheirCSV(t *testing.T) {
	for _, name := range []string{"delta_binary_packed", "delta_encoding_optional_column"} {
		spec := sample(t, name+"_expect.csv")
		spec.HeaderRow = 1
		got, want := mustLoad(t, sample(t, name+".parquet")), mustLoad(t, spec)
		if len(want.rows) < 100 || !reflect.DeepEqual(got.rows, want.rows) {
			t.Errorf("%s differs from its CSV", name)
		}
	}
}

func TestApacheNullPages(t *testing.T) {
	var values []int
	for _, text := range mustLoad(t, sample(t, "int32_with_null_pages.parquet")).column(0) {
		if x, err := strconv.Atoi(text); err == nil {
			values = append(values, x)
		}
	}
	if len(values) != 725 || slices.Min(values) != -2136906554 || slices.Max(values) != 2145722375 {
		t.Errorf("%d values from %d to %d", len(values), slices.Min(values), slices.Max(values))
	}
}

func TestApacheByteStreamSplit(t *testing.T) {
	pairs := mustLoad(t, sample(t, "byte_stream_split_extended.gzip.parquet"))
	for j := 0; j < 14; j += 2 {
		if plain := pairs.column(j); len(plain) != 200 || !slices.Equal(plain, pairs.column(j+1)) {
			t.Errorf("%s differs from %s", pairs.Header[j+1], pairs.Header[j])
		}
	}
	// The floats are NumPy's standard normals from seed 0.
	normal := mustLoad(t, sample(t, "byte_stream_split.zstd.parquet"))
	if len(normal.rows) != 300 || normal.rows[0][0] != "1.7640524" || normal.rows[1][0] != "0.4001572" {
		t.Errorf("%d rows, starting %v", len(normal.rows), normal.rows[:2])
	}
}

func TestWhatCannotBeReadIsRefusedByName(t *testing.T) {
	for file, want := range map[string]string{"hadoop_lz4_compressed": "LZ4", "datapage_v2.snappy": "holds lists"} {
		if _, err := load(t, sample(t, file+".parquet")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", file, err, want)
		}
	}
}

type everyType struct {
	Coded    *string   `parquet:"coded,dict,optional"`
	Plain    *string   `parquet:"plain,plain,optional"`
	Lengths  string    `parquet:"lengths"`
	Prefixed string    `parquet:"prefixed,delta,optional"`
	Delta    int64     `parquet:"delta,delta"`
	Small    *int32    `parquet:"small,dict,optional"`
	Split    float64   `parquet:"split,split"`
	Flag     *bool     `parquet:"flag,optional"`
	Millis   time.Time `parquet:"millis,timestamp(millisecond)"`
	Nanos    time.Time `parquet:"nanos,timestamp(nanosecond:local)"`
	Day      int32     `parquet:"day,date"`
	Price    int64     `parquet:"price,decimal(2:12)"`
	Big      uint64    `parquet:"big"`
}

// everyTypeRows returns rows, and the text that each should be read as.
func everyTypeRows(n int) (rows []everyType, want [][]string) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		word, small, flag := fmt.Sprint("pump-", random.IntN(5000)), random.Int32N(300)-7, random.IntN(2) == 0
		at := time.Unix(1.6e9+random.Int64N(1e7)*2+1, 0).UTC()
		r := everyType{
			Lengths: word, Delta: random.Int64N(1 << (1 + i/100%50)), Split: float64(i) / 8, Millis: at, Nanos: at,
			Day: int32(i - 500), Price: int64(i) - 50, Big: 1<<63 + uint64(i),
		}
		text := []string{
			"", "", word, "", fmt.Sprint(r.Delta), "", fmt.Sprint(r.Split), "", at.Format(time.RFC3339), at.Format("2006-01-02T15:04:05"),
			time.Unix(int64(r.Day)*86400, 0).UTC().Format(time.DateOnly), fmt.Sprint(float64(r.Price) / 100), fmt.Sprint(r.Big),
		}
		if random.IntN(5) > 0 && i/1000 != 3 {
			r.Coded, r.Plain, r.Prefixed, r.Small, r.Flag = &word, &word, word, &small, &flag
			text[0], text[1], text[3], text[5], text[7] = word, word, word, fmt.Sprint(small), fmt.Sprint(flag)
		}
		rows, want = append(rows, r), append(want, text)
	}
	return rows, want
}

func TestParquetOfEveryTypeOverManyPages(t *testing.T) {
	rows, want := everyTypeRows(20_000)
	for i, codec := range []compress.Codec{&parquetgo.Snappy, &parquetgo.Zstd, &parquetgo.Lz4Raw, &parquetgo.Uncompressed} {
		path := filepath.Join(t.TempDir(), "log.parquet")
		err := parquetgo.WriteFile(path, rows, parquetgo.Compression(codec), parquetgo.DataPageVersion(1+i%2),
			parquetgo.PageBufferSize(3000<<i), parquetgo.MaxRowsPerRowGroup(19_000), parquetgo.DictionaryMaxBytes(int64(30_000*(i+1))))
		if err != nil {
			t.Fatal(err)
		}
		got := mustLoad(t, Spec{Path: path})
		if len(got.rows) != len(want) {
			t.Fatalf("%v: %d rows", codec, len(got.rows))
		}
		for k := range want {
			if !slices.Equal(got.rows[k], want[k]) {
				t.Fatalf("%v: row %d is %q, want %q", codec, k, got.rows[k], want[k])
			}
		}
	}
}

func TestDamagedParquetIsNeverAShortRead(t *testing.T) {
	rows, _ := everyTypeRows(200)
	var file bytes.Buffer
	if err := parquetgo.Write(&file, rows, parquetgo.Compression(&parquetgo.Snappy)); err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(3, 4))
	spec := save(t, "log.parquet", file.String()[:file.Len()/2])
	if _, err := load(t, spec); err == nil {
		t.Error("half a file was read")
	}
	for range 100 {
		damaged := bytes.Clone(file.Bytes())
		clear(damaged[4+random.IntN(len(damaged)-40):][:16])
		if err := os.WriteFile(spec.Path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := load(t, spec); err == nil && len(got.rows) != len(rows) {
			t.Fatalf("read %d of %d rows without an error", len(got.rows), len(rows))
		}
	}
}
