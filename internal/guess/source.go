package guess

import (
	"context"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// source is a sample, and what has been made of it.
type source struct {
	*sample
	yaml  *node
	shape ingest.Shape
	bound map[string]*column
	// filters are the source's where_not.
	filters []filter
	// ages is the column of times, where those are numbers and not dates.
	ages *column
	// incomplete reports that the source cannot be read until a question is answered.
	incomplete bool
}

func (c *column) headedByTime() bool {
	_, dated := cell.Date([]byte(c.name), cell.DayFirst)
	_, yearly := cell.HeaderYear(c.name)
	return dated || yearly
}

// chooseShape tells what a row is from the columns that the table has.
func (s *source) chooseShape() ingest.Shape {
	has := func(sort string, holds func(*column) bool) bool { return s.find(sort, holds).column != nil }
	many := func(c *column) bool { return c.counts() && !c.flags() }
	asset, dated := s.assetColumn(), has("date", (*column).dates)
	repeats := asset.column != nil && !asset.unique()
	worded := has("event", func(c *column) bool { return c.hasValues() && !c.flags() }) || has("work_order", (*column).hasValues)
	aged := has("age", (*column).numbers)
	switch {
	case len(slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return !c.headedByTime() })) >= 3:
		return ingest.ShapeWide
	case !worded && !repeats && asset.column != nil && (has("installed", (*column).dates) || has("last_seen", (*column).dates)):
		return ingest.ShapeAssets
	case !worded && has("failures", many) && (dated || has("period", (*column).hasValues)):
		return ingest.ShapeCounts
	case dated:
		return ingest.ShapeEvents
	case has("lower", (*column).numbers) && has("upper", (*column).numbers):
		return ingest.ShapeLifetimes
	case has("gap", (*column).numbers):
		return ingest.ShapeGaps
	case aged && (has("inspected", (*column).counts) && has("failures", (*column).counts) || !repeats && has("failures", many) && s.outcome().column == nil):
		return ingest.ShapeLooks
	case aged && repeats && (worded || s.outcome().why != own):
		return ingest.ShapeEvents
	case aged && (asset.column == nil || s.outcome().column != nil):
		return ingest.ShapeLifetimes
	case !worded && asset.column != nil && !repeats:
		return ingest.ShapeAssets
	}
	return ingest.ShapeEvents
}

// describe fills in the source's keys. Others are the sources described so far.
func (s *source) describe(ctx context.Context, others []*source) (err error) {
	rows := map[ingest.Shape]string{
		ingest.ShapeEvents: "an event", ingest.ShapeAssets: "an asset", ingest.ShapeLifetimes: "a life", ingest.ShapeCounts: "a period and its failures",
		ingest.ShapeGaps: "the time since the last failure", ingest.ShapeLooks: "an age and the units found failed", ingest.ShapeWide: "an asset, with a grade under each year",
	}
	s.yaml.add("shape", string(s.shape), "a row is "+rows[s.shape])
	s.yaml.child("columns")
	switch s.shape {
	case ingest.ShapeEvents:
		err = s.describeEvents(ctx)
	case ingest.ShapeAssets:
		s.describeRegister(others)
	case ingest.ShapeWide:
		s.describeWide()
	default:
		s.describeTable()
	}
	if m := s.find("class", (*column).hasValues); !s.bind("class", s.find("class", s.sorts)) && s.bind("class", m) {
		s.at("class").ask("Some assets have more than one %s, and would get a history in each. Is it the class? If not, delete class.", shown(m.name))
	}
	s.bind("component", s.find("component", (*column).hasValues))
	return err
}

// bind gives a column its meaning, and reports whether there was one.
func (s *source) bind(role string, m match, more ...*column) bool {
	if m.column == nil || s.bound[role] != nil {
		return false
	}
	var names []string
	for _, c := range append([]*column{m.column}, more...) {
		if c != nil {
			names, c.taken = append(names, c.name), true
		}
	}
	s.bound[role] = m.column
	s.yaml.child("columns").add(role, list(names...), m.why)
	return true
}

// at returns the line of a column that has been bound.
func (s *source) at(role string) *node { return s.yaml.child("columns").child(role) }

// bindDate binds a column of dates, with its time of day if that is kept apart.
func (s *source) bindDate(role string, m match) bool {
	if m.column == nil {
		return false
	}
	clock := s.timeOfDay(m.column)
	if clock != nil {
		m.why += ", and its time of day"
	}
	return s.bind(role, m, clock)
}

// bindAges binds a column of times that are numbers.
func (s *source) bindAges(sort string) bool {
	found := s.candidates(sort, (*column).numbers)
	if len(found) == 0 {
		return false
	}
	s.bind("time", found[0])
	if s.ages = found[0].column; len(found) > 1 && found[0].why != own {
		s.at("time").ask("Is the time in %s, or in %s?", shown(found[0].name), shown(found[1].name))
	}
	return true
}

