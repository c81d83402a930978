package ingest_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
)

func TestSpellingsOfTime(t *testing.T) {
	want := lines("all a 92..114: failure@92 failure@114")
	spelled := func(name, config, first, second, issues string) scenario {
		return scenario{name: name, config: config, want: want, issues: issues,
			log: fmt.Sprintf("asset;event;time|a;failure;%s|a;failure;%s", first, second)}
	}
	const twoColumns = "sources: [{path: log.csv, columns: {time: [day, at]}, set: {event: failure}}]"
	clocks := func(name, midnight, morning, evening string) scenario {
		return scenario{name: name, config: twoColumns, want: lines("all a 92..92.75: failure@92 failure@92.25 failure@92.75"),
			log: fmt.Sprintf("asset,day,at|a,2021-04-03,%s|a,2021-04-03,%s|a,2021-04-03,%s", midnight, morning, evening)}
	}
	runScenarios(t, []scenario{
		spelled("day first", "", "03/04/2021", "25/04/2021", ""),
		spelled("month first", "", "4/3/21 12:00 AM", "4/25/21", ""),
		spelled("months by name", "", "03-APR-21", "Sunday, April 25th, 2021", ""),
		spelled("a stated order", "sources: [{path: log.csv, date_format: YY.MM.DD}]", "21.04.03", "21.04.25", ""),
		spelled("zones", "", "2021-04-03T02:00:00+02:00", "2021/04/24 19:00:00-05", ""),
		spelled("compact", "", "20210403", "20210425", ""),
		spelled("spreadsheet serials", "", "44289", "44311,0", "date_format@0"),
		spelled("seconds from 1970", "", "1617408000", "1619308800", "date_format@0"),
		{
			name:   "SAP's date and time in two columns",
			config: "sources: [{path: log.csv, columns: {time: [AUSVN, AUZTV]}, set: {event: failure}}]",
			log:    "asset,AUSVN,AUZTV|a,20210403,060000|a,20210404,18:00:00|a,00000000,000000|a,20210405,250000",
			want:   lines("all a 92.25..93.75: failure@92.25 failure@93.75"),
			issues: "missing_time@4 bad_time@5",
		},
		clocks("hours", "0", "6", "18"),
		clocks("hours and minutes", "0", "600", "1800"),
		clocks("hours and minutes as floats", "0.0", "600.0", "1800.0"),
		clocks("hours, minutes and seconds", "0", "60000", "180000"),
		{
			name: "minutes past midnight", config: twoColumns, log: "asset,day,at|a,2021-04-03,1424|a,2021-04-03,180000",
			want: lines("all a 92.01..92.75: failure@92.01 failure@92.75"),
		},
		{
			name: "one file settles the order for another", config: "sources: [{path: '*.csv'}]",
			log: "asset,event,time|a,failure,03/04/2021", others: files{"more.csv": "asset,event,time|a,failure,25/04/2021"}, want: want,
		},
		spelled("as_of as compact as the log", "as_of: 20210425", "20210403", "20210425", ""),
		spelled("eight digits in a stated order", "sources: [{path: log.csv, date_format: dmy}]", "3042021", "25042021", ""),
		{
			name: "years that are not read as years are noted", config: "sources: [{path: log.csv, shape: assets}]",
			log: "asset,installed|a,1990", want: lines("all a 1990..1990: install@1990"), issues: "date_format@0",
		},
		{
			name: "a meter may look like a packed date", config: "{time_unit: hour, sources: [{path: log.csv, new_at: 0}]}",
			log: "asset,event,time|a,failure,110403", want: lines("all a 0..110403: install@0 failure@110403"),
		},
		{
			name: "a mistyped year in a small fleet", log: "asset,event,time|a,install,2021-01-01|a,failure,2021-01-03|b,failure,2121-01-01",
			want: lines("all a 0..36524: install@0 failure@2", "all b 36524..36524: failure@36524"), issues: "late_row@4",
		},
		{
			name: "hours in the range of serial dates stay hours", config: "{time_unit: hour, sources: [{path: log.csv, new_at: 0}]}",
			log: "asset,event,time|a,failure,44289", want: lines("all a 0..44289: install@0 failure@44289"),
		},
	})
}

func TestAColumnIsSettledByItsLastRow(t *testing.T) {
	text := "asset;time;event;cost|" + strings.Repeat("a;03/04/2021;failure;1.000|", 40_000) + "a;04/25/2021;failure;1.000,00"
	c := mustRead(t, setUp(t, "", files{"log.csv": text})).Cohorts[0]
	if first := c.Histories[0].Events[0].Time - day0; first != 62 || c.Cost.Failure.Mean != 1000 {
		t.Errorf("the first failure is on day %v, and costs %v", first, c.Cost.Failure.Mean)
	}
}

