package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// verdict says what becomes of a track's rows.
type verdict uint8

const (
	keep       verdict = iota
	keepHidden         // they serve the asset's components, and make no history
	ignoreAll
	refuseAll
)

// track is the plan of one asset's history in one cohort.
type track struct {
	asset int32
	// own is its unit and whole the unit of its asset as a whole; -1 is none.
	own, whole int32
	// components is how many tracks share the rows of whole.
	components int32
	// first and last bound the rows of the asset, over all its components.
	first, last float64
	verdict     verdict
}

type cohortPlan struct {
	cohortID
	name   string
	tracks []track
	// rows is how many it needs, those that it shares included.
	rows int
}

// planner decides which cohorts there are and whose rows each needs.
type planner struct {
	*reader
	cohorts map[cohortID]*cohortPlan
	// parts lists, by class, the components that every whole asset has.
	parts map[int32][]int32
	// wholeMatters holds the classes with a failure, find or grade that names no component.
	wholeMatters map[int32]bool
	tracks       int
}

// plan returns the cohorts in order of name, and for each unit the one that
// stands for it: units that differ only in a class left unsaid are one.
func (r *reader) plan() ([]*cohortPlan, []int32, error) {
	p := &planner{reader: r, cohorts: map[cohortID]*cohortPlan{}, parts: map[int32][]int32{}, wholeMatters: map[int32]bool{}}
	bodies, merged := p.mergeUnits()
	p.findParts(bodies)
	for _, body := range bodies {
		p.planAsset(body)
		if len(p.cohorts) > maxCohorts || p.tracks > maxHistories {
			break
		}
	}
	for id := range r.lives {
		p.cohort(id)
	}
	if len(p.cohorts) > maxCohorts || p.tracks > maxHistories {
		return nil, nil, tooManyCohorts()
	}
	return p.sorted(), merged, nil
}

func tooManyCohorts() error {
	return optionsErrorf("the log has more than %d cohorts or %d histories, which is the limit; "+
		"if class or component is free text, group it with patterns", maxCohorts, maxHistories)
}

// body is the units of one asset in one class, in order of component.
type body struct {
	units   []int32
	verdict verdict
}

func (p *planner) mergeUnits() (bodies []body, merged []int32) {
	units := p.fleet.units
	order := make([]int32, len(units))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(units[a].asset, units[b].asset), cmp.Compare(a, b)) })
	merged = make([]int32, len(units))
	for group := range runs(order, func(a, b int32) bool { return units[a].asset == units[b].asset }) {
		verdict := p.classify(group)
		slices.SortStableFunc(group, func(a, b int32) int {
			return cmp.Or(cmp.Compare(units[a].class, units[b].class), cmp.Compare(units[a].component, units[b].component))
		})
		distinct := group[:0]
		for _, id := range group {
			if n := len(distinct); n > 0 && units[distinct[n-1]].unitKey == units[id].unitKey {
				units[distinct[n-1]].absorb(&units[id])
			} else {
				distinct = append(distinct, id)
			}
			merged[id] = distinct[len(distinct)-1]
		}
		for inClass := range runs(distinct, func(a, b int32) bool { return units[a].class == units[b].class }) {
			if len(inClass) < len(distinct) && inClass[0] != distinct[0] {
				u := &units[inClass[0]]
				p.note(remark{at: u.at, kind: issueTwoClasses, column: "asset", value: p.fleet.assetNames.list[u.asset],
					message: "the asset has rows in more than one class, and a history of its own in each"})
			}
			bodies = append(bodies, body{inClass, verdict})
		}
	}
	return bodies, merged
}

