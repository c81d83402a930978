package ingest

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// The dates of a register. Those from onFailed end the asset's record.
const (
	onInstalled = iota
	onFirstSeen
	onFailed
	onRetired
	onLastSeen
	registerDates
)

// registerEntry is what a register says of an asset or component.
type registerEntry struct {
	unitKey
	at         place
	covariates []float64
	// absent reports that it was installed after as_of.
	absent bool
	dates  [registerDates]float64 // NaN where not given
}

// startsAfter reports whether the asset was installed or first seen after t.
func (e *registerEntry) startsAfter(t float64) bool {
	return e.dates[onInstalled] > t || e.dates[onFirstSeen] > t
}

// registerReader reads a sheet that has a row for each asset.
type registerReader struct {
	*sheet
	keys       *keyColumns
	dates      [registerDates]*timeColumn
	covariates *covariateColumns
}

func openRegister(sh *sheet) (func(), error) {
	r := &registerReader{sheet: sh, keys: sh.keys("")}
	for i, role := range []role{colInstalled, colFirstSeen, colFailedOn, colRetired, colLastSeen} {
		if r.dates[i] = sh.times(role); i >= onFailed && sh.EndOfDay {
			r.dates[i].lateBy = cell.Day
		}
	}
	var err error
	r.covariates, err = sh.covariateColumns()
	return r.read, err
}

func (r *registerReader) read() {
	r.keys.decode()
	r.keys.check(true)
	for _, c := range r.dates {
		c.decode()
	}
	r.covariates.decode()
	for i := range r.out {
		entry := registerEntry{unitKey: r.keys.at(i), at: r.place(i)}
		for j, c := range r.dates {
			entry.dates[j] = c.values[i]
		}
		for j := onFailed; j < registerDates; j++ {
			if entry.startsAfter(entry.dates[j]) {
				r.refuseRow(i, r.dates[j].field, issueBeforeInstall, "it is before the asset was installed or first seen")
			}
		}
		if entry.dates[onFailed] > entry.dates[onRetired] {
			r.refuseRow(i, r.dates[onFailed].field, issueAfterRetire, "it is after the asset was retired")
		}
		if !r.out[i] {
			entry.covariates = r.covariates.at(i)
			r.enter(i, entry)
		}
	}
}

func (r *registerReader) enter(i int, entry registerEntry) {
	key := registerKey{entry.asset, entry.component}
	if j, ok := r.fleet.registered[key]; ok {
		r.reenter(i, &r.fleet.register[j], entry)
		return
	}
	if entry.absent = entry.startsAfter(r.clock.asOf); entry.absent {
		r.ignoreRow(i)
	}
	r.fleet.registered[key] = int32(len(r.fleet.register))
	r.fleet.register = append(r.fleet.register, entry)
	r.addDates(entry)
}

// reenter handles a second row for an asset. One from another source may fill
// in what the first left empty.
func (r *registerReader) reenter(i int, first *registerEntry, second registerEntry) {
	had, has := slices.Concat(first.dates[:], first.covariates), slices.Concat(second.dates[:], second.covariates)
	agree := first.class == second.class || first.class == 0 || second.class == 0
	for j := range had {
		agree = agree && (had[j] == has[j] || math.IsNaN(had[j]) || math.IsNaN(has[j]))
	}
	if !agree {
		r.refuseRow(i, r.keys.asset.field, issueDuplicateAsset, "the register has an earlier row for this asset that says otherwise")
		return
	}
	first.class = max(first.class, second.class)
	for j, x := range second.covariates {
		if !math.IsNaN(x) {
			first.covariates[j] = x
		}
	}
	for j, t := range first.dates {
		if math.IsNaN(t) {
			first.dates[j] = second.dates[j]
		} else {
			second.dates[j] = math.NaN()
		}
	}
	first.absent = first.startsAfter(r.clock.asOf)
	second.absent, second.class = first.absent, first.class
	r.addDates(second)
}

// addDates files a register's dates as rows. A failure ends the asset's record.
func (r *registerReader) addDates(entry registerEntry) {
	if entry.absent {
		return
	}
	id := r.fleet.unitID(entry.unitKey, entry.at)
	if !math.IsNaN(r.newAt) {
		r.fleet.units[id].newAt = r.newAt
	}
	add := func(kind Kind, t float64) {
		if t <= r.clock.asOf {
			r.add(row{Event: Event{Time: t, Kind: kind, Found: Unrecorded}, unit: id, at: entry.at, cost: math.NaN()}, noExtra())
		} else if t > r.clock.asOf {
			r.fleet.outlasts[entry.asset] = true
		}
	}
	for j, kind := range [...]Kind{Install, kindFirstSeen, Failure, Retire, kindLastSeen} {
		add(kind, entry.dates[j])
	}
	add(Retire, entry.dates[onFailed])
}
