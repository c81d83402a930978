// Package gradefamily adapts a family of models.
package gradefamily

import "github.com/pitstop-reliability/pitstop/internal/family"

// Families returns the adapters of this package.
func Families() []family.Family { return nil }
