package table

import (
	"strings"
	"testing"
)

func TestWriteAlignsNumbersAndWideLetters(t *testing.T) {
	var out strings.Builder
	err := Write(&out, []string{"cohort", "n", "note"}, [][]string{{"ポンプ", "1,200", "a\nb"}, {"fan", "7.5", ""}, {"e\u0301"}})
	const want = "cohort      n  note\n------  -----  ----\nポンプ  1,200  a\\nb\nfan       7.5\ne\u0301\n"
	if err != nil || out.String() != want {
		t.Errorf("got %v and\n%swant\n%s", err, &out, want)
	}
}

func TestLongCellIsWholeAndDoesNotWidenTheRest(t *testing.T) {
	var out strings.Builder
	long := strings.Repeat("x", 500)
	err := Write(&out, nil, [][]string{{long, "a"}, {"y", "b"}})
	if want := long + "  a\ny" + strings.Repeat(" ", maxPadding+1) + "b\n"; err != nil || out.String() != want {
		t.Errorf("got %v and %q", err, &out)
	}
}

func TestClean(t *testing.T) {
	for text, want := range map[string]string{
		`Pumpe "Süd" C:\x`:   `Pumpe "Süd" C:\x`,
		"\x1b[2Jgone\r\t\a":  `\x1b[2Jgone\r\t\a`,
		"a\u202eb\u009b\x00": `a\u202eb\u009b\x00`,
		"bad\x9b":            "bad\uFFFD",
	} {
		if got := Clean(text); got != want {
			t.Errorf("Clean(%q) = %q, want %q", text, got, want)
		}
	}
}
