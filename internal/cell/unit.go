package cell

import "strings"

// Lengths of time, in seconds.
const (
	Hour = 3600
	Day  = 24 * Hour
	Year = 365.25 * Day
)

var unitSeconds = map[string]float64{
	"second": 1, "minute": 60, "hour": Hour, "day": Day, "week": 7 * Day, "month": Year / 12, "year": Year,
}

// Unit returns a unit of the calendar in the singular and in lower case, and a
// meter's label as it is.
func Unit(name string) string {
	if unit := strings.TrimSuffix(strings.ToLower(name), "s"); unitSeconds[unit] > 0 {
		return unit
	}
	return name
}

// UnitSeconds returns the length of a unit of the calendar, or 0 for a meter's label.
func UnitSeconds(name string) float64 { return unitSeconds[Unit(name)] }
