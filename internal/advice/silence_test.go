package advice

import (
	"slices"
	"strings"
	"testing"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/simulate"
)

// cutOff is a cohort that is watched for some more days, with nothing logged, but for
// the assets that retire.
func cutOff(c ingest.Cohort, days, retiring int) ingest.Cohort {
	c.Histories = slices.Clone(c.Histories)
	for i := range c.Histories {
		if h := &c.Histories[i]; i < retiring {
			h.Retired = true
		} else {
			h.End, h.EndDate = h.End+float64(days), h.EndDate.AddDate(0, 0, days)
		}
	}
	return c
}

func TestASilentLogNeverCutsWork(t *testing.T) {
	const costs = "costs: {failure: 8000, preventive: 900, inspection: 100}"
	withheld := 0
	for _, kind := range []string{"degradation", "life", "plant", "repairable"} {
		for _, c := range simulated(kind, 3) {
			records := cutOff(c, 4*simulate.Days, 0)
			r, rows := advise(t, records, costs)
			if !slices.Contains([]string{collectData, start, shorten}, r.Action) || r.Evidence == strong || note(rows, "silent_log") == "" ||
				!strings.Contains(r.Reason, "has been logged for it in the last 7,") {
				t.Errorf("%s, on %s evidence: %s", r.Action, r.Evidence, r.Reason)
			}
			if s := Fit(&records, settings(t, costs)).Summary(); s.Pool != "" {
				t.Errorf("%s teaches the pool %s", c.Name, s.Pool)
			}
			if r.Action == collectData {
				withheld++
			}
		}
	}
	if withheld == 0 {
		t.Error("no advice was withheld")
	}
}

func TestWholeLogsAreSeldomCalledSilent(t *testing.T) {
	alarms := 0
	for _, kind := range []string{"component", "degradation", "hidden", "life", "memoryless", "plant", "repairable", "sparse", "unlisted"} {
		for _, c := range simulated(kind, 200) {
			if silence(&c) > 0 {
				alarms++
			}
		}
	}
	if alarms > 2 {
		t.Errorf("%d of 1,800 are called silent", alarms)
	}
}

func TestAShrunkenFleetMayBeQuiet(t *testing.T) {
	c := simulated("life", 1)[0]
	whole, few := cutOff(c, 365, 0), cutOff(c, 365, len(c.Histories)-3)
	if silence(&whole) < 365 || silence(&few) != 0 {
		t.Errorf("silent for %g days with every asset, and %g with three", silence(&whole), silence(&few))
	}
}
