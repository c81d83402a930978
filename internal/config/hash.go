package config

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"github.com/pitstop-reliability/pitstop/internal/redact"
)

// hash identifies settings by those that are given, so a new key changes no hash
// until it is used.
func hash[T any](settings T) string {
	sum := sha256.Sum256(describe(nil, reflect.ValueOf(settings)))
	return hex.EncodeToString(sum[:8])
}

// describe appends a value as text, without passwords.
func describe(text []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return describe(text, v.Elem())
	case reflect.String:
		return strconv.AppendQuote(text, redact.Text(v.String()))
	case reflect.Struct:
		text = append(text, '{')
		for i := range v.NumField() {
			if v.Field(i).IsZero() {
				continue
			}
			if field := v.Type().Field(i); field.Tag.Get("yaml") != "-" {
				text = describe(append(append(text, field.Name...), ':'), v.Field(i))
			}
		}
		return append(text, '}')
	case reflect.Slice:
		text = append(text, '[')
		for i := range v.Len() {
			text = describe(text, v.Index(i))
		}
		return append(text, ']')
	case reflect.Map:
		var entries []string
		for key, value := range v.Seq2() {
			entries = append(entries, string(describe(describe(nil, key), value)))
		}
		slices.Sort(entries)
		return fmt.Append(text, entries)
	}
	return fmt.Appendf(text, "%v,", v)
}
