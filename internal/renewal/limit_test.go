package renewal_test

import (
	"errors"
	"math"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/renewal"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestLimitRemovesAFirstOrderError(t *testing.T) {
	got, err := renewal.Limit{Horizon: 1, Most: 1000}.Of(func(steps int) []float64 {
		return []float64{math.Pow(1+1/float64(steps), float64(steps))}
	})
	if err != nil {
		t.Fatal(err)
	}
	testenv.Close(t, "e", got[0], math.E, 1e-8)
}

func TestLimitRefusesFiguresThatKeepMoving(t *testing.T) {
	_, err := renewal.Limit{Horizon: 1, Most: 1000}.Of(func(steps int) []float64 { return []float64{math.Log(float64(steps))} })
	if !errors.Is(err, renewal.ErrUnsettled) {
		t.Errorf("error %v", err)
	}
}
