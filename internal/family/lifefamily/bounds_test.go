package lifefamily

import (
	"testing"

	"github.com/pitstop-reliability/pitstop/estimate"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestLeastScale(t *testing.T) {
	lives := []estimate.Life{estimate.Survivor(300), estimate.Survivor(500), estimate.Survivor(800), estimate.Survivor(1000)}
	testenv.Close(t, "shape 1", leastScale(lives, 1, 0.95), 867.901, 1e-6)
	testenv.Close(t, "shape 2", leastScale(lives, 2, 0.95), 812.982, 1e-6)
}