func TestSpellingsOfCost(t *testing.T) {
	for costs, want := range map[string]float64{
		"1.234,50;€ 80;(20,00);1.000": 2294.5,
		"1,234.50;$80;(20.00);1,000":  2294.5,
		"1 234,50 EUR;80;20,00-;1000": 2294.5,
	} {
		text := "asset\ttime\tevent\tcost"
		for cost := range strings.SplitSeq(costs, ";") {
			text += "|a\t1\tfailure\t" + cost
		}
		if got := mustRead(t, setUp(t, "", files{"log.csv": text})).Cohorts[0].Cost.Failure; got.Mean*4 != want || got.N != 4 {
			t.Errorf("%s: %+v", costs, got)
		}
	}
}

func TestRulesAndRefusals(t *testing.T) {
	runScenarios(t, []scenario{{
		name: "columns, values, set and where",
		config: `sources: [{path: log.csv, new_at: 0, columns: {asset: [site, tag], event: type}, set: {class: pump},
                  values: {event: {failure: PM01, inspection: [7], ignore: [PM05]}, found: {1: fault, 0: ok}},
                  where: {STATUS: DONE}, where_not: {tag: [spare, ""]}}]`,
		log: "site,tag,time,type,found,status|n,1,1,pm01,,done|n,1,2,7.0,FAULT,DONE|n,1,bad,PM05,,DONE|n,1,4,PM01,,OPEN|" +
			"n,spare,5,PM01,,DONE|n,,5,PM01,,DONE",
		want: lines("pump n/1 0..2: install@0 failure@1 inspection@2/found1"), ignored: 4,
	}, {
		name:   "a value under neither where nor where_not is refused",
		config: "sources: [{path: log.csv, new_at: 0, where: {STATUS: [DONE, '']}, where_not: {status: CAN, tag: spare}}]",
		log:    "asset,time,event,status,tag|a,1,failure,done,|a,2,failure,CAN,|a,3,failure,VOID,|a,4,failure,,|a,5,failure,VOID,spare",
		want:   lines("all a 0..4: install@0 failure@1 failure@4"), issues: "unlisted_value@4", ignored: 2,
	}, {
		name: "each bad row is refused once, by its line",
		log: "asset,time,event,found,cost,text|a,2021-01-01,install,,,|a,2021-01-02,failure,,,won,t swing|,2021-01-03,failure,,,|" +
			"a,2021-02-30,failure,,x,|a,2021-01-04,PM09,,,|a,2021-01-05,inspection,-1,,|a,2021-01-06,failure,,12x,|Total,,,,12,",
		want:    lines("all a 0..5: install@0 failure@5"),
		issues:  "unmapped_word@0 skipped_rows@0 malformed_row@3 missing_asset@4 bad_time@5 unknown_event@6 bad_count@7 bad_cost@8",
		ignored: 1,
	}, {
		name: "an asset may be called Total", config: "sources: [{path: log.csv, new_at: 0, group_by: [class, site]}]",
		log:  "asset,class,site,time,event,found,cost,grade|Total,pump,n,1,failure,,,",
		want: lines("pump n Total 0..1: install@0 failure@1"),
	}, {
		name: "folders named key=value are columns", config: "sources: [{path: logs, new_at: 0}]",
		others: files{
			"logs/class=a%20b/1.csv": "asset,time,event|x,1,failure", "logs/class=c/1.csv": "time,event,asset,grade|2,inspection,y,3",
			"logs/_SUCCESS": "", "logs/.hidden.csv": "junk",
		},
		want: lines("a b x 0..1: install@0 failure@1", "c y 0..2: install@0 inspection@2/grade3"),
	}})
}

