package family

import (
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// history is an asset watched from day 0 to day 100, with events of one kind.
func history(kind ingest.Kind, days ...float64) ingest.History {
	h := ingest.History{End: 100, Events: []ingest.Event{{Kind: ingest.Install}}}
	for _, day := range days {
		h.Events = append(h.Events, ingest.Event{Time: day, Kind: kind})
	}
	return h
}

func cohort(histories ...ingest.History) *ingest.Cohort { return &ingest.Cohort{Histories: histories} }

func TestSpacing(t *testing.T) {
	look := ingest.Inspection
	for name, c := range map[string]struct {
		*ingest.Cohort
		want float64
	}{
		"regular":                  {cohort(history(look, 30, 60, 90), history(look, 30, 60, 90)), 30},
		"none":                     {cohort(history(ingest.Failure, 50)), math.Inf(1)},
		"one asset gets the looks": {cohort(history(look, 10, 20, 30, 40, 50), history(look), history(look), history(look)), 32},
	} {
		got, _ := Spacing(c.Cohort, false)
		testenv.Close(t, name, got, c.want, 1e-12)
	}
}

func TestReplacementAge(t *testing.T) {
	failing := history(ingest.Failure, 20, 45, 80)
	testenv.Close(t, "planned", ReplacementAge(cohort(history(ingest.Replacement, 40, 80), failing), true), 40, 0)
	testenv.Close(t, "one stray replacement", ReplacementAge(cohort(history(ingest.Replacement, 5), failing), true), math.Inf(1), 0)
}
