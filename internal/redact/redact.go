// Package redact removes passwords from text bound for a log, an error or the
// store.
package redact

import "regexp"

var (
	// A password may itself hold @ or /, so the match runs to the last @.
	urlPassword = regexp.MustCompile(`(\w+://[^\s:/]*):\S*@`)
	keyPassword = regexp.MustCompile(`(?i)\b(\w*password\s*=\s*)('(?:[^'\\]|\\.)*'|[^\s&]+)`)
)

// Text returns s with the passwords of any URL or connection string masked.
func Text(s string) string {
	return keyPassword.ReplaceAllString(urlPassword.ReplaceAllString(s, "${1}:xxxxx@"), "${1}xxxxx")
}
