// Package catalog is the registry behind the models and eval commands. A model
// is a function from one struct to another; their tags give its help, its input
// checks and its line in the manual.
//
// An input field has a yaml tag, a help tag and the check tag of package
// strictyaml. An output field has a yaml tag and a help tag; a NaN or infinite
// output is shown as null, and a nil pointer or slice is left out.
package catalog

import (
	"fmt"
	"reflect"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

// Info describes a model to its users.
type Info struct {
	// Name is what eval takes, in snake case.
	Name string
	// Answers says in one line what the model tells.
	Answers string
	// Source is its author, year and section.
	Source string
	// Example is a valid input, as YAML on one line.
	Example string
}

// Entry is one model.
type Entry struct {
	Info
	Inputs, Outputs []strictyaml.Field
	eval            func(*yaml.Node) (*yaml.Node, error)
}

// Topic is a group of models.
type Topic struct {
	Title   string
	Entries []Entry
}

// Define makes an entry of a function.
func Define[In, Out any](info Info, model func(In) (Out, error)) Entry {
	return Entry{
		Info:    info,
		Inputs:  strictyaml.Fields(reflect.TypeFor[In]()),
		Outputs: strictyaml.Fields(reflect.TypeFor[Out]()),
		eval: func(input *yaml.Node) (*yaml.Node, error) {
			var in In
			if err := strictyaml.Decode(input, &in); err != nil {
				return nil, err
			}
			out, err := model(in)
			if err != nil {
				return nil, err
			}
			return encode(reflect.ValueOf(out)), nil
		},
	}
}

// Eval evaluates the model. The result is a mapping, in the order of Outputs.
func (e Entry) Eval(input *yaml.Node) (result *yaml.Node, err error) {
	defer func() { // gonum panics outside a function's domain
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("these inputs are outside what %s can compute (%v)", e.Name, cause)
		}
	}()
	return e.eval(input)
}
