package ingest

import (
	"math"
	"slices"
)

// cohortID is a cohort by the numbers of its names.
type cohortID struct{ class, component int32 }

// unitKey is an asset, or one component of it, as rows name it.
type unitKey struct {
	asset int32
	cohortID
}

type registerKey struct{ asset, component int32 }

// unit is what is known of a unitKey before its rows are put in order.
type unit struct {
	unitKey
	rows int32
	// first and last bound the times of its rows.
	first, last float64
	newAt       float64 // or NaN
	// at is the place of its first row.
	at place
	// kinds has a bit for each kind of its rows, and seen is not 0 if any has a
	// find or a grade.
	kinds, seen uint32
}

func (u *unit) has(k Kind) bool { return u.kinds&(1<<k) != 0 }

// hasOutcome reports whether a model could learn anything from the unit's rows.
func (u *unit) hasOutcome() bool {
	return u.seen != 0 || u.has(Failure) || u.has(kindFollowUp) || u.has(kindPeriod)
}

// asset is what is known of an asset, over all its components.
type asset struct {
	// recent is the key and number of the unit that its last row named.
	recent     cohortID
	recentUnit int32
}

// fleet numbers the assets and units of a log.
type fleet struct {
	assetNames, classes, components, modes names

	assets   []asset
	units    []unit
	byKey    map[unitKey]int32
	register []registerEntry
	// registered gives the place of each asset or component in register.
	registered map[registerKey]int32
	// outlasts holds the assets that are known to be watched beyond as_of.
	outlasts map[int32]bool
	readings map[int32][]reading // by asset
}

func newFleet() fleet {
	return fleet{
		assetNames: newNames(false), classes: newNames(true), components: newNames(true), modes: newNames(true),
		byKey: map[unitKey]int32{}, registered: map[registerKey]int32{},
		outlasts: map[int32]bool{}, readings: map[int32][]reading{},
	}
}

// unitIDs returns the unit of each row of the batch that is still in.
func (k *keyColumns) unitIDs() []int32 {
	sh := k.asset.sheet
	k.units = slices.Grow(k.units[:0], len(sh.out))[:len(sh.out)]
	assets := sh.fleet.assets
	for i, id := range k.asset.codes {
		if k.units[i] = -1; uint(id) < uint(len(assets)) && assets[id].recent == (cohortID{k.class.codes[i], k.component.codes[i]}) {
			k.units[i] = assets[id].recentUnit
		}
	}
	for i, unit := range k.units {
		if unit < 0 && !sh.out[i] {
			k.units[i] = sh.fleet.unitID(k.at(i), sh.place(i))
		}
	}
	return k.units
}

// unitID returns the number of a unit, adding it if it is new.
func (f *fleet) unitID(key unitKey, at place) int32 {
	for int(key.asset) >= len(f.assets) {
		f.assets = append(f.assets, asset{recentUnit: -1})
	}
	a := &f.assets[key.asset]
	if a.recent == key.cohortID && a.recentUnit >= 0 {
		return a.recentUnit
	}
	id, ok := f.byKey[key]
	if !ok {
		id = int32(len(f.units))
		f.byKey[key] = id
		f.units = append(f.units, unit{unitKey: key, at: at, first: math.Inf(1), last: math.Inf(-1), newAt: math.NaN()})
	}
	a.recent, a.recentUnit = key.cohortID, id
	return id
}

// add files a row under its unit.
func (s *source) add(r row, e extra) {
	s.count([]row{r})
	s.rows.add(r, e)
}

// count adds rows to what is known of their units. The loop is kept short so
// that the processor can wait on the memory of many units at once.
func (s *source) count(rows []row) {
	units := s.fleet.units
	for i := range rows {
		r := &rows[i]
		u := &units[r.unit]
		u.rows++
		u.first, u.last = min(u.first, r.Time), max(u.last, r.Time)
		u.kinds |= 1 << r.Kind
		u.seen |= uint32(max(r.Found, 0)) | uint32(r.Grade)
		if r.Time > s.latest {
			s.latest, s.latestAt = r.Time, r.at
		}
	}
	for i := 0; i < len(rows) && !math.IsNaN(s.newAt); i++ {
		units[rows[i].unit].newAt = s.newAt
	}
}

// keyColumns decodes the columns that say which unit a row is about.
type keyColumns struct {
	asset, class, component *wordColumn
	units                   []int32
}

// keys returns the decoder of a sheet's units. An asset column that is absent
// reads as the name given.
func (sh *sheet) keys(unnamed string) *keyColumns {
	return &keyColumns{
		asset: sh.words(colAsset, func(word string) int32 {
			if sh.fields[colAsset] == nil {
				word = unnamed
			}
			return sh.fleet.assetNames.id(word)
		}),
		class:     sh.words(colClass, sh.fleet.classes.id),
		component: sh.words(colComponent, sh.fleet.components.id),
	}
}

func (k *keyColumns) decode() {
	k.asset.decode()
	k.class.decode()
	k.component.decode()
}

// check refuses the rows that name no unit, or no valid one.
func (k *keyColumns) check(needAsset bool) {
	for _, c := range []*wordColumn{k.asset, k.class, k.component} {
		c.refuseLongNames()
	}
	for i, id := range k.asset.codes {
		if id == 0 && needAsset {
			k.asset.sheet.refuseRow(i, k.asset.field, issueMissingAsset, "the row names no asset")
		}
	}
}

func (k *keyColumns) at(i int) unitKey {
	return unitKey{k.asset.codes[i], cohortID{k.class.codes[i], k.component.codes[i]}}
}

// modes returns the decoder of the failure mode.
func (sh *sheet) modes() *wordColumn {
	return sh.words(colMode, func(word string) int32 {
		id := sh.fleet.modes.id(word)
		if id > maxModes {
			sh.fail(optionsErrorf("the mode column has more than %d different values; group them with patterns", maxModes))
		}
		return id
	})
}
