// Package cell reads the words, numbers and times that people and maintenance
// systems write in tables. A spelling that reads two ways is settled for its
// whole column, by a survey of that column.
package cell

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Trim removes the space around a cell, and the ="…" that keeps a spreadsheet
// from dropping leading zeros. It narrows a cell typed in full-width letters.
func Trim(b []byte) []byte {
	if n := len(b); n == 0 || visible(b[0]) && visible(b[n-1]) && b[0] != '=' {
		return b
	}
	if b = bytes.TrimFunc(b, blank); bytes.IndexByte(b, 0xef) >= 0 {
		b = width.Fold.Bytes(b)
	}
	if n := len(b); n >= 3 && b[0] == '=' && b[1] == '"' && b[n-1] == '"' {
		return b[2 : n-1]
	}
	return b
}

func visible(c byte) bool { return c > ' ' && c < 0x7f }

func digit(c byte) bool { return c-'0' <= 9 }

func blank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == 0 || r == 0x1a
}

// None reports whether a trimmed cell is empty or a usual way to say so.
func None(b []byte) bool {
	var lower [8]byte
	if len(b) > len(lower) {
		return false
	}
	for i, c := range b {
		if c >= 'A' && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	switch string(lower[:len(b)]) {
	case "", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "(null)", `\n`, "none", "nil", "nan", "nat",
		"-", "--", "---", "–", "—", ".", "?", "(blank)":
		return true
	}
	return false
}

// ID returns an identifier as text. Leading zeros stay; the ".0" that a
// spreadsheet adds to a whole number goes.
func ID(b []byte) string {
	b = Trim(b)
	if whole, zeros, ok := bytes.Cut(b, []byte(".")); ok && digits(whole) && string(zeros) == "0" {
		b = whole
	}
	return norm.NFC.String(string(b))
}

func digits(b []byte) bool {
	for _, c := range b {
		if !digit(c) {
			return false
		}
	}
	return len(b) > 0
}

// Fold returns the form in which headers and code words are compared: without
// case, spaces, underscores or hyphens between words, and with a number in its
// shortest spelling.
func Fold(s string) string {
	b := Trim([]byte(s))
	if x, ok := plainNumber(b, Point); ok {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	runes := []rune(norm.NFC.String(string(b)))
	var out strings.Builder
	for i, r := range runes {
		joins := r == '-' && i > 0 && i+1 < len(runes) && unicode.IsLetter(runes[i-1]) && unicode.IsLetter(runes[i+1])
		if !blank(r) && r != '_' && !joins {
			out.WriteRune(unicode.ToLower(r))
		}
	}
	return out.String()
}

// Bool reads a yes or a no.
func Bool(s string) (value, ok bool) {
	switch Fold(s) {
	case "1", "1,0", "1,00", "true", "t", "yes", "y", "x", "on", "ja", "oui", "si", "sí", "wahr", "vrai":
		return true, true
	case "0", "0,0", "0,00", "false", "f", "no", "n", "off", "nein", "non", "falsch", "faux":
		return false, true
	}
	return false, false
}

// Outcome reads a word that says how a life ended. It leaves out F, which may be
// failed or false.
func Outcome(s string) (failed, ok bool) {
	switch Fold(s) {
	case "failed", "failure", "fail":
		return true, true
	case "censored", "suspended", "suspension", "s", "c", "running", "survived":
		return false, true
	}
	return false, false
}
