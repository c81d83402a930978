package strictyaml

import (
	"fmt"
	"strings"
	"testing"
)

func TestEndlessAliasesAreRefused(t *testing.T) {
	doubling := "a0: &a0 [x, x]\n"
	for i := 1; i < 70; i++ {
		doubling += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	for text, want := range map[string]string{
		"systems: &s [{series: *s}]":     "refers to itself",
		"life: &l {mixture: [{of: *l}]}": "refers to itself",
		doubling:                         "too large",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	if _, err := Parse([]byte("a: &a [1]\nb: [*a, *a]")); err != nil {
		t.Error(err)
	}
}
