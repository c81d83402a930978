// Package all lists the topics of the catalogue.
package all

import (
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/catalog/arrangements"
	"github.com/pitstop-reliability/pitstop/internal/catalog/conditions"
	"github.com/pitstop-reliability/pitstop/internal/catalog/delays"
	"github.com/pitstop-reliability/pitstop/internal/catalog/lifedata"
	"github.com/pitstop-reliability/pitstop/internal/catalog/policies"
	"github.com/pitstop-reliability/pitstop/internal/catalog/rareevent"
	"github.com/pitstop-reliability/pitstop/internal/catalog/renewals"
	"github.com/pitstop-reliability/pitstop/internal/catalog/repairables"
	"github.com/pitstop-reliability/pitstop/internal/catalog/repairs"
	"github.com/pitstop-reliability/pitstop/internal/catalog/retry"
	"github.com/pitstop-reliability/pitstop/internal/catalog/semimarkov"
	"github.com/pitstop-reliability/pitstop/internal/catalog/software"
	"github.com/pitstop-reliability/pitstop/internal/catalog/standby"
)

// Topics returns every model, in the order of the manual.
func Topics() []catalog.Topic {
	return slices.Concat(
		lifedata.Topics(),
		renewals.Topics(),
		policies.Topics(),
		repairs.Topics(),
		delays.Topics(),
		conditions.Topics(),
		arrangements.Topics(),
		repairables.Topics(),
		standby.Topics(),
		semimarkov.Topics(),
		rareevent.Topics(),
		software.Topics(),
		retry.Topics(),
	)
}
