// Package strictyaml decodes YAML, and so JSON, into structs, refusing unknown
// keys and values out of range with the line at fault.
//
// A field's check tag lists its rules, separated by commas:
//
//	required      the key must be present
//	positive      above 0
//	nonnegative   0 or more
//	probability   from 0 to 1
//	fraction      above 0 and below 1
//	min=N, max=N  bounds, inclusive
//	oneof=a|b     one of these words
//
// Rules on a list or a map apply to each value in it. Numbers must be finite
// unless the tag says infinite. Words are read as they are spelled, and a list
// of one word may be written without its brackets.
package strictyaml

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// maxNodes stops a document whose aliases multiply without end.
const maxNodes = 5_000_000

// Parse returns the root of a document; an empty one is an empty mapping.
func Parse(data []byte) (*yaml.Node, error) {
	var doc yaml.Node
	for in := yaml.NewDecoder(bytes.NewReader(data)); ; {
		var next yaml.Node
		if err := in.Decode(&next); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, errors.New(strings.TrimPrefix(err.Error(), "yaml: "))
		}
		switch {
		case len(next.Content) == 0 || next.Content[0].ShortTag() == "!!null":
		case len(doc.Content) > 0:
			return nil, fmt.Errorf("line %d: a second document starts here, and would not be read; delete the ---", next.Line)
		default:
			doc = next
		}
	}
	if len(doc.Content) == 0 {
		return &yaml.Node{Kind: yaml.MappingNode, Line: 1}, nil
	}
	_, err := expandedSize(doc.Content[0], map[*yaml.Node]int{})
	return doc.Content[0], err
}

// expandedSize counts a node's nodes with its aliases written out. Types that
// decode themselves follow aliases too, so endless ones are refused here, once.
func expandedSize(n *yaml.Node, anchored map[*yaml.Node]int) (int, error) {
	if n.Kind == yaml.AliasNode {
		if anchored[n.Alias] == 0 { // an anchor comes first, so this one has not ended
			return 0, fmt.Errorf("line %d: the alias *%s refers to itself, so it is too deeply nested", n.Line, n.Value)
		}
		return anchored[n.Alias], nil
	}
	total := 1
	for _, child := range n.Content {
		size, err := expandedSize(child, anchored)
		if err != nil {
			return 0, err
		}
		if total += size; total > maxNodes {
			return 0, fmt.Errorf("line %d: the document is too large", child.Line)
		}
	}
	if n.Anchor != "" {
		anchored[n] = total
	}
	return total, nil
}

// Decode checks a node against T and stores it in out. Fields that the node
// does not mention keep their values. Lists of words are written out in full in
// the node itself.
func Decode[T any](node *yaml.Node, out *T) error {
	w := walker{}
	if err := w.walk(node, reflect.TypeFor[T](), "the document", nil); err != nil {
		return err
	}
	err := node.Decode(out)
	if typeErr := (*yaml.TypeError)(nil); errors.As(err, &typeErr) {
		return errors.New(typeErr.Errors[0])
	}
	return err
}

// Field is one key that a struct accepts.
type Field struct {
	Key string
	// Help is the field's help tag.
	Help  string
	Rules []string
	Type  reflect.Type
}

// Required reports whether the key must be present.
func (f Field) Required() bool { return slices.Contains(f.Rules, "required") }

// Fields lists the keys of a struct type, those of inlined structs included.
func Fields(t reflect.Type) []Field {
	var fields []Field
	for i := range t.NumField() {
		f := t.Field(i)
		key, options, _ := strings.Cut(f.Tag.Get("yaml"), ",")
		switch {
		case options == "inline":
			fields = append(fields, Fields(f.Type)...)
		case key != "" && key != "-":
			rules := strings.FieldsFunc(f.Tag.Get("check"), func(r rune) bool { return r == ',' })
			fields = append(fields, Field{Key: key, Help: f.Tag.Get("help"), Rules: rules, Type: f.Type})
		}
	}
	return fields
}

type walker struct{ nodes, depth int }

func (w *walker) walk(n *yaml.Node, t reflect.Type, key string, rules []string) error {
	w.nodes++
	w.depth++
	defer func() { w.depth-- }()
	if w.nodes > maxNodes || w.depth > 200 {
		return fmt.Errorf("line %d: the document is too large or too deeply nested", n.Line)
	}
	if n.Kind == yaml.AliasNode {
		return w.walk(n.Alias, t, key, rules)
	}
	if n.ShortTag() == "!!null" {
		return nil
	}
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[yaml.Unmarshaler]()) {
		return nil // it checks itself
	}
	switch t.Kind() {
	case reflect.Struct, reflect.Map:
		return w.walkMapping(n, t, key, rules)
	case reflect.Slice, reflect.Array:
		if n.Kind != yaml.SequenceNode {
			return fmt.Errorf("line %d: %s must be a list, such as [a, b]", n.Line, key)
		}
		for _, item := range n.Content {
			if item.ShortTag() == "!!null" {
				return fmt.Errorf("line %d: %s has an empty item", item.Line, key)
			}
			if err := w.walk(item, t.Elem(), key, rules); err != nil {
				return err
			}
		}
		return nil
	}
	if err := checkScalar(n, t.Kind(), rules); err != nil {
		return fmt.Errorf("line %d: %s %w", n.Line, key, err)
	}
	return nil
}

func (w *walker) walkMapping(n *yaml.Node, t reflect.Type, key string, rules []string) error {
	if n.Kind != yaml.MappingNode {
		return fmt.Errorf("line %d: %s must be a set of keys, such as {key: value}", n.Line, key)
	}
	var fields []Field
	if t.Kind() == reflect.Struct {
		fields = Fields(t)
	}
	var given []string
	for pair := range slices.Chunk(n.Content, 2) {
		name, value := pair[0], pair[1]
		var field Field
		switch i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == name.Value }); {
		case name.ShortTag() == "!!merge":
			field = Field{Type: t, Rules: rules}
		case t.Kind() == reflect.Map:
			field = Field{Type: t.Elem(), Rules: rules}
		case i < 0:
			return unknownKey(name, fields)
		default:
			field = fields[i]
		}
		if field.Type == reflect.TypeFor[[]string]() {
			value = asWords(value)
			pair[1] = value
		}
		if err := w.walk(value, field.Type, name.Value, field.Rules); err != nil {
			return err
		}
		if value.ShortTag() != "!!null" {
			given = append(given, name.Value)
		}
	}
	for _, f := range fields {
		if f.Required() && !slices.Contains(given, f.Key) {
			return fmt.Errorf("line %d: %s needs the key %q", n.Line, key, f.Key)
		}
	}
	return nil
}

// asWords returns a word or a list as a list in which null and ~ are words too.
func asWords(n *yaml.Node) *yaml.Node {
	n = cmp.Or(n.Alias, n)
	if n.Kind == yaml.MappingNode || n.ShortTag() == "!!null" {
		return n
	}
	items := []*yaml.Node{n}
	if n.Kind == yaml.SequenceNode {
		items = slices.Clone(n.Content)
	}
	for i, item := range items {
		if item.ShortTag() == "!!null" && item.Value != "" {
			items[i] = &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: cmp.Or(item.Alias, item).Value, Line: item.Line}
		}
	}
	return &yaml.Node{Kind: yaml.SequenceNode, Content: items, Line: n.Line}
}

func unknownKey(name *yaml.Node, fields []Field) error {
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.Key
	}
	return fmt.Errorf("line %d: unknown key %q; the nearest is %q", name.Line, name.Value, Nearest(name.Value, keys))
}
