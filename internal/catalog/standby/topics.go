// Package standby holds a topic of the catalogue.
package standby

import "github.com/pitstop-reliability/pitstop/internal/catalog"

// Topics returns the models of this package.
func Topics() []catalog.Topic { return nil }
