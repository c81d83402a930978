package tabular

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const clean = "asset,time,note\nKühler,1,a\nP-2,2,\nP-3,3,c\n"

func encoded(t *testing.T, e encoding.Encoding) string {
	text, err := e.NewEncoder().String(clean)
	testenv.Must(t, err)
	return text
}

func gzipped(t *testing.T, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write([]byte(text))
	testenv.Must(t, err, w.Close())
	return out.String()
}

func TestEveryWayToSaveATableReadsAlike(t *testing.T) {
	want := mustLoad(t, save(t, "clean.csv", clean))
	for name, text := range map[string]string{
		"semicolons":       strings.ReplaceAll(clean, ",", ";"),
		"tabs":             strings.ReplaceAll(clean, ",", "\t"),
		"bars":             strings.ReplaceAll(clean, ",", "|"),
		"a sep line":       "sep=:\n" + strings.ReplaceAll(clean, ",", ":"),
		"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"no last newline":  strings.TrimSpace(clean),
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"unmarked UTF-16":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":     encoded(t, charmap.Windows1252),
		"gzip":             gzipped(t, clean),
		"spaces":           strings.ReplaceAll(clean, ",", " , "),
		"quotes":           `"` + strings.NewReplacer(",", `", "`, "\n", "\"\n\"").Replace(strings.TrimSpace(clean)) + `"`,
		"titles and total": "Work orders, 2021\n\n,,\n" + clean + "\nTotal,6,\n",
		"repeated header":  strings.Replace(clean, "P-3", "asset,time,note\nP-3", 1),
		"ended rows":       "asset,time,note\nKühler,1,a,\nP-2,2,,\nP-3,3,c,\n",
	} {
		got := mustLoad(t, save(t, "log.csv", text))
		if !slices.Equal(got.Header, want.Header) || !reflect.DeepEqual(got.rows, want.rows) || got.faults != nil {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestABrokenRowCostsOnlyItself(t *testing.T) {
	for name, row := range map[string]string{
		"a bare comma": "P-9,9,won,t", "a comma that shifts an empty field": "P,9,9,", "a lost field": "P-9,x", "an open quote": `P-9,9,"6 inch`,
	} {
		got := mustLoad(t, save(t, "log.csv", "asset,time,note\nP-1,1,\"two\nlines\"\n"+row+"\nP-2,2,pipe 6\"\nP-3,3,\"x\"\n"))
		if !slices.Equal(got.lines, []int64{2, 5, 6}) || len(got.faults) != 1 || got.faults[0].Line != 4 {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestTextReadsWhatEncodingCSVWrites(t *testing.T) {
	spec := save(t, "log.csv", "")
	testenv.Property(t, func(rt *rapid.T) {
		field := rapid.StringMatching(`x[a;"é \n]{0,6}x|x,x`)
		rows := rapid.SliceOfN(rapid.SliceOfN(field, 5, 5), 1, 8).Draw(rt, "rows")
		var text bytes.Buffer
		testenv.Must(t, csv.NewWriter(&text).WriteAll(append([][]string{{"a", "b", "c", "d", "e"}}, rows...)))
		spec = save(t, "log.csv", text.String())
		spec.Separator = ","
		if got := mustLoad(t, spec); !reflect.DeepEqual(got.rows, rows) {
			rt.Fatalf("got %+v", got)
		}
	})
}

func TestQuotedRowsAcrossBuffers(t *testing.T) {
	got := mustLoad(t, save(t, "log.csv", "a,b\r\n"+strings.Repeat("\"x\"\"\r\ny\",12345\r\n", 40_000)))
	if len(slices.CompactFunc(got.rows, slices.Equal)) != 1 || len(got.lines) != 40_000 || got.lines[39_999] != 80_000 {
		t.Errorf("%d rows, with the faults %v", len(got.lines), got.faults)
	}
}

func TestLimitsAndDamage(t *testing.T) {
	long := gzipped(t, clean+strings.Repeat("P-4,4,d\n", 50_000))
	for want, text := range map[string]string{
		"longer than the limit": clean + strings.Repeat("x", 3*maxRecord),
		"columns":               strings.Repeat("x,", maxColumns+5),
		"blank rows":            clean + strings.Repeat("\n", maxBlanks+2),
		"unexpected EOF":        long[:len(long)-20],
		"set encoding":          clean + "\xcd\xe0\xf1\xee\xf1,4,d\n",
		"binary data":           strings.Repeat("\x7fELF\x00\x00\x00\x01", 100),
		"save it as .xlsx":      "\xd0\xcf\x11\xe0",
		"not an xlsx":           "PK\x03\x04",
		"not a whole Parquet":   "PAR1",
	} {
		if _, err := load(t, save(t, "log", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestUnpackingIsBounded(t *testing.T) {
	if _, err := new(bytes.Buffer).ReadFrom(&bounded{strings.NewReader(clean), 10}); err == nil {
		t.Error("no error")
	}
}
