package ingest_test

import (
	"fmt"
	"slices"
	"testing"
)

func TestLifetimeTables(t *testing.T) {
	const lifetimes = "sources: [{path: log.csv, shape: lifetimes}]"
	runScenarios(t, []scenario{{
		name: "times and outcomes", config: lifetimes,
		log:    "time,failed,entry,count|-4,1,,1|0,TRUE,,1|20,no,5,3|7,1.0,9,1|8,maybe,,1|9,1,,0|,1,,1",
		want:   lines("all 1x(0,0] from 0", "all 3x(20,+Inf] from 5"),
		issues: "negative_life@2 negative_life@5 bad_outcome@6 missing_time@8", ignored: 1,
	}, {
		name: "bounds", config: lifetimes,
		log:    "class,lower,upper|b,0,6|b,6,6|a,18,|a,18,Inf|b,,4|b,9,3",
		want:   lines("a 1x(18,+Inf] from 0", "a 1x(18,+Inf] from 0", "b 1x(0,6] from 0", "b 1x(6,6] from 0", "b 1x(0,4] from 0"),
		issues: "negative_life@7",
	}, {
		name: "a censored column", config: lifetimes,
		log:  "time,censored|1,0|2,1",
		want: lines("all 1x(1,1] from 0", "all 1x(2,+Inf] from 0"),
	}, {
		name: "F and S", config: lifetimes,
		log:  "time,failed|1,F|2,S",
		want: lines("all 1x(1,1] from 0", "all 1x(2,+Inf] from 0"),
	}, {
		name: "T and F", config: lifetimes,
		log:  "time,failed|1,F|2,T",
		want: lines("all 1x(1,+Inf] from 0", "all 1x(2,2] from 0"),
	}, {
		name: "one group looked at again and again", config: "sources: [{path: log.csv, shape: looks, units: 10}]",
		log:    "time,failures|20,3|10,1|30,7",
		want:   lines("all 1x(0,10] from 0", "all 3x(10,20] from 0", "all 6x(20,+Inf] from 0"),
		issues: "bad_count@4",
	}, {
		name: "groups looked at once", config: "sources: [{path: log.csv, shape: looks}]",
		log:  "time,inspected,failed|4,39,0|10,53,4",
		want: lines("all 39x(4,+Inf] from 0", "all 4x(0,10] from 0", "all 49x(10,+Inf] from 0"),
	}})
	for times, want := range map[string]float64{"0|14|30": 1, "0|1.25|30": 0.01, "1|14": 0} {
		if got := mustRead(t, setUp(t, lifetimes, files{"log.csv": "time|" + times})).Cohorts[0].Resolution; got != want {
			t.Errorf("%s: resolution %v, want %v", times, got, want)
		}
	}
}

func TestSeries(t *testing.T) {
	const counts = "sources: [{path: log.csv, shape: counts}]"
	runScenarios(t, []scenario{{
		name: "gaps", config: "sources: [{path: log.csv, shape: gaps}]",
		log:  "interval,failure|3,1|0,1|4,1|5,0",
		want: lines("all system 0..12: install@0 failure@3 failure@3 failure@7"),
	}, {
		name: "numbered periods", config: counts,
		log:    "period,failures|2,0|1,5|3,2|3,1",
		want:   lines("all system 0..3: (0,1]=5 (1,2]=0 (2,3]=2"),
		issues: "bad_period@5",
	}, {
		name: "a period with no count is a gap, and no part of its neighbour", config: counts,
		log:    "period,failures|1,5|2,|3,2|3,x|4,1",
		want:   lines("all system 0..4: (0,1]=5 (2,3]=2 (3,4]=1"),
		issues: "bad_count@3 bad_number@5",
	}, {
		name: "months by their first day", config: counts,
		log:  "asset,start,count|a,2021-01,5|a,2021-02,1",
		want: lines("all a 0..59: (0,31]=5 (31,59]=1"),
	}, {
		name: "a period that ends after as_of", config: "{as_of: 2.5, " + counts + "}",
		log:  "period,failures|1,5|2,4|3,2",
		want: lines("all system 0..2: (0,1]=5 (1,2]=4"), ignored: 1,
	}})
}