func TestWrongOptionsSayWhatToSet(t *testing.T) {
	const log = "asset,time,event|a,2021-01-01,failure"
	for _, c := range []struct{ config, log, want string }{
		{"", "asset,time,event|a,03/04/2021,failure|a,05/04/2021,failure", `column "time", such as "03/04/2021", reads more than one way; set date_format`},
		{"", "asset,time,event|a,21-04-03,failure|a,21-04-25,failure", "set date_format"},
		{"", "asset;time;event;cost|a;1;failure;1,234", "set decimal"},
		{"", "asset,when,event|a,1,failure", "columns: {time: NAME}"},
		{"", "asset,time,time,event|a,1,1,x", "columns 2 and 3 are both called"},
		{"sources: [{path: log.csv, columns: {time: tme}}]", log, `the nearest is "time"`},
		{"sources: [{path: log.csv, values: {event: {fail: x}}}]", log, `"fail" is not an event`},
		{"sources: [{path: log.csv, columns: {lower: x}}]", log, "the shape events has no column lower"},
		{"sources: [{path: log.csv, patterns: {event: [{match: '(', value: failure}]}}]", log, "patterns: event"},
		{"sources: [{path: log.csv, grades: {bands: [1, 3, 2]}}]", log, "bands must run"},
		{"sources: [{path: log.csv, grades: {best: 1, worst: 500}}]", log, "more than 100"},
		{"sources: [{path: log.csv, shape: lifetimes}]", "time,status|5,0", `a column "status"`},
		{"sources: [{path: log.csv, shape: lifetimes}]", "time,failed|5,F", "failed or false"},
		{"sources: [{path: log.csv, table: t}]", log, "go with postgres"},
		{"sources: [{path: 'postgres://u:hunter2@h/d'}]", log, "u:xxxxx@h"},
		{"sources: [{path: log.csv, encoding: klingon}]", log, "encoding"},
		{"sources: [{path: log.csv, new_at: 0}]", "asset,time,event|a,20210403,failure", "one kind of time"},
		{"sources: [{path: log.csv, new_at: 0}]", "asset,time,event|a,44289,failure", "one kind of time"},
		{"", "asset,time,event|a,03042020,install|a,25042021,failure", "look like dates"},
		{"", "asset,time,event|a,201231,install|a,210403,failure", "look like dates"},
		{"sources: [{path: log.csv, shape: counts}]", "period,failures|202012,4|202101,2", "look like dates"},
		{"sources: [{path: log.csv, shape: wide}]", "asset,03/04/2020,2021-05-01|a,1,2", "set date_format"},
		{"sources: [{path: log.csv, where_not: {event: }}]", log, "lists no value"},
		{"sources: [{path: log.csv, set: {event: fail}}]", log, `"fail" is not an event`},
		{"as_of: 100", log, "one kind of time"},
		{"as_of: 03/04/2021", log, "as_of must be"},
		{"observed_from: 2022-01-01", log, "observed_from must be before"},
		{"time_unit: km", log, "no meter column"},
		{"memory_limit: lots", log, "memory_limit"},
	} {
		_, err := ingest.Read(t.Context(), setUp(t, c.config, files{"log.csv": c.log}))
		if !errors.Is(err, ingest.ErrOptions) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s: error %v, want ErrOptions and %q", c.config, c.log, err, c.want)
		}
	}
}

func TestOptionsGivenInGoAreChecked(t *testing.T) {
	for want, spoil := range map[string]func(*ingest.Options){
		"age_by":       func(o *ingest.Options) { o.AgeBy = "Meter" },
		"unregistered": func(o *ingest.Options) { o.Unregistered = "drop" },
		"max_rejected": func(o *ingest.Options) { o.MaxRejected = new(5.0) },
		"retire_after": func(o *ingest.Options) { o.RetireAfter = math.NaN() },
		"units":        func(o *ingest.Options) { o.Sources[0].Shape, o.Sources[0].Units = ingest.ShapeLooks, -3 },
		"one cut":      func(o *ingest.Options) { o.Sources[0].Grades.Bands = []float64{} },
		"be numbers":   func(o *ingest.Options) { o.Sources[0].Grades.Bands = []float64{math.NaN()} },
	} {
		o := setUp(t, "", files{"log.csv": "asset,time,event,grade,failures|a,1,inspection,2,1"})
		spoil(&o)
		if _, err := ingest.Read(t.Context(), o); !errors.Is(err, ingest.ErrOptions) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want ErrOptions and %q", err, want)
		}
	}
}

func TestTooManyRefusalsFailWithTheAccount(t *testing.T) {
	text := "asset,time,event|" + strings.Repeat("a,1,failure|", 18_000) + strings.Repeat("a,1,PM09|", 1500)
	log, err := ingest.Read(t.Context(), setUp(t, "max_rejected: 0.05", files{"log.csv": text}))
	if err == nil || errors.Is(err, ingest.ErrOptions) || !strings.Contains(err.Error(), `log.csv row 18002, column event, value "PM09"`) {
		t.Fatalf("error %v", err)
	}
	if want := (ingest.Tally{Read: 19_500, Used: 18_000, Rejected: 1500}); log.Tally != want || log.Sources[0].Tally != want || log.Cohorts != nil {
		t.Errorf("tally %+v", log.Tally)
	}
	first, last := log.Issues[0], log.Issues[len(log.Issues)-1]
	if len(log.Issues) > 1010 || !strings.HasPrefix(first.Message, `1500 rows have the event "PM09"`) ||
		!strings.HasPrefix(last.Message, "500 more") || last.Count != 500 {
		t.Errorf("%d issues, from %+v to %+v", len(log.Issues), first, last)
	}
}

