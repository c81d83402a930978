package ingest

import (
	"math"
	"slices"
)

// timeline walks one track's records in order, and makes a history of each
// spell from an install to a retirement.
type timeline struct {
	*builder
	track
	clock      *clock
	name       string
	covariates []float64
	meter      *meter // nil unless assets age by meter

	history History
	// used holds the records of the spell that count; those that are events
	// become the history's.
	used []record
	// lastInspection is an index in used, or -1.
	lastInspection int
	followUps      int32 // of the last inspection
	seenFrom       float64
}

func (b *builder) follow(t track, component int32) {
	fleet := &b.reader.fleet
	line := timeline{builder: b, track: t, clock: &b.reader.clock, name: fleet.assetNames.list[t.asset], meter: b.reader.meters[t.asset]}
	if e := fleet.entry(t.asset, component); e != nil {
		line.covariates = e.covariates
	}
	records := b.gather(t)
	switch {
	case t.verdict == ignoreAll:
		for i := range records {
			b.ignore(&records[i])
		}
	case t.verdict == refuseAll:
		line.refuseAll(records, issueUnregisteredAsset, "the asset is in no register; set unregistered to ignore or keep such rows")
	case line.clock.metered() && line.meter == nil:
		line.refuseAll(records, issueNoMeter, "the asset's meter was read on fewer than two dates, so its age by meter is unknown")
	default:
		line.walk(line.withNewAt(records))
	}
}

func (l *timeline) refuseAll(records []record, kind IssueKind, message string) {
	for i := range records {
		l.refuse(&records[i], kind, "asset", l.name, message)
	}
}

// withNewAt adds the install that new_at gives an asset that has none.
func (l *timeline) withNewAt(records []record) []record {
	newAt := math.NaN()
	for _, unit := range [...]int32{l.own, l.whole} {
		if unit >= 0 {
			newAt = or(newAt, l.reader.fleet.units[unit].newAt)
		}
	}
	if !(newAt <= l.clock.asOf) || firstInstall(records) >= 0 || newAt == atFirstRow && math.IsInf(l.first, 1) {
		return records
	}
	if newAt == atFirstRow {
		// The row that starts the watch is no evidence of a failure at age 0.
		for newAt = l.first; len(records) > 0 && records[0].Time == newAt && records[0].Kind == Failure; {
			records = records[1:]
		}
	}
	install := record{row: row{Event: Event{Time: newAt, Kind: Install, Found: Unrecorded}, cost: math.NaN()}, extra: noExtra(), inherited: true}
	at, _ := slices.BinarySearchFunc(records, install, func(a, b record) int { return compareRecords(&a, &b) })
	l.records = slices.Insert(records, at, install)
	return l.records
}

func firstInstall(records []record) int {
	for i := range records {
		if records[i].Kind == Install {
			return i
		}
	}
	return -1
}

func (l *timeline) walk(records []record) {
	install := max(firstInstall(records), 0)
	for i := range records[:install] {
		l.refuseTime(&records[i], issueBeforeInstall, "it is before the asset's install on", records[install].Time)
	}
	records = records[install:]
	firstOnly := slices.ContainsFunc(l.reader.sources, func(s *source) bool { return s.FirstFailureOnly })
	l.begin(records)
	for i := range records {
		r := &records[i]
		if l.history.Retired && r.Time > l.history.End {
			if r.Kind != Install {
				l.refuseTime(r, issueAfterRetire, "it is after the asset left observation on", l.history.End)
				continue
			}
			l.finish()
			l.begin(records[i:])
		}
		if r.Kind != Failure || !firstOnly || !l.reader.origins.of(r.at).source.FirstFailureOnly {
			l.apply(r)
		} else if r.Time <= l.clock.from {
			l.ignore(r)
		} else {
			l.endAt(records[i:])
			break
		}
	}
	l.finish()
}

// endAt ends the asset's record with the first of these records.
func (l *timeline) endAt(records []record) {
	l.history.Retired, l.history.End = true, records[0].Time
	l.used = append(l.used, records[0])
	for i := range records[1:] {
		l.ignore(&records[1+i])
	}
}

func (l *timeline) refuseTime(r *record, kind IssueKind, message string, bound float64) {
	if r.Kind != kindSeen {
		l.refuse(r, kind, "time", l.clock.format(r.Time), message+" "+l.clock.format(bound))
	}
}

// begin starts a spell, whose used records overwrite those already walked.
func (l *timeline) begin(records []record) {
	l.history = History{Asset: l.name, Covariates: l.covariates}
	l.used, l.lastInspection, l.seenFrom = records[:0], -1, math.Inf(-1)
}

