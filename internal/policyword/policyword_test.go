package policyword

import (
	"testing"

	"github.com/pitstop-reliability/pitstop/internal/family/all"
)

func TestEveryFamilysPoliciesHaveWords(t *testing.T) {
	unknown := Of("unheard_of")
	if want := (Words{"unheard of", "unheard_of", "Every", "Interval"}); unknown != want {
		t.Errorf("got %v, want %v", unknown, want)
	}
	for _, f := range all.Families() {
		for _, policy := range f.Info().Policies {
			if Of(policy).Before == unknown.Before {
				t.Errorf("%s has no words", policy)
			}
		}
	}
}
