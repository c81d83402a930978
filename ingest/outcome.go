package ingest

import (
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

func failedCode(word string) int32 {
	if failed, ok := cell.Outcome(word); ok {
		return boolCode(failed)
	}
	return yesOrNo(word)
}

// outcomeColumn decodes whether each life ended in a failure: 1 or 0.
func (sh *sheet) outcomeColumn() (*wordColumn, error) {
	switch {
	case sh.fields[colFailed] != nil && sh.fields[colCensored] != nil:
		return nil, optionsErrorf("it has both a failed and a censored column; use one")
	case sh.fields[colFailed] != nil:
		return sh.words(colFailed, func(word string) int32 {
			if cell.Fold(word) == "f" {
				return sh.meaningOfF(sh.fields[colFailed])
			}
			return failedCode(word)
		}), nil
	case sh.fields[colCensored] != nil:
		return sh.words(colCensored, func(word string) int32 {
			if code := yesOrNo(word); code >= 0 {
				return 1 - code
			}
			return failedCode(word)
		}), nil
	}
	for _, name := range []string{"status", "event", "state", "failure", "fail", "cens", "censor", "suspended"} {
		if found := sh.info.Find(name); found != nil && !slices.Contains(sh.wanted, found[0]) {
			return nil, optionsErrorf("there is no failed column, though there is a column %q; "+
				"name it with columns: {failed: NAME}, or use set: {failed: true} if every unit failed", sh.info.Header[found[0]])
		}
	}
	sh.noteFile(issueAllFailed, "", "there is no failed column, so every row is taken to end in a failure")
	return sh.words(colFailed, func(string) int32 { return 1 }), nil
}

// meaningOfF reads F as failed in a column that has S or C, and as false in one
// that has T.
func (sh *sheet) meaningOfF(f *field) int32 {
	code := int32(codeBad)
	sh.survey(f, func(word []byte) {
		switch string(word) {
		case "S", "s", "C", "c":
			code = 1
		case "T", "t":
			code = 0
		}
	}, func() bool { return code != codeBad })
	if code == codeBad {
		sh.fail(optionsErrorf("F in column %q may mean failed or false; set values: {failed: {true: F}} or {false: F}", f.name))
	}
	return code
}

const badOutcome = "it says neither failed nor still running; list it under values"