// need asks for a column that the source cannot do without.
func (s *source) need(role, what string) {
	s.incomplete = true
	s.yaml.child("columns").ask("Which column %s? Write it here, as %s: NAME. The columns left are %s.", what, role, some(s.unused(), 30))
}

func (s *source) unused() (names []string) {
	for _, c := range s.columns {
		if !c.taken && c.hasValues() && (s.shape != ingest.ShapeWide || !c.headedByTime()) {
			names = append(names, shown(c.name))
		}
	}
	return names
}

const byLook = "it looks like an identifier"

// assetColumn returns the column that names the asset, or failing that one that may.
func (s *source) assetColumn() match {
	named := func(c *column) bool {
		return c.hasValues() && (c.key != "unit" || c.share(func(text string) bool { return unitIn(text) != "" && !strings.ContainsAny(text, "0123456789") }) < mostly)
	}
	if m := fullest(s.candidates("asset", named), 0.3); m.column != nil {
		return m
	}
	looksLikeID := func(c *column) bool {
		return c.hasValues() && !c.has("order", "wonum") && slices.ContainsFunc([]string{"id", "num", "number", "no", "tag"},
			func(end string) bool { return strings.HasSuffix(c.key, end) })
	}
	c := s.first(looksLikeID)
	if s.shape == ingest.ShapeEvents {
		c = s.first(func(c *column) bool { return looksLikeID(c) && !c.unique() })
	}
	return match{c, byLook}
}

func (s *source) bindAsset() {
	m := s.assetColumn()
	if m.column == nil {
		s.need("asset", "names the asset")
		return
	}
	if site := s.find("site", (*column).hasValues); site.column != nil && !follows(site.column, m.column) {
		s.bind("asset", match{m.column, m.why + "; sites share numbers, so the site is part of the name"}, site.column)
		return
	}
	if s.bind("asset", m); m.why == byLook && m.key != "id" {
		s.at("asset").ask("Does %s name the asset?", shown(m.name))
	}
}

// follows reports whether one column nearly always has the same value for each
// value of another.
func follows(c, by *column) bool {
	seen, differ := map[string]string{}, 0
	for i, key := range by.cells {
		text := cell.Fold(c.cells[i])
		if before, ok := seen[key]; text == "" || key == "" {
			continue
		} else if !ok {
			seen[key] = text
		} else if before != text {
			differ++
		}
	}
	return 50*differ <= len(by.cells)
}

// sorts reports whether a column can be the class: a property of the asset.
func (s *source) sorts(c *column) bool {
	asset := s.bound["asset"]
	return c.key == "class" || c.hasValues() && (asset == nil || follows(c, asset))
}

func (s *source) describeRegister(logs []*source) {
	best := 0.5
	var key match
	for _, log := range logs {
		if log.shape == ingest.ShapeAssets || log.bound["asset"] == nil {
			continue
		}
		assets := log.bound["asset"].ids()
		for _, c := range s.columns {
			if share := within(assets, c.ids()); share > best && c.unique() {
				best, key = share, match{c, "it has the assets of " + log.spec.Name()}
			}
		}
	}
	if m := s.assetColumn(); m.why != byLook || !s.bind("asset", key) {
		s.bindAsset()
	}
	if !s.bind("class", s.find("class", s.sorts)) {
		s.bind("class", s.find("make", func(c *column) bool { return c.hasValues() && !c.unique() }))
	}
	for _, role := range []string{"installed", "retired", "first_seen", "last_seen", "failed_on"} {
		s.bindDate(role, s.find(role, (*column).dates))
	}
	if first := s.bound["first_seen"]; first != nil && s.bound["installed"] == nil {
		s.at("first_seen").ask("Was each asset new on its %s? If so, change first_seen to installed. If not, its age is unknown, and its first life says little.", shown(first.name))
	}
	if s.bound["failed_on"] != nil && s.bound["last_seen"] != nil {
		s.yaml.add("end_of_day", "true", "the day of a failure or last sight counts in full")
	}
	if s.bound["failed_on"] == nil && !slices.ContainsFunc(logs, func(l *source) bool { return l.shape != ingest.ShapeAssets }) {
		s.yaml.ask("This is a list of assets, with no failures. Where is their log? Give init both files at once.")
	}
}

// shareComponents finds the column, under any name, that has the components
// which another source names.
func (s *source) shareComponents(others []*source) {
	for _, other := range others {
		if parts := other.bound["component"]; parts != nil && s.shape == ingest.ShapeEvents && s.bound["component"] == nil {
			known := parts.ids()
			c := s.first(func(c *column) bool { return !c.numbers() && within(c.ids(), known) >= mostly })
			s.bind("component", match{c, "it has the components of " + other.spec.Name()})
		}
	}
}
