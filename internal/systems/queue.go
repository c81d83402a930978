package systems

import (
	"errors"
	"slices"
)

// bandStates is the most states of a chain of like units. It is a narrow band, and so
// is quick to solve.
const bandStates = 10_001

// errCutShort reports that a chain spends time where its failures were cut off.
var errCutShort = errors.New("the queue for the crews is too long to follow")

// queue gives the service of many like units that share a few crews. Their chain is
// cut off at some number of failed units, which grows until it is all but never met.
type queue struct {
	root   *node
	crews  int
	chains []*chain
	// meanOnly reports that the last fine working left out the repair's spread.
	meanOnly bool
}

func (q *queue) service(in inputs) (service, error) {
	units := q.root.units()
	start := newMachine(q.root, q.crews, 1)
	fatal := slices.Min(start.distances(counts(start.start()), q.root))
	for i, beyond := 0, 32; ; i, beyond = i+1, 4*beyond {
		if i == len(q.chains) {
			q.chains = append(q.chains, q.cutAt(min(fatal+beyond, units)))
		}
		c := q.chains[i]
		if c == nil {
			return service{}, errCutShort
		}
		if s, err := c.service(in); !errors.Is(err, errCutShort) {
			if in.effort == fine() {
				q.meanOnly = c.meanOnly
			}
			return s, err
		}
	}
}

// cutAt returns the most faithful chain with at most so many units failed, or nil.
func (q *queue) cutAt(failed int) *chain {
	for _, a := range []attempt{{4, mostStates}, {2, bandStates / 4}, {1, bandStates}} {
		process := newMachine(q.root, q.crews, a.phases)
		if failed < q.root.units() {
			process.mostFailed = failed
		}
		if c := newChain(process, true, true, a.states); c != nil {
			c.meanOnly = a.phases == 1 && len(phases(c.leaves[0].repair.spread, 2)) > 1
			return c
		}
	}
	return nil
}
