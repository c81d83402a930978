// Package manual puts the catalogue and its results into words and tables.
package manual

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
	"github.com/pitstop-reliability/pitstop/internal/table"
)

// page is text in the making. Writing to it cannot fail.
type page struct{ strings.Builder }

func (p *page) section(title string, rows [][]string) {
	fmt.Fprintf(p, "%s\n", title)
	layout := table.Measure(nil, rows)
	for _, row := range rows {
		p.WriteString("  " + layout.Line(row))
	}
	p.WriteString("\n")
}

func (p *page) flush(w io.Writer) error {
	_, err := io.WriteString(w, strings.TrimRight(p.String(), "\n")+"\n")
	return err
}

// List writes each model's name and what it answers, by topic.
func List(w io.Writer, topics []catalog.Topic) error {
	var p page
	for _, topic := range topics {
		var rows [][]string
		for _, e := range topic.Entries {
			rows = append(rows, []string{e.Name, e.Answers})
		}
		p.section(topic.Title, rows)
	}
	p.WriteString("'pitstop models NAME' describes one, and 'pitstop eval NAME --example' runs it.")
	return p.flush(w)
}

// Describe writes all that a user needs to evaluate a model.
func Describe(w io.Writer, e catalog.Entry) error {
	var p page
	var inputs, outputs fieldRows
	inputs.add(e.Inputs, "", nil)
	outputs.add(e.Outputs, "", nil)
	fmt.Fprintf(&p, "%s: %s\nSource: %s\n\n", e.Name, e.Answers, e.Source)
	p.section("Inputs", inputs.rows)
	p.section("Outputs (null where infinite or undefined)", outputs.rows)
	if inputs.hasLaw {
		p.section("A distribution is one of", lawRows())
	}
	fmt.Fprintf(&p, "Example\n  pitstop eval %s --input %s", e.Name, quoted(e.Example))
	return p.flush(w)
}

// quoted returns text as one word of a POSIX shell.
func quoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// fieldRows holds a row for each key: its name, what it takes and its help.
type fieldRows struct {
	rows   [][]string
	hasLaw bool
}

// add lists fields, and under each the keys inside it, unless they are those of a
// type that is already being listed.
func (r *fieldRows) add(fields []strictyaml.Field, indent string, open []reflect.Type) {
	for _, f := range fields {
		kind, inner := kindOf(f.Type)
		r.rows = append(r.rows, []string{indent + f.Key, strings.Join(append([]string{kind}, checks(f.Rules)...), ", "), f.Help})
		if inner == reflect.TypeFor[catalog.Law]() {
			r.hasLaw = true
		} else if inner.Kind() == reflect.Struct && !slices.Contains(open, inner) {
			r.add(strictyaml.Fields(inner), indent+"  ", append(open, inner))
		}
	}
}

// kindOf names a type, and returns what is at the heart of any lists and pointers.
func kindOf(t reflect.Type) (name string, inner reflect.Type) {
	switch t.Kind() {
	case reflect.Pointer:
		return kindOf(t.Elem())
	case reflect.Slice, reflect.Array, reflect.Map:
		container := "list"
		if t.Kind() == reflect.Map {
			container = "map"
		}
		name, inner = kindOf(t.Elem())
		if head, rest, nested := strings.Cut(name, " of "); nested {
			return container + " of " + head + "s of " + rest, inner
		}
		return container + " of " + name + "s", inner
	case reflect.Struct:
		if t == reflect.TypeFor[catalog.Law]() {
			return "distribution", t
		}
		return "group", t
	case reflect.String:
		return "word", t
	case reflect.Bool:
		return "boolean", t
	case reflect.Float64:
		return "number", t
	}
	return "whole number", t
}

func checks(rules []string) (words []string) {
	phrases := map[string]string{
		"required": "required", "positive": "above 0", "nonnegative": "0 or more", "probability": "0 to 1",
		"fraction": "between 0 and 1", "infinite": "may be .inf", "min": "at least ", "max": "at most ", "oneof": "one of ",
	}
	for _, rule := range rules {
		name, value, _ := strings.Cut(rule, "=")
		words = append(words, phrases[name]+value)
	}
	return words
}

// lawRows returns each way to write a distribution, with any note on it.
func lawRows() (rows [][]string) {
	for _, form := range strictyaml.Fields(reflect.TypeFor[catalog.LawForms]()) {
		body := "…"
		if _, inner := kindOf(form.Type); inner.Kind() == reflect.Struct {
			var keys []string
			for _, f := range strictyaml.Fields(inner) {
				keys = append(keys, f.Key+": …")
			}
			body = "{" + strings.Join(keys, ", ") + "}"
		}
		if form.Type.Kind() == reflect.Slice {
			body = "[" + body + ", …]"
		}
		rows = append(rows, []string{"{" + form.Key + ": " + body + "}", form.Help})
	}
	return rows
}
