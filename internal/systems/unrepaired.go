package systems

import (
	"fmt"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/maths/coherent"
)

// mostInTurn is the most members of a standby group that are followed one by one.
const mostInTurn = 16

// unrepaired works out a redundant group none of whose units is repaired.
type unrepaired struct {
	root *node
	// chains solve the standby groups that need several members at once.
	chains map[*node]*chain
}

func newUnrepaired(root *node) (*unrepaired, error) {
	u := &unrepaired{root, map[*node]*chain{}}
	for _, n := range root.all() {
		if n.standby != nil && n.need == 1 && n.members() > mostInTurn {
			return nil, fmt.Errorf("a standby group that is not repaired may have %d members, not %d; give a repair_time", mostInTurn, n.members())
		}
		if n.standby != nil && n.need > 1 {
			if u.chains[n] = newChain(newMachine(n, 0, 1), false, false, 10*mostStates); u.chains[n] == nil {
				return nil, fmt.Errorf("a standby group of %d units is too large to work out without repair; give its units by count, or give a repair_time", n.units())
			}
		}
	}
	return u, nil
}

func (u *unrepaired) hazard(in inputs) ([]float64, error) { return u.of(u.root, in) }

// of returns the cumulative hazard of one member: a group, or one unit of a leaf.
func (u *unrepaired) of(n *node, in inputs) ([]float64, error) {
	if n.leaf != nil {
		return in.profiles[n.leaf.index].hazard, nil
	}
	if c := u.chains[n]; c != nil {
		return c.hazard(in)
	}
	var members [][]float64
	for _, part := range n.parts {
		hazard, err := u.of(part, in)
		if err != nil {
			return nil, err
		}
		members = append(members, slices.Repeat([][]float64{hazard}, part.size())...)
	}
	if n.standby != nil {
		return inTurn(members, *n.standby, in), nil
	}
	hazard, chances := make([]float64, len(in.times)), make([]coherent.Chance, len(members))
	for k := range hazard {
		if len(n.parts) == 1 {
			hazard[k] = hazardOf(coherent.Alike(n.need, len(members), chanceOf(members[0][k])))
			continue
		}
		for i, member := range members {
			chances[i] = chanceOf(member[k])
		}
		hazard[k] = hazardOf(coherent.AtLeast(n.need, chances...))
	}
	return hazard, nil
}

func chanceOf(hazard float64) coherent.Chance {
	return coherent.Chance{Works: math.Exp(-hazard), Fails: -math.Expm1(-hazard)}
}

func hazardOf(c coherent.Chance) float64 { return min(math.Log1p(c.Fails/c.Works), hopeless) }

// inTurn returns the hazard of members that work one after another. A spare ages
// in proportion to its load, and is passed over if it has failed.
func inTurn(members [][]float64, o config.StandbyOptions, in inputs) []float64 {
	// Steps are split until each is short against one member's part of the whole.
	perMember := 2.0
	if in.effort == fine() {
		perMember = 8
	}
	splits := int(math.Ceil((in.ratio - 1) * float64(len(members)) * perMember))
	times := []float64{0}
	for k, t := range in.times[:len(in.times)-1] {
		for s := range splits {
			times = append(times, t+in.step(k)*float64(s+1)/float64(splits))
		}
	}
	at := func(member []float64, age float64) coherent.Chance {
		return chanceOf(interpolate(in.times, member, age))
	}
	// called is the chance that the next member has been called for by each time,
	// and lost that a changeover has failed.
	called, lost := make([]float64, len(times)), make([]float64, len(times))
	for k, t := range times {
		called[k] = at(members[0], t).Fails
	}
	for _, spare := range members[1:] {
		next := make([]float64, len(times))
		for j := 1; j < len(times); j++ {
			calls, when := called[j]-called[j-1], (times[j-1]+times[j])/2
			if calls <= 1e-15*called[j] {
				continue
			}
			waited := at(spare, o.SpareLoad*when)
			for k := j; k < len(times); k++ {
				failed := at(spare, o.SpareLoad*when+times[k]-when).Fails
				next[k] += calls * (o.SwitchFailure*waited.Fails + (1-o.SwitchFailure)*failed)
				lost[k] += calls * o.SwitchFailure * waited.Works
			}
		}
		called = next
	}
	hazard := make([]float64, len(in.times))
	for k := range hazard {
		failed := min(called[k*splits]+lost[k*splits], 1)
		if hazard[k] = hazardOf(coherent.Failing(failed)); failed > 1-1e-12 {
			hazard[k] = hopeless
		}
	}
	return hazard
}

// interpolate returns a cumulative hazard at any time within a grid.
func interpolate(times, hazard []float64, t float64) float64 {
	k, _ := slices.BinarySearch(times, t)
	k = min(max(k, 1), len(times)-1)
	return hazard[k-1] + (hazard[k]-hazard[k-1])*(t-times[k-1])/(times[k]-times[k-1])
}
