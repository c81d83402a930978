package ingest_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	parquetgo "github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/pgtest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const header = "asset,class,component,time,event,found,cost,downtime"

// anyRows draws rows that need not make sense together.
func anyRows() *rapid.Generator[[]string] {
	pick := func(t *rapid.T, choices string) string {
		return rapid.SampledFrom(strings.Split(choices, " ")).Draw(t, "")
	}
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string {
		return fmt.Sprintf("%s,%s,%s,2021-01-%02d,%s,%s,%s,%s", pick(t, "a b c d"), pick(t, "x x y "), pick(t, "  seal motor"),
			rapid.IntRange(1, 9).Draw(t, ""), pick(t, "failure failure inspection install replacement service retire reading follow_up odd"),
			pick(t, " 0 2"), pick(t, " 10 32"), pick(t, "  1"))
	}), 1, 60)
}

func readRows(t *rapid.T, o ingest.Options, rows []string) *ingest.Log {
	if err := os.WriteFile(filepath.Join(o.Dir, "log.csv"), []byte(header+"\n"+strings.Join(rows, "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	o.AllowEmpty = true
	log, err := ingest.Read(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func TestHistoriesAreWellFormedAndEveryRowIsAccountedFor(t *testing.T) {
	o := setUp(t, "{observed_from: 2021-01-02, as_of: 2021-01-08}", nil)
	testenv.Property(t, func(t *rapid.T) {
		rows := anyRows().Draw(t, "rows")
		log := readRows(t, o, rows)
		refused := map[int64]bool{}
		for _, issue := range log.Issues {
			if issue.Refused {
				refused[issue.Row] = true
			}
		}
		if log.Read != int64(len(rows)) || log.Used < 0 || int64(len(refused)) != log.Rejected {
			t.Fatalf("tally %+v with %d rows named", log.Tally, len(refused))
		}
		for _, c := range log.Cohorts {
			for _, h := range c.Histories {
				inOrder := slices.IsSortedFunc(h.Events, func(a, b ingest.Event) int { return int(a.Time-b.Time)*10 + int(a.Kind) - int(b.Kind) })
				late := slices.ContainsFunc(h.Events, func(e ingest.Event) bool { return e.Time > h.End || e.Kind > ingest.Retire })
				if !inOrder || late || !(day0+1 <= h.Start && h.Start <= h.End && h.End <= day0+7) || math.IsNaN(c.Cost.Find.Mean) {
					t.Fatalf("%s: %+v", c.Name, h)
				}
			}
		}
	})
}

func TestALogOnDiskEqualsTheLogInMemory(t *testing.T) {
	small := setUp(t, "memory_limit: 1KB", nil)
	large := small
	large.MemoryLimit = ""
	testenv.Property(t, func(t *rapid.T) {
		rows := anyRows().Draw(t, "rows")
		if got, want := readRows(t, small, rows), readRows(t, large, rows); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestRowsAfterAsOfCountForNothing(t *testing.T) {
	o := setUp(t, "as_of: 2021-01-05", nil)
	testenv.Property(t, func(t *rapid.T) {
		rows := anyRows().Draw(t, "rows")
		past := slices.DeleteFunc(slices.Clone(rows), func(row string) bool { return strings.Split(row, ",")[3] > o.AsOf })
		if got, want := readRows(t, o, rows).Cohorts, readRows(t, o, past).Cohorts; !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestTheOrderOfRowsDoesNotMatter(t *testing.T) {
	o := setUp(t, "", nil)
	testenv.Property(t, func(t *rapid.T) {
		// Of rows that tie in asset, time and event, the order is the log's.
		rows := anyRows().Draw(t, "rows")
		seen := map[string]bool{}
		rows = slices.DeleteFunc(rows, func(row string) bool {
			f := strings.Split(row, ",")
			defer func() { seen[f[0]+f[3]+f[4]] = true }()
			return seen[f[0]+f[3]+f[4]]
		})
		got, want := readRows(t, o, rapid.Permutation(rows).Draw(t, "order")), readRows(t, o, rows)
		if !reflect.DeepEqual(got.Cohorts, want.Cohorts) || got.Tally != want.Tally {
			t.Fatalf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestASpoolLoadsItsPartsAgainAndLeavesNoFile(t *testing.T) {
	var text strings.Builder
	for i := range 40_000 {
		fmt.Fprintf(&text, "|a%d,c%02d,%d,failure", i%400, i%20, i)
	}
	o := setUp(t, "memory_limit: 1.5MB", files{"log.csv": "asset,class,time,event" + text.String()})
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	spool, err := ingest.Open(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	var cohorts []ingest.Cohort
	for i := range spool.Parts() {
		first, err := spool.Part(t.Context(), i)
		if again, _ := spool.Part(t.Context(), i); err != nil || !reflect.DeepEqual(first, again) {
			t.Fatalf("part %d differs on a second load, or %v", i, err)
		}
		cohorts = append(cohorts, first...)
	}
	o.MemoryLimit = ""
	if spool.Parts() != 3 || spool.Used != 40_000 || !reflect.DeepEqual(cohorts, mustRead(t, o).Cohorts) {
		t.Errorf("%d parts with the tally %+v differ from the log in memory", spool.Parts(), spool.Tally)
	}
	err = spool.Close()
	if left, _ := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("closing left %v, with the error %v", left, err)
	}
}

func TestOneLogReadsAlikeFromEveryFormat(t *testing.T) {
	type order struct {
		Asset int32     `parquet:"asset"`
		Time  time.Time `parquet:"time,timestamp(microsecond)"`
		Event string    `parquet:"event,dict"`
		Found int64     `parquet:"found"`
		Cost  float32   `parquet:"cost"`
	}
	var orders []order
	book, csv, values := excelize.NewFile(), "asset,time,event,found,cost", []string{}
	err := book.SetSheetRow("Sheet1", "A1", &[]string{"asset", "time", "event", "found", "cost"})
	for i := 0; i < 50 && err == nil; i++ {
		r := order{int32(i % 7), time.Unix(1.6e9+int64(i)*100_003, 0).UTC(), ingest.Kind(1 + i%4).String(), int64(i % 3), float32(i) / 10}
		at := r.Time.Format(time.RFC3339)
		orders, csv = append(orders, r), csv+fmt.Sprintf("|%d,%s,%s,%d,%v", r.Asset, at, r.Event, r.Found, r.Cost)
		values = append(values, fmt.Sprintf("(%d, timestamptz '%s', '%s', %d, %v)", r.Asset, at, r.Event, r.Found, r.Cost))
		err = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &[]any{r.Asset, r.Time, r.Event, r.Found, r.Cost})
	}
	o := setUp(t, "", files{"log.csv": csv})
	for _, err := range []error{err, book.SaveAs(filepath.Join(o.Dir, "log.xlsx")), parquetgo.WriteFile(filepath.Join(o.Dir, "log.parquet"), orders)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	want := mustRead(t, o).Cohorts
	for _, format := range []string{"xlsx", "parquet", "postgres"} {
		t.Run(format, func(t *testing.T) {
			if o.Sources[0] = (ingest.Source{Path: "log." + format}); format == "postgres" {
				o.Sources[0] = ingest.Source{Postgres: pgtest.URL(t), Table: "log"}
				pgtest.Exec(t, o.Sources[0].Postgres, "create table log (asset, time, event, found, cost) as values "+strings.Join(values, ","))
			}
			if got := mustRead(t, o).Cohorts; !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v\nwant %+v", got, want)
			}
		})
	}
}

func FuzzRead(f *testing.F) {
	shapes := []string{"events", "assets", "lifetimes", "counts", "gaps", "looks", "wide"}
	for i, text := range []string{
		"asset,time,event,found,grade,cost,meter\na,2021-01-01,install,,,,0\na,03/14/2021,inspection,1,2,\"1,5\",9\n",
		"asset;installed;failed_on;last_seen\na;1990;20210403;44289\n", "time,failed,entry,count\n0,1,,2\n1e3,0,5,1\n",
		"asset,period,failures\na,1,2\na,2,0\n", "gap,failed\n1,1\n2,0\n", "time,inspected,failed\n1,5,2\n", "asset,2001,2002\na,1,2\n",
	} {
		f.Add(text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		config := fmt.Sprintf("{time_unit: %s, sources: [{path: log.csv, shape: %s}]}", []string{"day", "km"}[choice/128], shapes[int(choice)%len(shapes)])
		log, err := ingest.Read(t.Context(), setUp(t, config, files{"log.csv": text}))
		if err != nil {
			if strings.Contains(err.Error(), "runtime error") {
				t.Fatal(err)
			}
			return
		}
		for _, c := range log.Cohorts {
			for _, h := range c.Histories {
				if span := h.End - h.Start; !(span >= 0) || math.IsInf(span, 0) {
					t.Fatalf("%+v", h)
				}
			}
			for _, l := range c.Lifetimes {
				if !(0 <= l.Entry && l.Entry <= l.Lower && l.Lower <= l.Upper && l.Count > 0) {
					t.Fatalf("%+v", l)
				}
			}
		}
	})
}
