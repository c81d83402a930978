// Package testenv holds what tests of every package share.
package testenv

import (
	"errors"
	"flag"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

var long = flag.Bool("long", false, "also run the long studies")

// Long skips the test unless the -long flag is set.
func Long(t testing.TB) {
	t.Helper()
	if !*long {
		t.Skip("a long study: run with -long")
	}
}

// Data returns the path of a public data file, and skips the test where
// PITSTOP_DATA does not name their folder.
func Data(t testing.TB, name ...string) string {
	t.Helper()
	dir := os.Getenv("PITSTOP_DATA")
	if dir == "" {
		t.Skip("PITSTOP_DATA is not set, so the public data sets are not at hand")
	}
	return filepath.Join(dir, filepath.Join(name...))
}

// Missing skips a test whose tool is not installed. Under CI it fails instead.
func Missing(t testing.TB, tool string) {
	t.Helper()
	if os.Getenv("PITSTOP_REQUIRE_TOOLS") != "" {
		t.Fatalf("%s is not installed", tool)
	}
	t.Skipf("%s is not installed", tool)
}

// Close fails the test unless got is within a relative tolerance of want, or
// within that distance of a want of 0.
func Close(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if want != 0 {
		tolerance *= math.Abs(want)
	}
	Within(t, what, got, want, tolerance)
}

// Within fails the test unless got is within a distance of want.
func Within(t testing.TB, what string, got, want, distance float64) {
	t.Helper()
	if got != want && (math.IsInf(want, 0) || !(math.Abs(got-want) <= distance)) {
		t.Errorf("%s = %.10g, want %.10g ± %.2g", what, got, want, distance)
	}
}

var seedOnce sync.Once

// Property checks a property on the same cases every time, unless the
// -rapid.seed flag asks for others.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	seedOnce.Do(func() {
		if flag.Lookup("rapid.seed").Value.String() == "0" {
			_ = flag.Set("rapid.seed", "1")
		}
		_ = flag.Set("rapid.nofailfile", "true")
	})
	rapid.Check(t, property)
}

// Must ends the test at any error.
func Must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// WantError fails the test unless there is an error that says some text.
func WantError(t testing.TB, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one that says %q", err, text)
	}
}

// Equal fails the test unless two values are deeply equal.
func Equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}