func TestGrades(t *testing.T) {
	graded := func(grades string) string {
		return "sources: [{path: log.csv, new_at: 0, set: {event: inspection}, grades: " + grades + "}]"
	}
	runScenarios(t, []scenario{{
		name: "words in order", config: graded("{order: [none, slight, severe], failed: broken}"),
		log:    "asset,time,grade|a,1,None|a,2,SEVERE|a,3,|a,4,odd|a,5,broken",
		want:   lines("all a 0..5: install@0 inspection@1/grade1 inspection@2/grade3 inspection@3 failure@5"),
		issues: "bad_grade@5",
	}, {
		name: "high is good", config: graded("{best: 9, worst: 6}"),
		log:    "asset,time,grade|a,1,9|a,2,7.0|a,3,5",
		want:   lines("all a 0..2: install@0 inspection@1/grade1 inspection@2/grade3"),
		issues: "bad_grade@4",
	}, {
		name: "bands of a rising measurement", config: graded("{bands: [2.5, 7]}"),
		log:  "asset;time;grade|a;1;2,4|a;2;2,5|a;3;7",
		want: lines("all a 0..3: install@0 inspection@1/grade1 inspection@2/grade2 inspection@3/grade3"),
	}, {
		name: "headers that are dates in one order", config: "sources: [{path: log.csv, shape: wide}]",
		log:  "asset,03/04/2021,25/04/2021,2021-05-01|a,1,2,3",
		want: lines("all a 92..120: inspection@92/grade1 inspection@114/grade2 inspection@120/grade3"),
	}, {
		name:   "a column a year",
		config: "{time_unit: year, sources: [{path: log.csv, shape: wide, grades: {bands: [80, 70], missing: 0}}]}",
		log:    "asset,built,BCI 2002,2001,2000|a,1965,69.9,0,80|b,1970,,,|a,1980,,70,x",
		want:   lines("all a 2000..2002: inspection@2000/grade1 inspection@2002/grade3", "all a #2 2001..2001: inspection@2001/grade2"),
		issues: "duplicate_asset@4 bad_grade@4", ignored: 1,
	}})
	log := mustRead(t, setUp(t, graded("{bands: [80, 70]}"), files{"log.csv": "asset,time,grade|a,1,75"}))
	if got := log.Cohorts[0].Grades; !slices.Equal(got, lines("80 or more", "70 to under 80", "under 70")) {
		t.Errorf("grades %q", got)
	}
}

func TestModesAreNumberedWithinEachCohort(t *testing.T) {
	log := mustRead(t, setUp(t, "", files{"log.csv": "asset,class,time,event,mode|a,x,1,failure,wear|a,x,2,failure,crack|b,y,1,failure,Wear|b,y,2,service,leak"}))
	want := lines("x a 1..2: failure@1/wear failure@2/crack", "y b 1..2: failure@1/wear service@2")
	if got := sketch(log); !slices.Equal(got, want) || fmt.Sprint(log.Cohorts[0].Modes, log.Cohorts[1].Modes) != "[crack wear] [wear]" {
		t.Errorf("got %q with modes %v", got, log.Cohorts[0].Modes)
	}
}

func TestCovariates(t *testing.T) {
	log := mustRead(t, setUp(t, `sources:
  - {path: assets.csv, shape: assets, covariates: [size, soil]}
  - {path: lives.csv, shape: lifetimes, covariates: size}`, files{
		"assets.csv": "asset,class,installed,size,soil|a,pipe,0,1.5,sand|b,pipe,0,,clay|c,pipe,0,3,|d,pipe,0,4,Peat",
		"lives.csv":  "class,time,failed,size|valve,5,1,8",
	}))
	var got []string
	for _, c := range log.Cohorts {
		got = append(got, fmt.Sprint(c.Covariates))
		for _, h := range c.Histories {
			got = append(got, fmt.Sprint(h.Covariates))
		}
		for _, l := range c.Lifetimes {
			got = append(got, fmt.Sprint(l.Covariates))
		}
	}
	want := lines("[size soil=Peat soil=sand]", "[1.5 0 1]", "[NaN 0 0]", "[3 NaN NaN]", "[4 1 0]", "[size]", "[8]")
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
