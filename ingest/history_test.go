package ingest_test

import (
	"slices"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

const withRegister = "sources: [{path: assets.csv, shape: assets}, {path: log.csv}]"

func TestWindowsAndAges(t *testing.T) {
	runScenarios(t, []scenario{{
		name: "rows at one instant apply in the order of their kinds",
		log:  "Asset, TIME ,Event|a,5,RETIRE|a,5,Replacement|a,5,service|a,5, failure|a,5,inspection|a,0,install",
		want: lines("all a 0..5: install@0 inspection@5 failure@5 service@5 replacement@5 retire@5"),
	}, {
		name: "with dates every asset is watched to the last time",
		log:  "asset,time,event|b,2021-01-11,failure|a,2021-01-01,install|b,2021-01-21,failure",
		want: lines("all a 0..20: install@0", "all b 10..20: failure@10 failure@20"),
	}, {
		name:   "an install before observed_from is kept for its age",
		config: "{observed_from: 2021-01-11, as_of: 2021-01-31}",
		log: "asset,time,event|a,2021-01-01,install|a,2021-01-05,replacement|b,2021-01-21,failure|" +
			"gone,2021-01-02,retire|late,2021-02-01,install|a,2021-01-31T00:00:01,nonsense",
		want:    lines("all a 10..30: install@0 replacement@4", "all b 10..30: failure@20"),
		ignored: 3,
	}, {
		name:   "numbers without an install are no ages",
		log:    "asset,time,event|a,5,failure|a,9,reading",
		want:   lines("all a 5..9: failure@5"),
		issues: "unknown_age@0",
	}, {
		name:    "new_at makes them ages, and a later row shows the watch to reach as_of",
		config:  "{as_of: 8, sources: [{path: log.csv, new_at: 0}]}",
		log:     "asset,time,event|a,5,failure|a,9,failure|b,2,install|b,3,failure",
		want:    lines("all a 0..8: install@0 failure@5", "all b 2..3: install@2 failure@3"),
		ignored: 1,
	}, {
		name:   "new at the first row, and gone after a silence",
		config: "{retire_after: 10, sources: [{path: log.csv, new_at: first_row}]}",
		log:    "asset,time,event|a,2021-01-01,failure|a,2021-01-03,failure|b,2021-01-21,service|c,2021-01-31,reading",
		want:   lines("all a 0..2: install@0 failure@2", "all b 20..30: install@20 service@20", "all c 30..30: install@30"),
	}, {
		name:   "a failure before the install or after the retire is refused alone",
		log:    "asset,time,event|a,1,failure|a,2,install|a,3,failure|a,4,retire|a,5,failure",
		want:   lines("all a 2..4: install@2 failure@3 retire@4"),
		issues: "before_install@2 after_retire@6",
	}, {
		name: "an install after a retire starts another history",
		log:  "asset,time,event|a,0,install|a,4,retire|a,6,install|a,9,failure",
		want: lines("all a 0..4: install@0 retire@4", "all a 6..9: install@6 failure@9"),
	}, {
		name: "a unit swapped at its failure does not fail at age 0",
		log:  "asset,time,event|a,0,install|a,4,failure|a,4,retire|a,4,install|a,9,failure",
		want: lines("all a 0..9: install@0 failure@4 replacement@4 failure@9"),
	}, {
		name:    "first_failure_only",
		config:  "{observed_from: 2, sources: [{path: log.csv, first_failure_only: true}]}",
		log:     "asset,time,event|a,0,install|a,1,failure|a,4,failure|a,9,failure",
		want:    lines("all a 2..4: install@0 failure@4"),
		ignored: 2,
	}, {
		name:   "a mistyped year is pointed out",
		log:    "asset,time,event|a,2021-01-01,install|b,2021-01-01,install|c,2021-01-01,install|d,2021-01-02,install|e,2031-01-01,install",
		want:   lines("all a 0..3652: install@0", "all b 0..3652: install@0", "all c 0..3652: install@0", "all d 1..3652: install@1", "all e 3652..3652: install@3652"),
		issues: "late_row@6",
	}})
}

func TestRepeatedRows(t *testing.T) {
	const exports = "sources: [{path: '*.csv'}]"
	runScenarios(t, []scenario{{
		name: "two failures on a day are two",
		log:  "asset,time,event|a,2021-01-01,failure|a,2021-01-01,failure",
		want: lines("all a 0..0: failure@0 failure@0"),
	}, {
		name:   "unless they are merged",
		config: "sources: [{path: log.csv, merge_failures: true, dates_only: true}]",
		log:    "asset,time,event|a,2021-01-01 08:00,failure|a,2021-01-01 17:00,failure",
		want:   lines("all a 0..0: failure@0"),
	}, {
		name: "overlapping exports count once", config: exports,
		log:    "asset,time,event|a,2021-01-01,failure|a,2021-01-02,failure",
		others: files{"more.csv": "event,asset,time|failure,a,2021-01-02|failure,a,2021-01-02|failure,a,2021-01-03"},
		want:   lines("all a 0..2: failure@0 failure@1 failure@1 failure@2"),
		issues: "duplicate_row@2", ignored: 1,
	}, {
		name: "a later export corrects a work order, and a standing order keeps its dates", config: exports,
		log:    "work order,asset,time,event|1,a,2021-01-01,failure|2,a,2021-01-02,failure|9,a,2021-01-04,service|9,a,2021-01-05,service",
		others: files{"more.csv": "work order,asset,time,event|2,a,2021-01-03,failure|3,a,2021-01-01,failure|9,a,2021-01-06,service"},
		want:   lines("all a 0..5: failure@0 failure@0 failure@2 service@3 service@4 service@5"),
		issues: "duplicate_row@3", ignored: 1,
	}})
}

func TestRegisters(t *testing.T) {
	runScenarios(t, []scenario{{
		name: "ids are text, and rows that match no asset are named", config: withRegister,
		others: files{"assets.csv": "asset,class,installed,retired|007,pump,2021-01-01,9999-12-31|12,Pump,1900-01-01,00000000|" +
			"13,fan,2021-01-02,2021-01-04|14,fan,2030-01-01,|12,pump,,|13,pump,,"},
		log:    "asset,time,event|7,2021-01-03,failure|12.0,2021-01-05,failure|007,2021-01-11,failure|14,2021-01-06,failure",
		want:   lines("fan 13 1..3: install@1 retire@3", "pump 007 0..10: install@0 failure@10", "pump 12 4..10: failure@4"),
		issues: "unregistered_asset@2 duplicate_asset@7", ignored: 2,
	}, {
		name: "an asset with no row at all still has a history", config: withRegister,
		others: files{"assets.csv": "asset|a|b"},
		log:    "asset,time,event|a,2021-01-01,failure|a,2021-01-05,failure",
		want:   lines("all a 0..4: failure@0 failure@4", "all b 4..4:"),
	}, {
		name: "a row that gives its own class needs no register", config: withRegister,
		others: files{"assets.csv": "asset,class,installed|a,pump,2021"},
		log:    "asset,class,time,event|b,fan,2021-01-05,failure",
		want:   lines("fan b 4..4: failure@4", "pump a 0..4: install@0"),
		issues: "unregistered_asset@2 date_format@0",
	}, {
		name:   "a row an asset, with its failure and last sight",
		config: "sources: [{path: log.csv, shape: assets, end_of_day: true}]",
		log: "asset,installed,last_seen,failed_on|a,2021-01-01,2021-01-10,|b,2021-01-01,2021-01-05,|" +
			"c,2021-01-02,2021-01-04,2021-01-02|d,2021-01-05,2021-01-06,2021-01-01",
		want:   lines("all a 0..10: install@0", "all b 0..5: install@0 retire@5", "all c 1..2: install@1 failure@2 retire@2"),
		issues: "before_install@5",
	}})
}

func TestComponents(t *testing.T) {
	runScenarios(t, []scenario{{
		name: "a whole asset's rows apply to every component of its class",
		log: "asset,class,component,time,event,found|a,pump,,0,install,|a,pump,,5,inspection,0|a,pump,seal,5,inspection,1|" +
			"a,,motor,7,failure,|b,pump,,1,install,|b,pump,,9,retire,",
		want: lines(
			"pump/motor a 0..7: install@0 inspection@5/found0 failure@7", "pump/motor b 1..9: install@1 retire@9",
			"pump/seal a 0..7: install@0 inspection@5/found1", "pump/seal b 1..9: install@1 retire@9"),
	}, {
		name: "a component that is installed belongs only to the assets that have it",
		log:  "asset,component,time,event|a,,0,install|a,turbo,2,install|b,,0,install|b,,3,failure",
		want: lines("all a 0..2: install@0", "all b 0..3: install@0 failure@3", "turbo a 0..2: install@0 install@2"),
	}, {
		name: "patterns and group_by",
		config: `sources: [{path: log.csv, new_at: 0, group_by: site, set: {class: truck}, columns: {component: text, event: text},
                   patterns: {component: [{match: 'tyre|wheel', value: wheel}],
                              event: [{match: wash, value: ignore}, {match: check, value: inspection}, {match: ., value: failure}]}}]`,
		log:     "asset,site,time,text|a,north,1,Check WHEEL|a,north,2,flat tyre|a,north,3,horn|a,north,4,wash",
		want:    lines("truck north/other a 0..3: install@0 failure@3", "truck north/wheel a 0..3: install@0 inspection@1 failure@2"),
		ignored: 1,
	}, {
		name: "follow-up orders are an inspection's finds", config: "follow_up_within: 3",
		log:    "asset,time,event|a,0,install|a,1,follow-up|a,2,inspection|a,2,follow_up|a,4,Follow up|a,10,inspection|a,14,follow_up",
		want:   lines("all a 0..14: install@0 inspection@2/found2 inspection@10/found0"),
		issues: "no_inspection@3 no_inspection@8",
	}})
}

func TestAgeByMeter(t *testing.T) {
	runScenarios(t, []scenario{{
		name: "between readings it is interpolated, and after them it runs on", config: "{time_unit: km, as_of: 2021-01-31}",
		log: "asset,time,event,meter|a,2021-01-01,install,0|a,2021-01-06,failure,|a,2021-01-11,reading,1000|" +
			"a,2021-01-21,service,2000|b,2021-01-05,failure,",
		want:   lines("all a 0..3000: install@0 failure@500 service@2000"),
		issues: "no_meter@6",
	}, {
		name: "a swapped meter never gives a negative life", config: "{time_unit: hour, age_by: meter}",
		log:    "asset,time,event,meter|a,2021-01-01,install,500|a,2021-01-11,failure,600|a,2021-01-21,failure,20|a,2021-01-31,failure,120",
		want:   lines("all a 500..800: install@500 failure@600 failure@700 failure@800"),
		issues: "meter_backwards@4",
	}, {
		name: "a mistyped reading is left out", config: "time_unit: km",
		log:    "asset,time,event,meter|a,2021-01-01,install,0|a,2021-01-02,reading,10|a,2021-01-03,failure,2000|a,2021-01-04,reading,30",
		want:   lines("all a 0..30: install@0 failure@20"),
		issues: "meter_backwards@4",
	}})
	log := mustRead(t, setUp(t, "time_unit: km", files{
		"log.csv": "asset,time,event,meter|a,2020-01-01,install,0|a,2021-01-01,reading,100|a,2021-04-11,reading,5100",
	}))
	testenv.Close(t, "recent usage", log.Cohorts[0].Histories[0].UnitsPerDay, 50, 1e-12)
}

func TestDatesAreWholeDaysWhenTheClocksChange(t *testing.T) {
	for text, want := range map[string]struct{ hours, resolution float64 }{
		"asset,time,event|a,2021-03-27,install|a,2021-03-29,failure":              {48, 24},
		"asset,time,event|a,2021-03-27 12:00,install|a,2021-03-29 12:00,failure":  {47, 0},
		"asset,time,event|a,2021-03-27 12:00,install|a,2021-03-29 12:00Z,failure": {48, 0},
	} {
		c := mustRead(t, setUp(t, "{time_unit: hour, timezone: Europe/London}", files{"log.csv": text})).Cohorts[0]
		if h := c.Histories[0]; h.End-h.Start != want.hours || c.Resolution != want.resolution || h.EndDate.Day() != 29 {
			t.Errorf("%s: %v hours to a resolution of %v, ending %v", text, h.End-h.Start, c.Resolution, h.EndDate)
		}
	}
}

func TestCostsAndDowntimes(t *testing.T) {
	c := mustRead(t, setUp(t, "{as_of: 2021-02-01, sources: [{path: log.csv, downtime_unit: hour}]}", files{"log.csv": "" +
		"asset,time,event,found,cost,downtime,restored|a,2021-01-01,inspection,0,10,,|a,2021-01-02,inspection,2,110,,|" +
		"a,2021-01-03,failure,,1000,12,|a,2021-01-03,replacement,,200,,|a,2021-01-04,failure,,,,2021-01-06|" +
		"a,2021-01-07,replacement,,300,6:00,|a,2021-01-31,failure,,,,2021-02-09|a,2021-03-01,failure,,99999,,",
	})).Cohorts[0]
	one := func(x float64) ingest.Average { return ingest.Average{Mean: x, N: 1} }
	want := ingest.Averages{Failure: one(1200), Replacement: one(300), Inspection: one(10), Find: ingest.Average{Mean: 50, N: 2}}
	if c.Cost != want {
		t.Errorf("costs %+v, want %+v", c.Cost, want)
	}
	want = ingest.Averages{Failure: ingest.Average{Mean: 1.25, N: 2}, Replacement: one(0.25)}
	if c.Downtime != want || !slices.Equal(c.RepairTimes, []float64{0.5, 2}) {
		t.Errorf("downtimes %+v and repair times %v", c.Downtime, c.RepairTimes)
	}
}
