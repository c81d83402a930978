// Package all lists the model families.
package all

import (
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/family"
	"github.com/pitstop-reliability/pitstop/internal/family/delayfamily"
	"github.com/pitstop-reliability/pitstop/internal/family/gradefamily"
	"github.com/pitstop-reliability/pitstop/internal/family/growthfamily"
	"github.com/pitstop-reliability/pitstop/internal/family/hiddenfamily"
	"github.com/pitstop-reliability/pitstop/internal/family/lifefamily"
	"github.com/pitstop-reliability/pitstop/internal/family/repairfamily"
)

// Families returns every family. Between rivals that fit equally well, the
// earlier is chosen.
func Families() []family.Family {
	return slices.Concat(
		gradefamily.Families(),
		hiddenfamily.Families(),
		delayfamily.Families(),
		lifefamily.Families(),
		repairfamily.Families(),
		growthfamily.Families(),
	)
}
