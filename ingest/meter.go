package ingest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// recentDays is the span over which an asset's present usage is measured.
const recentDays = 90

// reading is what an asset's meter showed at a time.
type reading struct {
	time, value float64
	at          place
}

// meter gives an asset's total usage at any time. It never runs backwards.
type meter struct {
	readings []reading // at least two, in order, at different times
	// mean and recent are usage a day.
	mean, recent float64
}

// at interpolates between readings. Before the first it runs back at the mean
// usage, but not below 0; after the last it runs on at the recent usage.
func (m *meter) at(t float64) float64 {
	r := m.readings
	i := sort.Search(len(r), func(i int) bool { return r[i].time > t })
	switch i {
	case 0:
		return max(r[0].value-(r[0].time-t)/cell.Day*m.mean, 0)
	case len(r):
		return r[i-1].value + (t-r[i-1].time)/cell.Day*m.recent
	}
	a, b := r[i-1], r[i]
	return min(a.value+(b.value-a.value)*((t-a.time)/(b.time-a.time)), b.value)
}

// prepareMeters turns the readings of a dated log into meters.
func (r *reader) prepareMeters() error {
	if !r.clock.metered() {
		return nil
	}
	if len(r.fleet.readings) == 0 && len(r.fleet.units) > 0 {
		return optionsErrorf("ages are in %q, but the log has dates and no meter column; "+
			"name one with columns: {meter: NAME}, or set time_unit to hour, day, week or year", r.options.TimeUnit)
	}
	installs := map[int32]float64{} // of assets whose first row is their install
	for _, u := range r.fleet.units {
		if first, ok := installs[u.asset]; u.has(Install) && (!ok || u.first < first) {
			installs[u.asset] = u.first
		}
	}
	r.meters = map[int32]*meter{}
	for _, asset := range slices.Sorted(maps.Keys(r.fleet.readings)) {
		readings := r.fleet.readings[asset]
		slices.SortFunc(readings, func(a, b reading) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(b.value, a.value)) })
		readings = slices.CompactFunc(readings, func(a, b reading) bool { return a.time == b.time })
		if t, ok := installs[asset]; ok && len(readings) == 1 && t < readings[0].time {
			readings = []reading{{time: t}, readings[0]}
		}
		if m := r.newMeter(r.dropSlips(readings)); m != nil {
			r.meters[asset] = m
		}
	}
	r.fleet.readings = nil
	return nil
}

// dropSlips leaves out a reading that is out of line with both its neighbours,
// where the two readings on each side agree with each other.
func (r *reader) dropSlips(readings []reading) []reading {
	kept := readings[:1:1]
	for i := 1; i < len(readings); i++ {
		x, before := readings[i], kept[len(kept)-1]
		if i+1 < len(readings) {
			after := readings[i+1]
			resumes := len(kept) > 1 && before.value <= after.value
			if resumes && (x.value < before.value || x.value > after.value) {
				r.note(remark{at: x.at, kind: issueMeterBackwards, column: "meter", value: fmt.Sprint(x.value), message: fmt.Sprintf(
					"the reading does not lie between its neighbours, %v and %v, and is left out", before.value, after.value)})
				continue
			}
		}
		kept = append(kept, x)
	}
	return kept
}

// newMeter joins readings into one rising series. Where a reading is below the
// last, the meter was swapped, and the usage between them is taken to be usual.
func (r *reader) newMeter(readings []reading) *meter {
	var used, days float64
	for i := 1; i < len(readings); i++ {
		if step := readings[i].value - readings[i-1].value; step >= 0 {
			used, days = used+step, days+(readings[i].time-readings[i-1].time)/cell.Day
		}
	}
	if days == 0 {
		return nil
	}
	m := &meter{readings: slices.Clone(readings), mean: used / days}
	offset := 0.0
	for i := 1; i < len(readings); i++ {
		if before, x := readings[i-1], readings[i]; x.value < before.value {
			offset += before.value + m.mean*(x.time-before.time)/cell.Day - x.value
			r.note(remark{at: x.at, kind: issueMeterBackwards, column: "meter", value: fmt.Sprint(x.value), message: fmt.Sprintf(
				"the reading before was %v, so the meter is taken to have been swapped, with the usual usage in between", before.value)})
		}
		m.readings[i].value = max(readings[i].value+offset, m.readings[i-1].value)
	}
	last := m.readings[len(readings)-1]
	from := max(last.time-recentDays*cell.Day, readings[0].time)
	m.recent = (last.value - m.at(from)) / ((last.time - from) / cell.Day)
	return m
}
