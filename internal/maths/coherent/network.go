package coherent

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// networkWork bounds the paths examined in solving one network.
const networkWork = 20_000_000

// Network returns the chance of a system that works while all the parts on any one
// path do. Paths list indexes of parts, of which there may be up to 64. It pivots
// on one part at a time (Moore and Shannon 1956), and refuses a network so tangled
// that this would take more than about a second.
func Network(paths [][]int, parts ...Chance) (Chance, error) {
	if len(parts) > 64 {
		return Chance{}, fmt.Errorf("a network may have 64 parts, not %d", len(parts))
	}
	sets := make([]uint64, len(paths))
	for i, path := range paths {
		for _, part := range path {
			if part < 0 || part >= len(parts) {
				return Chance{}, fmt.Errorf("path %d names a part that is not among the %d", i+1, len(parts))
			}
			sets[i] |= 1 << part
		}
	}
	n := network{parts: parts, solved: map[string]Chance{}}
	if c := n.solve(sets); n.work <= networkWork {
		return c, nil
	}
	return Chance{}, errors.New("the network has too many overlapping paths to solve")
}

type network struct {
	parts  []Chance
	solved map[string]Chance
	work   int
}

// solve takes each path as the set of its parts that are still undecided.
func (n *network) solve(paths []uint64) Chance {
	if n.work += 20 * len(paths); len(paths) == 0 || n.work > networkWork {
		return Chance{Fails: 1}
	}
	slices.Sort(paths)
	if paths = slices.Compact(paths); paths[0] == 0 {
		return Chance{Works: 1}
	}
	key := fmt.Sprintf("%x", paths)
	if c, ok := n.solved[key]; ok {
		return c
	}
	pivot := bits.TrailingZeros64(paths[0])
	var ifWorks, ifFails []uint64
	for _, path := range paths {
		if ifWorks = append(ifWorks, path&^(1<<pivot)); path>>pivot&1 == 0 {
			ifFails = append(ifFails, path)
		}
	}
	part, with, without := n.parts[pivot], n.solve(ifWorks), n.solve(ifFails)
	n.solved[key] = Chance{
		Works: part.Works*with.Works + part.Fails*without.Works,
		Fails: part.Works*with.Fails + part.Fails*without.Fails,
	}
	return n.solved[key]
}
