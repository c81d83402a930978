package systems

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

// fewUnits is the largest count that is read as the cohort's own units, where the
// cohort has just that many in service.
const fewUnits = 8

// node is a leaf, or a group that needs some of its members.
type node struct {
	leaf    *leaf
	parts   []*node
	need    int
	standby *config.StandbyOptions
}

// leaf is one named unit, or some like units that are told apart only by number.
type leaf struct {
	index  int
	cohort *cohort
	count  int
	// units index the cohort's; there are none for typical units.
	units []int
	// rotating marks the like units of a cold standby group, which renew on failing
	// and take turns at the work. The first of them runs now.
	rotating bool
	repair   repairLaw
}

// size is the number of members that the node is of its group.
func (n *node) size() int {
	if n.leaf != nil {
		return n.leaf.count
	}
	return 1
}

func (n *node) members() (total int) {
	for _, part := range n.parts {
		total += part.size()
	}
	return total
}

func (n *node) inSeries() bool { return n.leaf == nil && n.need == n.members() }

// all returns the node and everything within it.
func (n *node) all() []*node {
	nodes := []*node{n}
	for _, part := range n.parts {
		nodes = append(nodes, part.all()...)
	}
	return nodes
}

func (n *node) hasStandby() bool {
	return slices.ContainsFunc(n.all(), func(within *node) bool { return within.standby != nil })
}

func (n *node) leaves() (leaves []*leaf) {
	for _, within := range n.all() {
		if within.leaf != nil {
			leaves = append(leaves, within.leaf)
		}
	}
	return leaves
}

func (n *node) units() (total int) {
	for _, l := range n.leaves() {
		total += l.count
	}
	return total
}

// series returns the group that needs all of some parts, with no series inside it.
func series(parts ...*node) *node {
	n := &node{}
	for _, part := range parts {
		if part.inSeries() {
			n.parts = append(n.parts, part.parts...)
		} else {
			n.parts = append(n.parts, part)
		}
	}
	n.need = n.members()
	return n
}

// structure is a system with its names looked up.
type structure struct {
	config.System
	// root is a series. Its parts are single points of failure, which are leaves,
	// and redundant groups.
	root    *node
	leaves  []*leaf
	cohorts []*cohort
}

func newStructure(s config.System, advised map[string]*family.Advised) (*structure, error) {
	st := &structure{System: s}
	for _, name := range Cohorts(s) {
		a, inLog := advised[name]
		switch {
		case !inLog:
			return nil, fmt.Errorf("there is no cohort %q in the log%s", name, suggest(name, slices.Sorted(maps.Keys(advised))))
		case a == nil:
			return nil, fmt.Errorf("cohort %q has no usable fit; its recommendation says why", name)
		}
		st.cohorts = append(st.cohorts, newCohort(name, a, s.Name))
	}
	parts, err := st.build(s.Block, repairLaw{})
	if err != nil {
		return nil, err
	}
	st.root = series(parts...)
	st.rotate()
	st.leaves = st.root.leaves()
	for i, l := range st.leaves {
		l.index = i
	}
	return st, nil
}

func suggest(word string, choices []string) string {
	if len(choices) == 0 {
		return ""
	}
	return fmt.Sprintf("; the nearest is %q", strictyaml.Nearest(word, choices))
}

// build returns the nodes that a block adds to the group that holds it.
func (st *structure) build(b config.Block, repair repairLaw) ([]*node, error) {
	if b.RepairTime > 0 {
		repair = configuredRepair(b.RepairTime, b.RepairCV)
	}
	if b.Cohort != "" {
		return st.buildLeaves(b, repair)
	}
	n := &node{need: b.Needed()}
	for _, part := range b.Parts() {
		nodes, err := st.build(part, repair)
		if err != nil {
			return nil, err
		}
		n.parts = append(n.parts, nodes...)
	}
	switch {
	case b.Standby != nil:
		n.standby = &b.StandbyOptions
	case n.inSeries():
		n = series(n.parts...)
	}
	return []*node{n}, nil
}

func (st *structure) buildLeaves(b config.Block, repair repairLaw) ([]*node, error) {
	c := st.cohorts[slices.IndexFunc(st.cohorts, func(c *cohort) bool { return c.name == b.Cohort })]
	if !repair.known() {
		repair = c.repair
	}
	assets := b.Assets
	uses := slices.DeleteFunc(st.Leaves(), func(other config.Block) bool { return other.Cohort != b.Cohort })
	if assets == nil && len(uses) == 1 && b.Size() <= fewUnits && b.Size() == len(c.units) && len(c.assets()) == len(c.units) {
		assets = c.assets()
	}
	if assets == nil {
		return []*node{{leaf: &leaf{cohort: c, count: b.Size(), repair: repair}}}, nil
	}
	var nodes []*node
	for _, asset := range assets {
		i := slices.IndexFunc(c.units, func(u family.Unit) bool { return u.Asset == asset })
		if i < 0 || asset == "" {
			return nil, fmt.Errorf("cohort %q has no asset %q in service%s", c.name, asset, suggest(asset, c.assets()))
		}
		nodes = append(nodes, &node{leaf: &leaf{cohort: c, count: 1, units: []int{i}, repair: repair}})
	}
	return nodes, nil
}

// rotate merges the members of each cold standby group into one rotating leaf, where
// they are alike, renew on failing and are repaired.
func (st *structure) rotate() {
	repaired, _ := st.redundant()
	for _, n := range series(repaired...).all() {
		if n.standby == nil || n.need > 1 || n.standby.Priority || n.standby.SpareLoad > 0 || n.parts[0].leaf == nil {
			continue
		}
		first := *n.parts[0].leaf
		unlike := slices.ContainsFunc(n.parts, func(part *node) bool {
			l := part.leaf
			return l == nil || l.cohort != first.cohort || l.repair != first.repair || (l.units == nil) != (first.units == nil)
		})
		if unlike || first.cohort.renewing == nil || first.cohort.hidden() {
			continue
		}
		for _, part := range n.parts[1:] {
			first.units = slices.Concat(first.units, part.leaf.units)
		}
		first.count, first.rotating = n.members(), true
		n.parts = []*node{{leaf: &first}}
	}
}

func (st *structure) mission() bool { return st.Repair != nil && !*st.Repair }

// repairs reports whether every unit within a node is put right in a known time.
func (st *structure) repairs(n *node) bool {
	return !st.mission() && !slices.ContainsFunc(n.leaves(), func(l *leaf) bool { return !l.repair.known() && !l.cohort.hidden() })
}

// redundant returns the groups among the root's parts, by whether they are repaired.
func (st *structure) redundant() (repaired, unrepaired []*node) {
	for _, part := range st.root.parts {
		switch {
		case part.leaf != nil:
		case st.repairs(part):
			repaired = append(repaired, part)
		default:
			unrepaired = append(unrepaired, part)
		}
	}
	return repaired, unrepaired
}