func TestRowsLeftOutDoNotHideRefusals(t *testing.T) {
	const config = "{max_rejected: 0.05, sources: [{path: log.csv, where: {site: north}, values: {event: {ignore: PM05}}}]}"
	for _, other := range []string{"a,1,failure,south|", "a,1,PM05,north|"} {
		text := "asset,time,event,site|" + strings.Repeat(other, 1000) + strings.Repeat("a,1,failure,north|", 20)
		_, err := ingest.Read(t.Context(), setUp(t, config, files{"log.csv": text + strings.Repeat("a,1,PM09,north|", 10)}))
		if err == nil || !strings.Contains(err.Error(), "10 of the 30 selected rows") {
			t.Errorf("error %v", err)
		}
		mustRead(t, setUp(t, config, files{"log.csv": text + strings.Repeat("a,1,failure,so,uth|", 10)}))
	}
}

func TestAFailureOutlivesItsCostAndDowntime(t *testing.T) {
	log := mustRead(t, setUp(t, "", files{"log.csv": "asset,time,event,cost,downtime|a,1,failure,80,2|a,2,failure,TBC,-3|a,3,failure,1e999,ages|a,4,failure,40,4"}))
	c := log.Cohorts[0]
	if log.Used != 4 || c.Cost.Failure != (ingest.Average{Mean: 60, N: 2}) || c.Downtime.Failure != (ingest.Average{Mean: 3, N: 2}) {
		t.Errorf("%d rows used, with costs %+v and downtimes %+v", log.Used, c.Cost.Failure, c.Downtime.Failure)
	}
}

func TestOneRefusalDoesNotFailASmallTable(t *testing.T) {
	mustRead(t, setUp(t, "{max_rejected: 0.05, sources: [{path: log.csv, shape: lifetimes}]}", files{"log.csv": "time|-4|20|45"}))
}

func TestALargeRegisterDoesNotHideARefusedLog(t *testing.T) {
	register := "asset"
	for i := range 100 {
		register += fmt.Sprintf("|%03d", i)
	}
	o := setUp(t, "{max_rejected: 0.05, "+withRegister+"}", files{"assets.csv": register, "log.csv": "asset,time,event|1,1,failure|2,2,failure"})
	if _, err := ingest.Read(t.Context(), o); err == nil || !strings.Contains(err.Error(), "unregistered_asset") {
		t.Errorf("error %v", err)
	}
}

func TestEmptySources(t *testing.T) {
	for _, text := range []string{"", "asset,time,event|"} {
		o := setUp(t, "", files{"log.csv": text})
		if _, err := ingest.Read(t.Context(), o); err == nil || errors.Is(err, ingest.ErrOptions) || !strings.Contains(err.Error(), "empty") {
			t.Errorf("%q: error %v", text, err)
		}
		o.AllowEmpty = true
		if log := mustRead(t, o); len(log.Cohorts) > 0 {
			t.Errorf("%q: cohorts %v", text, log.Cohorts)
		}
	}
}

func TestAFilterThatKeepsNothingIsAnError(t *testing.T) {
	o := setUp(t, "sources: [{path: assets.csv, shape: assets}, {path: log.csv, where: {status: DONEE}}]",
		files{"assets.csv": "asset,installed|a,2021-01-01", "log.csv": "asset,time,event,status|a,2021-02-01,failure,DONE"})
	if _, err := ingest.Read(t.Context(), o); err == nil || !strings.Contains(err.Error(), "leave none of its 1 rows") {
		t.Errorf("error %v", err)
	}
}

func TestFreeTextAsAClassIsRefused(t *testing.T) {
	text := []byte("time,class")
	for i := range 100_001 {
		text = fmt.Appendf(text, "|1,c%d", i)
	}
	o := setUp(t, "sources: [{path: log.csv, shape: lifetimes}]", files{"log.csv": string(text)})
	if _, err := ingest.Read(t.Context(), o); !errors.Is(err, ingest.ErrOptions) || !strings.Contains(err.Error(), "100000 cohorts") {
		t.Errorf("error %v", err)
	}
}

func TestReadingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ingest.Read(ctx, setUp(t, "", files{"log.csv": "asset,time,event|a,1,failure"})); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
