package ingest

import "slices"

// role is what a column means.
type role int

const (
	colAsset role = iota
	colClass
	colComponent
	colTime
	colEvent
	colFound
	colGrade
	colMode
	colCost
	colDowntime
	colRestored
	colMeter
	colWorkOrder
	colInstalled
	colRetired
	colFirstSeen
	colLastSeen
	colFailedOn
	colFailed
	colCensored
	colEntry
	colCount
	colLower
	colUpper
	colStart
	colFailures
	colInspected
	roles
)

func (r role) String() string {
	return [roles]string{
		"asset", "class", "component", "time", "event", "found", "grade", "mode", "cost", "downtime", "restored",
		"meter", "work_order", "installed", "retired", "first_seen", "last_seen", "failed_on", "failed", "censored",
		"entry", "count", "lower", "upper", "start", "failures", "inspected",
	}[r]
}

func (p *PerColumn[T]) byRole() [roles]T {
	return [roles]T{
		p.Asset, p.Class, p.Component, p.Time, p.Event, p.Found, p.Grade, p.Mode, p.Cost, p.Downtime, p.Restored,
		p.Meter, p.WorkOrder, p.Installed, p.Retired, p.FirstSeen, p.LastSeen, p.FailedOn, p.Failed, p.Censored,
		p.Entry, p.Count, p.Lower, p.Upper, p.Start, p.Failures, p.Inspected,
	}
}

// holdsWords reports whether values and patterns apply to the column.
func (r role) holdsWords() bool {
	return slices.Contains([]role{colAsset, colClass, colComponent, colEvent, colFound, colGrade, colMode, colFailed, colCensored}, r)
}

// mostParts returns how many of a source's columns may make up the column.
func (r role) mostParts() int {
	switch r {
	case colAsset, colClass, colComponent, colEvent, colMode, colWorkOrder:
		return 10
	case colTime, colRestored, colInstalled, colRetired, colFirstSeen, colLastSeen, colFailedOn, colStart:
		return 2
	}
	return 1
}

// shape says what the rows of a source are.
type shape struct {
	name               Shape
	required, optional []role
	// aliases are further headers that a column is known by.
	aliases map[role][]string
	// open checks a file's columns and returns the reader of its batches.
	open func(*sheet) (func(), error)
	// finish, if set, runs after the source's last file.
	finish func(*source)
}

func (s shape) has(r role) bool {
	return r == colClass || r == colComponent || slices.Contains(s.required, r) || slices.Contains(s.optional, r)
}

func shapeNamed(name Shape) (shape, bool) {
	shapes := []shape{
		{
			name: ShapeEvents, open: openEvents, required: []role{colAsset, colTime, colEvent},
			optional: []role{colFound, colGrade, colMode, colCost, colDowntime, colRestored, colMeter, colWorkOrder},
		},
		{
			name: ShapeAssets, open: openRegister, required: []role{colAsset},
			optional: []role{colInstalled, colRetired, colFirstSeen, colLastSeen, colFailedOn},
		},
		{
			name: ShapeLifetimes, open: openLifetimes,
			optional: []role{colAsset, colTime, colFailed, colCensored, colEntry, colCount, colLower, colUpper, colMode},
		},
		{
			name: ShapeCounts, open: openCounts, finish: finishCounts, required: []role{colFailures},
			optional: []role{colAsset, colTime, colStart},
			aliases:  map[role][]string{colTime: {"period", "end"}, colFailures: {"count"}},
		},
		{
			name: ShapeGaps, open: openGaps, required: []role{colTime}, optional: []role{colAsset, colFailed, colCensored, colMode},
			aliases: map[role][]string{colTime: {"gap", "interval"}, colFailed: {"failure"}},
		},
		{
			name: ShapeLooks, open: openLooks, finish: finishLooks, required: []role{colTime, colFailures},
			optional: []role{colInspected}, aliases: map[role][]string{colFailures: {"failed"}},
		},
		{name: ShapeWide, open: openWide, required: []role{colAsset}},
	}
	i := slices.IndexFunc(shapes, func(s shape) bool { return s.name == name })
	return shapes[max(i, 0)], i >= 0 || name == ""
}
