package empirical

import (
	"cmp"
	"math"
	"slices"
)

// weighted is a number of units at an age, which is not negative.
type weighted struct{ age, weight float64 }

// sortByAge returns the items in order. Many are first dealt out by the leading bits
// of their ages, which is several times quicker than comparing them all.
func sortByAge(items []weighted) []weighted {
	if len(items) < 256 {
		sortFew(items)
		return items
	}
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, item := range items {
		low, high = min(low, math.Float64bits(item.age)), max(high, math.Float64bits(item.age))
	}
	shift := 0
	for (high-low)>>shift >= uint64(len(items)) {
		shift++
	}
	ends := make([]int32, (high-low)>>shift+2)
	for _, item := range items {
		ends[(math.Float64bits(item.age)-low)>>shift+1]++
	}
	for i := range ends[1:] {
		ends[i+1] += ends[i]
	}
	sorted := make([]weighted, len(items))
	for _, item := range items {
		next := &ends[(math.Float64bits(item.age)-low)>>shift]
		sorted[*next] = item
		*next++
	}
	start := int32(0)
	for _, end := range ends {
		sortFew(sorted[start:end])
		start = end
	}
	return sorted
}

func sortFew(items []weighted) {
	if len(items) > 40 {
		slices.SortFunc(items, func(a, b weighted) int { return cmp.Compare(a.age, b.age) })
		return
	}
	for i, item := range items {
		for ; i > 0 && items[i-1].age > item.age; i-- {
			items[i] = items[i-1]
		}
		items[i] = item
	}
}
