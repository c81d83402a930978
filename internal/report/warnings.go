package report

import (
	"fmt"
	"math"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/store"
)

// warning is a reason not to take the report as up to date. Every page carries it.
type warning struct{ Headline, Text, Cause string }

// longestRun is the time after which a run that has not ended is taken to have died.
const longestRun = 12 * time.Hour

func (s *site) warn() (warnings []warning) {
	stands := "No advice has been published yet."
	if s.published() {
		stands = "What you see is from the last run that worked, on " + s.moment(s.run.StartedAt) + "."
	}
	broken := where(s.later, func(r *store.Run) bool { return failed(*r) || s.Now.Sub(r.StartedAt) > longestRun })
	if n := len(broken); n > 0 {
		last, headline := broken[n-1], "The last run failed."
		if n > 1 {
			headline = fmt.Sprintf("The last %d runs failed.", n)
		} else if !failed(last) {
			headline = "The last run never finished."
		}
		warnings = append(warnings, warning{headline, "It began on " + s.moment(last.StartedAt) + ". " + stands, last.Error})
	}
	switch {
	case !s.run.AsOf.IsZero() && s.Now.Sub(s.run.AsOf) > s.StaleAfter:
		warnings = append(warnings, warning{Headline: "The data is " + age(s.Now.Sub(s.run.AsOf)) + " old.",
			Text: "Nothing after " + s.date(s.run.AsOf) + " is counted, and forecasts and due dates start from that day."})
	case s.published() && s.Now.Sub(s.run.StartedAt) > s.StaleAfter:
		warnings = append(warnings, warning{Headline: "The advice is " + age(s.Now.Sub(s.run.StartedAt)) + " old.",
			Text: "The log was last read on " + s.date(s.run.StartedAt) + "."})
	}
	return warnings
}

func (s *site) published() bool { return s.run.ID != 0 }

func age(d time.Duration) string {
	switch days := d.Hours() / 24; {
	case days >= 730:
		return "over " + plain.Count(math.Floor(days/365), "year")
	case days >= 90:
		return plain.Count(math.Floor(days/30.4), "month")
	case days >= 2:
		return plain.Count(math.Floor(days), "day")
	}
	return plain.Count(math.Floor(d.Hours()), "hour")
}

func (s *site) date(t time.Time) string      { return t.In(s.Zone).Format("2 January 2006") }
func (s *site) shortDate(t time.Time) string { return t.In(s.Zone).Format("2 Jan 2006") }
func (s *site) moment(t time.Time) string    { return t.In(s.Zone).Format("2 January 2006 at 15:04 MST") }
