package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// record is a row on its way into a history.
type record struct {
	row
	extra
	// inherited reports a row of the whole asset, lent to a component.
	inherited bool
}

func compareRecords(a, b *record) int {
	switch {
	case a.Time < b.Time:
		return -1
	case a.Time > b.Time:
		return 1
	case a.Kind != b.Kind:
		return int(a.Kind) - int(b.Kind)
	}
	return cmp.Compare(a.at, b.at)
}

// gather returns a track's rows in order, each counted once.
func (b *builder) gather(t track) []record {
	records := b.rows.appendUnit(b.records[:0], t.own)
	own := len(records)
	if t.verdict == keep && t.whole >= 0 {
		records = b.rows.appendUnit(records, t.whole)
		records = records[:own+len(inherit(records[own:], t.components))]
	}
	b.records = records
	ties, orders, sorted := false, false, true
	for i := range records {
		orders = orders || records[i].order != 0
		if i > 0 {
			sorted = sorted && compareRecords(&records[i-1], &records[i]) <= 0
			ties = ties || records[i-1].Time == records[i].Time && records[i-1].Kind == records[i].Kind
		}
	}
	if orders {
		records = b.dropRepeatedOrders(records)
	}
	if !sorted || orders {
		slices.SortFunc(records, func(a, b record) int { return compareRecords(&a, &b) })
	}
	if ties || !sorted {
		records = b.dropTies(records)
	}
	return records
}

// inherit keeps those rows of a whole asset that apply to each of its
// components, which share the cost of an inspection equally. That nothing was
// found holds for each; which of them had a defect, or what grade, is unknown.
func inherit(whole []record, components int32) []record {
	kept := whole[:0]
	for _, r := range whole {
		switch r.Kind {
		case Failure, kindFollowUp, kindPeriod:
			continue
		case Inspection:
			r.cost, r.span = r.cost/float64(components), r.span/float64(components)
			if r.Grade = 0; r.Found > 0 {
				r.Found, r.cost, r.span = Unrecorded, math.NaN(), math.NaN()
			}
		default:
			r.cost, r.span = math.NaN(), math.NaN()
		}
		r.inherited = true
		kept = append(kept, r)
	}
	return kept
}

// counted reports whether the record is the one that accounts for its row. A
// register's rows were accounted for when they were read.
func (b *builder) counted(r *record) bool {
	return !r.inherited && b.reader.origins.of(r.at).source.shape.name != ShapeAssets
}

func (b *builder) ignore(r *record) {
	if b.counted(r) {
		b.account.tally(r.at).Ignored++
	}
}

func (b *builder) refuse(r *record, kind IssueKind, column, value, message string) {
	issue := remark{at: r.at, kind: kind, column: column, value: value, message: message}
	if b.counted(r) {
		b.account.refuse(issue)
	} else if !r.inherited && r.Kind != kindLastSeen && r.Kind != Retire {
		b.account.note(issue)
	}
}

func (b *builder) dropRepeat(r, kept *record) {
	if b.ignore(r); b.counted(r) {
		o := b.reader.origins.of(kept.at)
		b.account.note(remark{at: r.at, kind: issueDuplicateRow,
			message: fmt.Sprintf("it is the same work as row %d of %s, and counts once", kept.at-o.base, o.name)})
	}
}

// dropRepeatedOrders keeps the last row of each work order and kind, since a
// later export may correct an earlier one. An order that one file has at several
// times is a standing order, and keeps a row for each time.
func (b *builder) dropRepeatedOrders(records []record) []record {
	slices.SortFunc(records, func(a, b record) int {
		return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.Kind, b.Kind), cmp.Compare(b.at, a.at))
	})
	kept := records[:0]
	for order := range runs(records, func(a, b record) bool { return a.order == b.order && a.Kind == b.Kind && a.order != 0 }) {
		standing := false
		for i, r := range order[1:] {
			standing = standing || r.Time != order[i].Time && b.reader.origins.of(r.at) == b.reader.origins.of(order[i].at)
		}
		if standing {
			slices.SortStableFunc(order, func(a, b record) int { return cmp.Compare(a.Time, b.Time) })
		}
		for same := range runs(order, func(a, b record) bool { return !standing || a.Time == b.Time }) {
			for i := range same[1:] {
				b.dropRepeat(&same[1+i], &same[0])
			}
			kept = append(kept, same[0])
		}
	}
	return kept
}

// dropTies thins each run of records of one time and kind.
func (b *builder) dropTies(records []record) []record {
	kept := records[:0]
	for same := range runs(records, func(a, b record) bool { return a.Time == b.Time && a.Kind == b.Kind }) {
		if len(same) > 1 {
			same = b.thin(same)
		}
		kept = append(kept, same...)
	}
	return kept
}

func (b *builder) thin(same []record) []record {
	if slices.ContainsFunc(same, func(r record) bool { return !r.inherited }) {
		same = slices.DeleteFunc(same, func(r record) bool { return r.inherited })
	}
	origins := b.reader.origins
	if origins.of(same[0].at) != origins.of(same[len(same)-1].at) && same[0].Kind != Install && same[0].Kind != Retire {
		same = b.dropOverlap(same)
	}
	if same[0].Kind != Failure {
		return same
	}
	kept := same[:1]
	for _, r := range same[1:] {
		if first := &kept[0]; origins.of(r.at).source.MergeFailures {
			first.cost, first.Mode = addKnown(first.cost, r.cost), cmp.Or(first.Mode, r.Mode)
			first.span = max(or(first.span, r.span), or(r.span, first.span))
		} else {
			kept = append(kept, r)
		}
	}
	return kept
}

// dropOverlap drops the rows that an earlier file has too. Rows that are alike
// within one file all count: something can fail twice in a day.
func (b *builder) dropOverlap(same []record) []record {
	type content struct {
		Event
		cost, order uint64
	}
	contentOf := func(r record) content { return content{r.Event, math.Float64bits(or(r.cost, math.Inf(1))), r.order} }
	origins := b.reader.origins
	earlier := map[content][]record{}
	var kept []record
	for file := range runs(same, func(a, b record) bool { return origins.of(a.at) == origins.of(b.at) }) {
		seen := map[content]int{}
		for _, r := range file {
			c := contentOf(r)
			if seen[c]++; seen[c] <= len(earlier[c]) {
				b.dropRepeat(&r, &earlier[c][seen[c]-1])
			} else {
				earlier[c], kept = append(earlier[c], r), append(kept, r)
			}
		}
	}
	return kept
}