func (l *timeline) apply(r *record) {
	switch r.Kind {
	case Inspection:
		if l.lastInspection, l.followUps = len(l.used), 0; l.ordersFinds {
			r.Found = max(r.Found, 0)
		}
	case Install, Replacement:
		if n := len(l.used); n > 0 && l.used[n-1].Kind == r.Kind && l.used[n-1].Time == r.Time {
			l.used[n-1].cost = addKnown(l.used[n-1].cost, r.cost) // a unit is renewed once at an instant
			return
		}
	case kindFollowUp:
		if !l.followUp(r) {
			return
		}
	case kindFirstSeen:
		l.seenFrom = r.Time
	case kindLastSeen, Retire:
		if l.history.Retired || l.swapped(r.Time) || r.Kind == kindLastSeen && (!l.clock.dated || r.Time == l.clock.asOf) {
			r.Kind = kindSeen
		} else {
			r.Kind, l.history.Retired, l.history.End = Retire, true, r.Time
		}
	}
	l.used = append(l.used, *r)
}

// swapped reports whether a unit in service was followed by a new one at time t.
func (l *timeline) swapped(t float64) bool {
	for i := len(l.used) - 1; i > 0 && l.used[i].Time == t; i-- {
		if l.used[i].Kind == Install {
			return true
		}
	}
	return false
}

// followUp counts an order as a find of the last inspection, unless that
// inspection recorded as many finds itself.
func (l *timeline) followUp(r *record) bool {
	limit := l.reader.options.FollowUpWithin
	if l.lastInspection < 0 || limit > 0 && l.inUnits(l.used[l.lastInspection].Time, r.Time) > limit {
		l.refuse(r, issueNoInspection, "time", l.clock.format(r.Time), "no inspection of the asset comes soon enough before this follow-up")
		return false
	}
	inspection := &l.used[l.lastInspection]
	l.followUps++
	inspection.Found = max(inspection.Found, l.followUps)
	return true
}

// inUnits returns the time units between two times.
func (l *timeline) inUnits(from, to float64) float64 {
	switch {
	case l.meter != nil:
		return l.meter.at(to) - l.meter.at(from)
	case l.clock.dated:
		return (to - from) / l.clock.unit
	}
	return to - from
}

// finish closes the spell, and adds its history to the cohort.
func (l *timeline) finish() {
	h := &l.history
	if l.bound(); !(h.Start <= h.End) || math.IsInf(h.Start, 0) || math.IsInf(h.End, 0) {
		for i := range l.used {
			l.ignore(&l.used[i])
		}
		return
	}
	if l.verdict == keepHidden {
		return
	}
	l.renewAfterFailures()
	start := len(l.events)
	for i := range l.used {
		if r := &l.used[i]; r.Kind <= Retire {
			l.events = append(l.events, r.Event)
		}
	}
	if len(l.events) > start {
		h.Events = slices.Clip(l.events[start:])
	}
	l.addAverages()
	if l.clock.dated {
		h.EndDate = l.clock.date(h.End)
	}
	if l.meter != nil {
		h.rescale(l.meter.at)
		h.UnitsPerDay = l.meter.recent
	}
	l.cohort.Histories = append(l.cohort.Histories, *h)
}

// bound sets the history's window, and its periods.
func (l *timeline) bound() {
	h, c := &l.history, l.clock
	h.Start = max(c.from, l.seenFrom)
	if len(l.used) > 0 && l.used[0].Kind == Install {
		h.Start = max(h.Start, l.used[0].Time)
	}
	events := false
	for i := range l.used {
		if r := &l.used[i]; r.Kind == kindPeriod {
			h.Periods = append(h.Periods, Period{r.span, r.Time, int(r.Found)})
		} else if r.Kind != Install {
			events = true
		}
	}
	if math.IsInf(h.Start, -1) {
		// An asset with no row at all is watched for no time, as it would be
		// unfair to count its quiet spell and not those before others' first rows.
		if h.Start = min(l.first, c.asOf); h.Periods != nil {
			h.Start = min(h.Start, h.Periods[0].Start)
		}
	}
	switch {
	case h.Retired:
	case h.Periods != nil && !events:
		h.End = h.Periods[len(h.Periods)-1].End
	case c.dated && l.silent():
		h.End, h.Retired = l.last, true
	case c.dated || l.reader.fleet.outlasts[l.asset]:
		h.End = c.asOf
	default:
		if h.End = l.last; math.IsInf(l.last, -1) {
			h.End = h.Start
		}
	}
}

// silent reports whether the asset has had no row for longer than retire_after.
func (l *timeline) silent() bool {
	limit := l.reader.options.RetireAfter
	return limit > 0 && !math.IsInf(l.last, -1) && l.inUnits(l.last, l.clock.asOf) > limit
}

// renewAfterFailures mends the order where a unit in service fails or is
// inspected at the instant of an install: that befell the old unit, and the
// install is its replacement.
func (l *timeline) renewAfterFailures() {
	for i := 1; i+1 < len(l.used); i++ {
		r := &l.used[i]
		if r.Kind != Install {
			continue
		}
		n := i + 1
		for n < len(l.used) && l.used[n].Time == r.Time && l.used[n].Kind <= Replacement {
			n++
		}
		if same := l.used[i:n]; slices.ContainsFunc(same, func(r record) bool { return r.Kind == Failure || r.Found > 0 }) {
			if r.Kind = Replacement; same[len(same)-1].Kind == Replacement {
				r.Kind = kindSeen
			}
			slices.SortStableFunc(same, func(a, b record) int { return int(a.Kind) - int(b.Kind) })
		}
	}
}
