package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// maxSystemUnits is the most units that one system may have.
const maxSystemUnits = 10_000

// System composes fitted cohorts or named assets.
type System struct {
	Name  string `yaml:"name" check:"required"`
	Block `yaml:",inline"`
	// Crews is the most repairs that can go on at once; 0 is no limit.
	Crews int `yaml:"crews" check:"positive"`
	// Repair, if false, makes it a mission during which nothing is repaired.
	Repair *bool `yaml:"repair"`
}

// Block is some units of one cohort, or a group of other blocks.
type Block struct {
	Cohort string `yaml:"cohort"`
	// Count is a number of the cohort's units, and Assets names them instead. Each
	// is one member of the group that holds the block.
	Count  int      `yaml:"count" check:"positive,max=10000"`
	Assets []string `yaml:"assets"`

	Series   []Block `yaml:"series"`
	Parallel []Block `yaml:"parallel"`
	KOfN     []Block `yaml:"k_of_n"`
	Standby  []Block `yaml:"standby"`
	// Need is the members that must work, under k_of_n or standby.
	Need int `yaml:"need" check:"positive"`

	StandbyOptions `yaml:",inline"`

	// RepairTime is the mean time to repair any unit in the block, in place of the
	// log's. RepairCV is its standard deviation over its mean; by default 1.
	RepairTime float64  `yaml:"repair_time" check:"positive"`
	RepairCV   *float64 `yaml:"repair_cv" check:"nonnegative,max=10"`
}

// StandbyOptions say how the spares of a standby group wait and take over.
type StandbyOptions struct {
	// SpareLoad is a waiting spare's failure rate as a share of a running unit's.
	SpareLoad float64 `yaml:"spare_load" check:"probability"`
	// Priority hands the work back to an earlier member as soon as it is repaired.
	Priority bool `yaml:"priority"`
	// SwitchFailure is the chance that a changeover fails.
	SwitchFailure float64 `yaml:"switch_failure" check:"probability"`
	// MaintenanceTime is the mean length of a preventive job on a unit of a pair.
	MaintenanceTime float64 `yaml:"maintenance_time" check:"positive"`
}

// Parts returns the blocks of a group.
func (b Block) Parts() []Block { return slices.Concat(b.Series, b.Parallel, b.KOfN, b.Standby) }

// Size returns how many members the block is of the group that holds it.
func (b Block) Size() int { return cmp.Or(len(b.Assets), b.Count, 1) }

// Members returns the number of members of a group.
func (b Block) Members() (n int) {
	for _, part := range b.Parts() {
		n += part.Size()
	}
	return n
}

// Needed returns how many members of a group must work.
func (b Block) Needed() int {
	if b.Series != nil {
		return b.Members()
	}
	return cmp.Or(b.Need, 1)
}

// Leaves returns the blocks within b that name a cohort.
func (b Block) Leaves() (leaves []Block) {
	if b.Cohort != "" {
		return []Block{b}
	}
	for _, part := range b.Parts() {
		leaves = append(leaves, part.Leaves()...)
	}
	return leaves
}

func validateSystems(systems []System) error {
	for i, s := range systems {
		if s.Name == "" {
			return fmt.Errorf("system %d has no name", i+1)
		}
		if slices.ContainsFunc(systems[:i], func(other System) bool { return other.Name == s.Name }) {
			return fmt.Errorf("two systems are named %q", s.Name)
		}
		if err := cmp.Or(s.validate(), s.validateUnits()); err != nil {
			return fmt.Errorf("system %q: %w", s.Name, err)
		}
	}
	return nil
}

func (s System) validateUnits() error {
	units, named := 0, map[[2]string]bool{}
	for _, leaf := range s.Leaves() {
		units += leaf.Size()
		for _, asset := range leaf.Assets {
			if named[[2]string{leaf.Cohort, asset}] {
				return fmt.Errorf("asset %q of %s appears twice; a unit can have only one place", asset, leaf.Cohort)
			}
			named[[2]string{leaf.Cohort, asset}] = true
		}
	}
	if units > maxSystemUnits {
		return fmt.Errorf("it has %d units, and the limit is %d", units, maxSystemUnits)
	}
	return nil
}

func (b Block) validate() error {
	kinds := 0
	for _, given := range [...]bool{b.Cohort != "", b.Series != nil, b.Parallel != nil, b.KOfN != nil, b.Standby != nil} {
		if given {
			kinds++
		}
	}
	switch group := b.Cohort == ""; {
	case group && (b.Count > 0 || b.Assets != nil):
		return errors.New("count and assets need a cohort beside them, as in {cohort: pump, assets: [P-1]}")
	case kinds != 1:
		return errors.New("give exactly one of cohort, series, parallel, k_of_n and standby")
	case b.Assets != nil && (b.Count > 0 || len(b.Assets) == 0):
		return errors.New("give either a count or a list of one or more assets")
	case b.Need > 0 && b.KOfN == nil && b.Standby == nil:
		return errors.New("need belongs beside k_of_n or standby")
	case b.KOfN != nil && b.Need == 0:
		return errors.New("k_of_n must have need beside it: the number of members that must work")
	case b.Standby == nil && b.StandbyOptions != StandbyOptions{}:
		return errors.New("spare_load, priority, switch_failure and maintenance_time belong beside standby")
	case b.RepairCV != nil && b.RepairTime == 0:
		return errors.New("repair_cv must have repair_time beside it")
	case group && b.Members() == 0:
		return errors.New("a group has no members")
	case group && b.Needed() > b.Members():
		return fmt.Errorf("need is %d, but the group has only %d members", b.Need, b.Members())
	case b.Standby != nil && b.Needed() == b.Members():
		return errors.New("a standby group must have more members than it needs; for a pair, write count: 2")
	}
	for i, part := range b.Parts() {
		if err := part.validate(); err != nil {
			return fmt.Errorf("entry %d: %w", i+1, err)
		}
	}
	return nil
}
