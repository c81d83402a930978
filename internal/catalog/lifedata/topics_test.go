package lifedata

import (
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/catalog/catalogtest"
)

func TestKnownValues(t *testing.T) { catalogtest.Run(t, Topics()...) }
