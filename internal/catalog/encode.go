package catalog

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// encode turns an output into a node, or nil for one that is left out.
func encode(v reflect.Value) *yaml.Node {
	scalar := func(tag, text string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Tag: tag, Value: text} }
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			return nil
		}
		return encode(v.Elem())
	case reflect.Struct:
		n := &yaml.Node{Kind: yaml.MappingNode}
		for i := range v.NumField() {
			key, options, _ := strings.Cut(v.Type().Field(i).Tag.Get("yaml"), ",")
			switch value := encode(v.Field(i)); {
			case value == nil:
			case options == "inline":
				n.Content = append(n.Content, value.Content...)
			default:
				n.Content = append(n.Content, scalar("!!str", key), value)
			}
		}
		return n
	case reflect.Slice, reflect.Array:
		if v.Kind() == reflect.Slice && v.IsNil() {
			return nil
		}
		n := &yaml.Node{Kind: yaml.SequenceNode}
		for i := range v.Len() {
			item := encode(v.Index(i))
			if item == nil {
				item = scalar("!!null", "null")
			}
			n.Content = append(n.Content, item)
		}
		return n
	case reflect.Float64:
		if !numeric.Finite(v.Float()) {
			return scalar("!!null", "null")
		}
		return scalar("!!float", strconv.FormatFloat(v.Float()+0, 'g', 12, 64))
	case reflect.Bool:
		return scalar("!!bool", strconv.FormatBool(v.Bool()))
	case reflect.Int, reflect.Int64:
		return scalar("!!int", strconv.FormatInt(v.Int(), 10))
	}
	return scalar("!!str", fmt.Sprint(v))
}
