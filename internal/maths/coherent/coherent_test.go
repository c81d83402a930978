package coherent

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestStructuresMatchEnumeration(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		n := rapid.IntRange(1, 7).Draw(r, "n")
		k, parts := rapid.IntRange(0, n+1).Draw(r, "k"), make([]Chance, n)
		for i := range parts {
			parts[i] = Failing(rapid.Float64Range(0, 1).Draw(r, "p"))
		}
		var paths [][]int
		want := 0.0
		for set := range uint(1) << n {
			chance, path := 1.0, []int{}
			for i, part := range parts {
				if chance *= [2]float64{part.Fails, part.Works}[set>>i&1]; set>>i&1 == 1 {
					path = append(path, i)
				}
			}
			if bits.OnesCount(set) >= k {
				want, paths = want+chance, append(paths, path)
			}
		}
		network, err := Network(paths, parts...)
		for _, got := range []Chance{AtLeast(k, parts...), network} {
			if err != nil || math.Abs(got.Works-want)+math.Abs(got.Fails-(1-want)) > 1e-13 {
				r.Fatalf("got %v, %v; want %v", got, err, want)
			}
		}
		if a, b := Alike(k, n, parts[0]), AtLeast(k, slices.Repeat(parts[:1], n)...); math.Abs(a.Works-b.Works)+math.Abs(a.Fails-b.Fails) > 1e-12 {
			r.Fatalf("like parts give %v and %v", a, b)
		}
	})
}

func TestTinyChancesSurvive(t *testing.T) {
	part := Failing(1e-20)
	parallel := func(parts ...Chance) Chance { return AtLeast(1, parts...) }
	testenv.Close(t, "series", Series(part, part).Fails, 2e-20, 1e-14)
	testenv.Close(t, "two of three", Alike(2, 3, part).Fails, 3e-40, 1e-12)
	testenv.Close(t, "importance in parallel", Importance(parallel, part, part)[0], 1e-20, 1e-14)
	testenv.Close(t, "importance in series", Importance(Series, part.opposite(), part.opposite())[0], 1e-20, 1e-14)
}
