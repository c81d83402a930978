package ingest

import (
	"bytes"
	"cmp"
	"hash/fnv"
	"math"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// The kinds of row that shape a history without being an event of it.
const (
	kindFollowUp  = Retire + 1 + iota // an order raised by the last inspection
	kindSeen                          // the asset was running
	kindPeriod                        // Found failures since extra.span
	kindFirstSeen                     // the watch starts
	kindLastSeen                      // the watch ends
)

const eventWords = "install, failure, inspection, replacement, service, retire, follow_up, reading"

func eventCode(word string) int32 {
	word = cell.Fold(word)
	for k := Install; k <= Retire; k++ {
		if word == k.String() {
			return int32(k)
		}
	}
	switch word {
	case "followup":
		return int32(kindFollowUp)
	case "reading":
		return int32(kindSeen)
	}
	return codeBad
}

func foundCode(word string) int32 {
	if word == "" {
		return codeEmpty
	}
	for _, mark := range []cell.Decimal{cell.Point, cell.Comma} {
		if x, ok := cell.Number([]byte(word), mark); ok && isCount(x) {
			return int32(x)
		}
	}
	return yesOrNo(word)
}

func yesOrNo(word string) int32 {
	if yes, ok := cell.Bool(word); ok {
		return boolCode(yes)
	}
	return codeBad
}

func boolCode(yes bool) int32 {
	if yes {
		return 1
	}
	return 0
}

// eventReader reads a sheet that has a row for each event.
type eventReader struct {
	*sheet
	keys                  *keyColumns
	kind, found, mode     *wordColumn
	grade                 *wordColumn
	time, restored        *timeColumn
	cost, downtime, meter *numberColumn
	pending               []row // the rows of a batch
}

func openEvents(sh *sheet) (func(), error) {
	e := &eventReader{
		sheet: sh, keys: sh.keys(""), kind: sh.words(colEvent, eventCode), found: sh.words(colFound, foundCode),
		mode: sh.modes(), grade: sh.gradeColumn(sh.fields[colGrade]), time: sh.times(colTime), restored: sh.times(colRestored),
		cost: sh.numbers(colCost), downtime: sh.numbers(colDowntime), meter: sh.numbers(colMeter),
	}
	// A failure counts for more than its price: to drop it would lower the failure rate.
	e.cost.spare, e.downtime.spare = issueBadCost, issueBadDowntime
	if sh.grades.given() && e.grade.field == nil {
		return nil, sh.missing(colGrade)
	}
	if !sh.clock.byMeter && e.meter.field != nil {
		sh.noteFile(issueMeterUnused, e.meter.name, "assets are aged by the calendar; set age_by: meter to age them by this column")
		e.meter.field = nil
	}
	return e.read, nil
}

func (e *eventReader) read() {
	kinds := e.kind.decode()
	e.keys.decode()
	found, modes, grades := e.found.decode(), e.mode.decode(), e.grade.decode()
	times := e.time.required()
	for i, t := range times {
		if t > e.clock.asOf {
			e.ignoreLate(i, e.keys.asset.codes[i])
		}
	}
	e.checkWords()
	costs, downtimes, meters := e.cost.decode(), e.downtimes(times), e.meter.nonNegative(issueBadNumber)
	var orders *tabular.Column
	if f := e.fields[colWorkOrder]; f != nil {
		orders = e.column(f)
	}
	units, rows, stored := e.keys.unitIDs(), e.pending[:0], 0
	for i, out := range e.out {
		if out {
			continue
		}
		r := row{Event: Event{Time: times[i], Kind: Kind(kinds[i]), Found: Unrecorded}, unit: units[i], at: e.place(i), cost: costs[i]}
		switch {
		case grades[i] == gradeFailed && r.Kind == Inspection:
			r.Kind = Failure
		case r.Kind == Inspection:
			r.Found, r.Grade = max(found[i], Unrecorded), uint8(grades[i])
		}
		if r.Kind == Failure {
			r.Mode = uint16(modes[i])
		}
		if asset := e.keys.asset.codes[i]; !math.IsNaN(meters[i]) && e.clock.dated {
			e.fleet.readings[asset] = append(e.fleet.readings[asset], reading{r.Time, meters[i], r.at})
		}
		rows = append(rows, r)
		if orders != nil || !math.IsNaN(downtimes[i]) {
			e.rows.addAll(rows[stored : len(rows)-1])
			e.rows.add(r, extra{span: downtimes[i], order: orderHash(orders, i)})
			stored = len(rows)
		}
	}
	e.rows.addAll(rows[stored:])
	e.count(rows)
	e.pending = rows
}

// ignoreLate leaves out a row after as_of. Without dates, such a row is what
// shows that its asset was still watched at as_of.
func (sh *sheet) ignoreLate(i int, asset int32) {
	if !sh.out[i] && !sh.clock.dated {
		sh.fleet.outlasts[asset] = true
	}
	sh.ignoreRow(i)
}

func (e *eventReader) checkWords() {
	for i, kind := range e.kind.codes {
		switch {
		case e.out[i]:
		case kind == codeBad:
			if word := tabular.Shorten(string(e.appendCell(nil, e.kind.field, i))); len(e.unmapped) < maxIssues || e.unmapped[word] > 0 {
				e.unmapped[word]++
			}
			e.refuseRow(i, e.kind.field, issueUnknownEvent, "the event has no meaning; list it under values: event")
		case Kind(kind) != Inspection:
		case e.found.codes[i] == codeBad:
			e.refuseRow(i, e.found.field, issueBadCount, "it must be a whole number, 0 or more")
		case e.grade.codes[i] == codeBad:
			e.refuseRow(i, e.grade.field, issueBadGrade, e.grades.expected())
		}
	}
	e.keys.check(true)
	e.mode.refuseLongNames()
}

// downtimes returns each row's downtime on the scale of the log's times. An
// outage that had not ended by as_of has none.
func (e *eventReader) downtimes(times []float64) []float64 {
	c := &e.clock
	e.downtime.unit = cmp.Or(cell.UnitSeconds(e.DowntimeUnit), c.unit)
	if e.DowntimeUnit == "" && c.metered() {
		e.downtime.unit = cell.Hour
	}
	values := e.downtime.nonNegative(issueBadNumber)
	if e.downtime.field == nil && e.restored.field == nil {
		return values
	}
	scale := 1.0
	if c.dated {
		scale = e.downtime.unit
	} else if c.unit > 0 {
		scale = e.downtime.unit / c.unit
	} else if e.DowntimeUnit != "" {
		e.fail(optionsErrorf("downtime_unit cannot be converted to the time_unit %q", e.options.TimeUnit))
	}
	spans := make([]float64, len(values))
	for i, end := range e.restored.decode() {
		switch spans[i] = values[i] * scale; {
		case e.out[i] || !math.IsNaN(spans[i]):
		case end < times[i]:
			e.note(remark{at: e.place(i), kind: issueBadDowntime, column: e.restored.name, value: c.format(end),
				message: "the outage ends before it starts, so the row is used without its downtime"})
		case end <= c.asOf:
			spans[i] = end - times[i]
		}
	}
	return spans
}

// orderHash identifies a row's work order, and is 0 for none.
func orderHash(orders *tabular.Column, i int) uint64 {
	if orders == nil || cell.None(orders.Bytes(i)) || len(bytes.Trim(orders.Bytes(i), "0.")) == 0 {
		return 0
	}
	h := fnv.New64a()
	_, _ = h.Write([]byte(cell.ID(orders.Bytes(i))))
	return h.Sum64() | 1
}
