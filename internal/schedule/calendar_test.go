package schedule

import (
	"strings"
	"testing"
	"time"
)

func instant(t *testing.T, text string) time.Time {
	t.Helper()
	at, err := time.Parse("2006-01-02 15:04", text)
	if err != nil {
		t.Fatal(err)
	}
	return at
}

// Among these zones the clocks change at midnight, by half an hour, and south of the equator.
func TestEveryDayOfAYearIsDueOnce(t *testing.T) {
	for _, zone := range []string{"Europe/London", "America/New_York", "America/Santiago", "America/Havana", "Australia/Lord_Howe", "Africa/Cairo", ""} {
		for _, expression := range []string{"0 0 * * *", "30 0 * * *", "0 1 * * *", "30 1 * * *", "0 2 * * *", "15 2 * * *", "30 23 * * *"} {
			c, err := parseCalendar(expression, zone)
			if err != nil {
				t.Fatal(err)
			}
			due := time.Date(2025, 12, 31, 23, 59, 0, 0, c.zone)
			for day := 1; day <= 365; day++ {
				before := due
				if due = c.next(due); due.YearDay() != day {
					t.Fatalf("%s in %s: day %d is due at %v", expression, zone, day, due)
				}
				if !c.latest(due).Equal(due) || day > 1 && !c.latest(due.Add(-time.Second)).Equal(before) {
					t.Fatalf("%s in %s: latest disagrees with next at %v", expression, zone, due)
				}
			}
		}
	}
}

func TestHourlyJobsGoOnThroughBothChanges(t *testing.T) {
	for _, expression := range []string{"0 * * * *", "@every 1h"} {
		c, err := parseCalendar(expression, "Europe/London")
		if err != nil {
			t.Fatal(err)
		}
		for _, night := range []string{"2026-03-28 22:00", "2026-10-24 22:00"} {
			for hour := range 6 {
				from := instant(t, night).Add(time.Duration(hour) * time.Hour)
				if got := c.next(from.Add(time.Minute)); got.Sub(from) != time.Hour {
					t.Errorf("%s: after %v comes %v", expression, from, got)
				}
			}
		}
	}
}

func TestFaultyExpressionsAreRefused(t *testing.T) {
	for expression, want := range map[string]string{
		"nightly": "not a cron expression", "0 25 * * *": "not a cron expression", " ": "not a cron expression",
		"0 2 30 2 *": "never comes", "TZ=UTC": "timezone",
	} {
		if _, err := parseCalendar(expression, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", expression, err, want)
		}
	}
}
