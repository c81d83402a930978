package pgtest

import (
	"os"
	"testing"
)

func TestEachTestGetsAnEmptyDatabase(t *testing.T) {
	for range 2 {
		Exec(t, URL(t), "create table only_once (x int)")
	}
}

func TestPrivateServerKeepsItsDataOverARestartAndIsRemoved(t *testing.T) {
	var dir string
	t.Run("restart", func(t *testing.T) {
		s := Private(t)
		dir = s.dir
		Exec(t, s.URL(), "create table kept (x int)")
		s.Restart(t)
		Exec(t, s.URL(), "select x from kept")
	})
	if _, err := os.Stat(dir); !os.IsNotExist(err) {
		t.Errorf("%s is still there", dir)
	}
}
