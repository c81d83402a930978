package database

import (
	"errors"
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

func TestTurnsExcludeEachOtherButNoRun(t *testing.T) {
	onBoth(t, func(t *testing.T, o Options) {
		first, second := open(t, o), open(t, o)
		end, err := first.TakeTurn(t.Context())
		testenv.Must(t, err)
		if _, err := second.TakeTurn(t.Context()); !errors.Is(err, ErrBusy) {
			t.Errorf("a second turn gave %v", err)
		}
		run, err := second.LockRun(t.Context())
		testenv.Must(t, err)
		run.Release()
		end()
		end, err = second.TakeTurn(t.Context())
		testenv.Must(t, err)
		end()
	})
}
