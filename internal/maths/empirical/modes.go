package empirical

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/estimate"
)

const (
	// otherModes names the failures whose mode is rare or not given.
	otherModes = "other"
	mostModes  = 8
	// LeastModeFailures is the fewest from which a mode's own shape is estimated.
	LeastModeFailures = 3
)

// Mode is one cause of failure.
type Mode struct {
	Name string
	// Lives are all the lives, with a unit that failed in another way counted as
	// running until then (the middle of its interval, if it has one).
	Lives    []estimate.Life
	Failures float64
}

// Modes splits lives by the name of the mode of each one's failure, the commonest first.
// Modes with under three failures, those past the seventh and failures with no mode are
// joined under the name "other". It returns nil unless two or more result.
func Modes(all []estimate.Life, causes []string) []Mode {
	counts := map[string]float64{}
	for i, name := range causes {
		if l := all[i]; !l.Running() {
			counts[name] += l.Count
		}
	}
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	var modes []Mode
	rest, places := Mode{Name: otherModes}, map[string]int{}
	for _, name := range names {
		if name == "" || name == otherModes || counts[name] < LeastModeFailures || len(modes) == mostModes-1 {
			rest.Failures += counts[name]
		} else {
			places[name], modes = len(modes)+1, append(modes, Mode{Name: name, Failures: counts[name]})
		}
	}
	if rest.Failures > 0 {
		modes = append(modes, rest)
	}
	if len(modes) < 2 {
		return nil
	}
	for m := range modes {
		lives, own := slices.Clone(all), places[modes[m].Name]
		for i, l := range lives {
			if !l.Running() && places[causes[i]] != own {
				lives[i].Lower, lives[i].Upper = l.Middle(), math.Inf(1)
			}
		}
		modes[m].Lives = lives
	}
	return modes
}
