package delayfamily_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
	"github.com/pitstop-reliability/pitstop/store"
)

const (
	plant = "model: delay_time_plant, "
	part  = "model: delay_time_component, "
	costs = "costs: {failure: 4000, preventive: 400, inspection: 150}, "
)

func settings(t testing.TB, rule string) *advice.Settings {
	t.Helper()
	c, err := config.Parse([]byte("sources: [{path: log.csv}]\ndefaults: {"+rule+"}"), "")
	if err == nil {
		err = advice.Validate(&c.Analysis)
	}
	if err != nil {
		t.Fatal(err)
	}
	return pipeline.Settings(c)
}

// advise analyses a cohort under a rule, written as the inside of a YAML mapping.
func advise(t testing.TB, c ingest.Cohort, rule string) *store.Results {
	t.Helper()
	rows, _ := advice.Fit(&c, settings(t, rule)).Advise(&advice.Guide{})
	if message := note(rows, "not_analysed"); message != "" {
		t.Fatal(message)
	}
	return rows
}

// fleet simulates the first cohort of a kind that has a defect's fate in the balance.
func fleet(kind simulate.Kind, assets int) (ingest.Cohort, simulate.Cohort) {
	for rng := rand.New(rand.NewPCG(4, 1)); ; {
		s := simulate.Sample{Name: "fleet", Cohort: kind(rng)}
		if ratio := s.Interval / s.Truth["delay_scale"]; ratio < 0.5 || ratio > 1.1 || s.Truth["detection"] == 1 || s.Truth["zero_delay"] > 0 {
			continue
		}
		for s.Assets = assets; len(s.Events) < assets; {
			s.Events = append(s.Events, s.Asset(rng, simulate.Days))
		}
		return s.Records(simulate.Days), s.Cohort
	}
}

// edited returns a copy of a cohort with each event changed, or dropped.
func edited(c ingest.Cohort, keep func(*ingest.Event) bool) ingest.Cohort {
	c.Histories = slices.Clone(c.Histories)
	for i := range c.Histories {
		var events []ingest.Event
		for _, e := range c.Histories[i].Events {
			if keep(&e) {
				events = append(events, e)
			}
		}
		slices.SortStableFunc(events, inOrder)
		c.Histories[i].Events = events
	}
	return c
}

func inOrder(a, b ingest.Event) int {
	switch {
	case a.Time < b.Time:
		return -1
	case a.Time > b.Time:
		return 1
	}
	return int(a.Kind) - int(b.Kind)
}

func unrecorded(e *ingest.Event) bool {
	e.Found = ingest.Unrecorded
	return true
}

func note(rows *store.Results, kind string) string {
	for _, n := range rows.Notes {
		if n.Kind == kind {
			return n.Message
		}
	}
	return ""
}

func says(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not say %q", text, word)
		}
	}
}
