package ingest_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

// files are a test's inputs by name. In their text, | ends a line.
type files map[string]string

func parseOptions(t testing.TB, config string) (o ingest.Options) {
	t.Helper()
	root, err := strictyaml.Parse([]byte(config))
	if err == nil {
		err = strictyaml.Decode(root, &o)
	}
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// setUp writes the files, and returns the options that the YAML gives. By
// default there is one source, log.csv, and any share may be refused.
func setUp(t testing.TB, config string, inputs files) ingest.Options {
	t.Helper()
	o := parseOptions(t, config)
	if o.Dir = t.TempDir(); o.Sources == nil {
		o.Sources = []ingest.Source{{Path: "log.csv"}}
	}
	if o.MaxRejected == nil {
		o.MaxRejected = new(1.0)
	}
	for name, text := range inputs {
		path := filepath.Join(o.Dir, name)
		err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(strings.ReplaceAll(text, "|", "\n")), 0o600))
		if err != nil {
			t.Fatal(err)
		}
	}
	return o
}

func mustRead(t testing.TB, o ingest.Options) *ingest.Log {
	t.Helper()
	log, err := ingest.Read(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if log.Read != log.Used+log.Ignored+log.Rejected || log.Used < 0 {
		t.Errorf("the tally %+v does not add up", log.Tally)
	}
	return log
}

// day0 is 2021-01-01 in days from 1970.
const day0 = 18628

// sketch writes a log's histories as "cohort asset start..end: events", with
// the days of a dated log counted from 2021-01-01, and then its lifetimes.
func sketch(log *ingest.Log) (lines []string) {
	for _, c := range log.Cohorts {
		for _, h := range c.Histories {
			origin := 0.0
			if h.UnitsPerDay == 1 {
				origin = day0
			}
			line := fmt.Sprintf("%s %s %.6g..%.6g:", c.Name, h.Asset, h.Start-origin, h.End-origin)
			for _, e := range h.Events {
				line += fmt.Sprintf(" %s@%.6g", e.Kind, e.Time-origin) + details(c, e)
			}
			for _, p := range h.Periods {
				line += fmt.Sprintf(" (%.6g,%.6g]=%d", p.Start-origin, p.End-origin, p.Failures)
			}
			lines = append(lines, line)
		}
		for _, l := range c.Lifetimes {
			lines = append(lines, fmt.Sprintf("%s %vx(%v,%v] from %v", c.Name, l.Count, l.Lower, l.Upper, l.Entry))
		}
	}
	return lines
}

func details(c ingest.Cohort, e ingest.Event) (text string) {
	if e.Found != ingest.Unrecorded {
		text += fmt.Sprint("/found", e.Found)
	}
	if e.Grade > 0 {
		text += fmt.Sprint("/grade", e.Grade)
	}
	if e.Mode > 0 {
		text += "/" + c.Modes[e.Mode-1]
	}
	return text
}

// scenario is a small log and what must be read from it.
type scenario struct {
	name, config, log string
	others            files
	want              []string
	// issues are "kind@row", in order.
	issues  string
	ignored int64
}

func runScenarios(t *testing.T, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			if s.others == nil {
				s.others = files{}
			}
			s.others["log.csv"] = s.log
			log := mustRead(t, setUp(t, s.config, s.others))
			if got := sketch(log); !slices.Equal(got, s.want) {
				t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(s.want, "\n"))
			}
			var issues []string
			var refused int64
			for _, issue := range log.Issues {
				if issues = append(issues, fmt.Sprintf("%s@%d", issue.Kind, issue.Row)); issue.Refused {
					refused++
				}
			}
			if got := strings.Join(issues, " "); got != s.issues || refused != log.Rejected || log.Ignored != s.ignored {
				t.Errorf("issues %q with tally %+v, want %q and %d ignored\n%+v", got, log.Tally, s.issues, s.ignored, log.Issues)
			}
		})
	}
}

func lines(text ...string) []string { return text }