// runs yields the stretches of a slice whose items are the same as their first.
func runs[T any](items []T, same func(a, b T) bool) func(func([]T) bool) {
	return func(yield func([]T) bool) {
		for rest := items; len(rest) > 0; {
			n := 1
			for n < len(rest) && same(rest[0], rest[n]) {
				n++
			}
			if !yield(rest[:n:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

func (u *unit) absorb(other *unit) {
	u.rows += other.rows
	u.first, u.last, u.newAt = min(u.first, other.first), max(u.last, other.last), or(u.newAt, other.newAt)
	u.kinds, u.seen = u.kinds|other.kinds, u.seen|other.seen
}

// entry returns what the register says of a component, or else of its asset.
func (f *fleet) entry(asset, component int32) *registerEntry {
	if len(f.register) == 0 {
		return nil
	}
	for _, key := range []registerKey{{asset, component}, {asset, 0}} {
		if i, ok := f.registered[key]; ok {
			return &f.register[i]
		}
	}
	return nil
}

// classify gives one asset's units their class: the register's, or else their
// own, or else the one that the asset's other rows agree on.
func (p *planner) classify(group []int32) verdict {
	var class, rows int32
	var registered, disagree bool
	for _, id := range group {
		u := &p.fleet.units[id]
		if e := p.fleet.entry(u.asset, u.component); e != nil {
			registered, u.class = true, cmp.Or(e.class, u.class)
		}
		disagree = disagree || class != 0 && u.class != 0 && u.class != class
		class, rows = cmp.Or(class, u.class), rows+u.rows
	}
	for _, id := range group {
		if !disagree {
			p.fleet.units[id].class = class
		}
	}
	if registered || len(p.fleet.register) == 0 {
		return keep
	}
	return p.unregistered(&p.fleet.units[group[0]], class != 0, rows)
}

func (p *planner) unregistered(u *unit, hasClass bool, rows int32) verdict {
	verdict, fate := keep, "kept"
	switch rule := p.options.Unregistered; {
	case rule == UnregisteredIgnore:
		verdict, fate = ignoreAll, "ignored"
	case rule == UnregisteredRefuse || rule == "" && !hasClass:
		return refuseAll // row by row
	}
	p.note(remark{at: u.at, kind: issueUnregisteredAsset, column: "asset", value: p.fleet.assetNames.list[u.asset],
		message: fmt.Sprintf("the asset is in no register; its %d rows are %s", rows, fate)})
	return verdict
}

// findParts takes a component to be part of every asset of its class, whether
// or not it has yet had an event there, unless the log says who has it by
// installing or registering it.
func (p *planner) findParts(bodies []body) {
	listed := map[cohortID]bool{}
	for _, b := range bodies {
		for _, id := range b.units {
			u := &p.fleet.units[id]
			if u.has(kindFollowUp) {
				p.followUps[u.class] = true
			}
			switch {
			case b.verdict != keep:
			case u.component != 0:
				_, registered := p.fleet.registered[registerKey{u.asset, u.component}]
				listed[u.cohortID] = listed[u.cohortID] || u.has(Install) || registered
			case u.hasOutcome():
				p.wholeMatters[u.class] = true
			}
		}
	}
	for id, listed := range listed {
		if !listed {
			p.parts[id.class] = append(p.parts[id.class], id.component)
		}
	}
}

func (p *planner) planAsset(b body) {
	units := p.fleet.units
	head := &units[b.units[0]]
	t := track{asset: head.asset, whole: -1, first: math.Inf(1), last: math.Inf(-1), verdict: b.verdict}
	for _, id := range b.units {
		t.first, t.last = min(t.first, units[id].first), max(t.last, units[id].last)
	}
	components := b.units
	var unseen []int32
	if head.component == 0 {
		components = b.units[1:]
		for _, part := range p.parts[head.class] {
			_, has := slices.BinarySearchFunc(components, part, func(id, part int32) int { return cmp.Compare(units[id].component, part) })
			if !has {
				unseen = append(unseen, part)
			}
		}
		own := t
		if t.components = int32(len(components) + len(unseen)); t.components > 0 && t.verdict == keep && !p.wholeMatters[head.class] {
			own.verdict = keepHidden
		}
		p.addTrack(head.cohortID, b.units[0], own)
		t.whole = b.units[0]
	}
	for _, id := range components {
		p.addTrack(units[id].cohortID, id, t)
	}
	for _, part := range unseen {
		p.addTrack(cohortID{head.class, part}, -1, t)
	}
}

func (p *planner) addTrack(id cohortID, own int32, t track) {
	if e := p.fleet.entry(t.asset, id.component); e != nil && e.absent {
		t.verdict = ignoreAll
	}
	c := p.cohort(id)
	t.own = own
	c.tracks = append(c.tracks, t)
	for _, unit := range [...]int32{t.own, t.whole} {
		if unit >= 0 {
			c.rows += int(p.fleet.units[unit].rows)
		}
	}
	p.tracks++
}

func (p *planner) cohort(id cohortID) *cohortPlan {
	c := p.cohorts[id]
	if c == nil {
		class, component := p.fleet.classes.list[id.class], p.fleet.components.list[id.component]
		c = &cohortPlan{cohortID: id, name: cmp.Or(class, component, "all")}
		if class != "" && component != "" {
			c.name = class + "/" + component
		}
		p.cohorts[id] = c
	}
	return c
}

// sorted orders the cohorts by name, and numbers those whose names collide, as
// class "a/b" does with class "a" and component "b".
func (p *planner) sorted() []*cohortPlan {
	plans := make([]*cohortPlan, 0, len(p.cohorts))
	for _, c := range p.cohorts {
		plans = append(plans, c)
	}
	byName := func(a, b *cohortPlan) int {
		return cmp.Or(strings.Compare(a.name, b.name), strings.Compare(p.fleet.classes.list[b.class], p.fleet.classes.list[a.class]))
	}
	slices.SortFunc(plans, byName)
	for same := range runs(plans, func(a, b *cohortPlan) bool { return a.name == b.name }) {
		for i, c := range same[1:] {
			c.name += fmt.Sprintf(" #%d", i+2)
		}
	}
	slices.SortFunc(plans, byName)
	return plans
}
