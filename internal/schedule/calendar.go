package schedule

import (
	"fmt"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// calendar gives the times at which a job is due. Every scheduler finds the same
// ones, whenever it was started.
type calendar struct {
	spec  *cron.SpecSchedule // read against UTC, which stands for the wall clock
	every time.Duration      // in place of spec
	zone  *time.Location
}

const (
	everyHour = 1<<24 - 1
	// lookBack covers the rarest date, the 29th of February.
	lookBack = 20 * 366 * 24 * time.Hour
)

func parseCalendar(expression, zone string) (c calendar, err error) {
	if c.zone, err = time.LoadLocation(zone); err != nil {
		return c, err
	}
	if strings.Contains(expression, "TZ=") {
		return c, fmt.Errorf("schedule %q: name the zone with the key timezone", expression)
	}
	const fields = cron.SecondOptional | cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow | cron.Descriptor
	parsed, err := cron.NewParser(fields).Parse(strings.TrimSpace(expression))
	switch parsed := parsed.(type) {
	case *cron.SpecSchedule:
		c.spec = parsed
	case cron.ConstantDelaySchedule:
		c.every = parsed.Delay
	default:
		return c, fmt.Errorf(`schedule %q is not a cron expression, such as "0 2 * * *": %w`, expression, err)
	}
	if c.next(time.Now()).IsZero() {
		return c, fmt.Errorf("schedule %q names a date that never comes", expression)
	}
	return c, nil
}

// next returns the first due time after t, or zero if none comes in five years. A
// time of day that the clocks skip is due as they jump, and one that they repeat is
// due the first time. A job of every hour just goes on through both changes.
func (c calendar) next(t time.Time) time.Time {
	if c.spec == nil {
		return t.Truncate(c.every).Add(c.every).In(c.zone)
	}
	if c.spec.Hour&everyHour == everyHour {
		return c.spec.Next(t.In(c.zone))
	}
	for wall := c.spec.Next(t.UTC().Add(c.offset(t))); !wall.IsZero(); wall = c.spec.Next(wall) {
		if due := c.reached(wall); due.After(t) {
			return due
		}
	}
	return time.Time{}
}

// reached returns the first instant at which the zone's clocks show wall or later.
func (c calendar) reached(wall time.Time) time.Time {
	const margin = 24 * time.Hour // more than any zone's offset
	before, after := c.offset(wall.Add(-margin)), c.offset(wall.Add(margin))
	for _, offset := range [...]time.Duration{before, after} {
		if t := wall.Add(-offset); c.offset(t) == offset {
			return t.In(c.zone)
		}
	}
	jump, _ := wall.Add(-before).In(c.zone).ZoneBounds()
	return jump
}

func (c calendar) offset(t time.Time) time.Duration {
	_, seconds := t.In(c.zone).Zone()
	return time.Duration(seconds) * time.Second
}

// latest returns the last due time that is not after t.
func (c calendar) latest(t time.Time) (last time.Time) {
	for span := time.Second; last.IsZero() && span < lookBack; span *= 2 {
		for due := c.next(t.Add(-span)); !due.IsZero() && !due.After(t); due = c.next(due) {
			last = due
		}
	}
	return last
}
