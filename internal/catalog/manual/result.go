package manual

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/table"
)

func nested(n *yaml.Node) bool { return n.Kind != yaml.ScalarNode }

// JSON writes a model's result with its keys in order, and each list of plain
// values on one line.
func JSON(w io.Writer, result *yaml.Node) error {
	var p page
	p.json(result, "")
	return p.flush(w)
}

func (p *page) json(n *yaml.Node, indent string) {
	if !nested(n) {
		text := []byte(n.Value)
		if n.Tag == "!!str" {
			text, _ = json.Marshal(n.Value) // a string always can be
		}
		p.Write(text)
		return
	}
	open, end, size := "[", "]", 1
	if n.Kind == yaml.MappingNode {
		open, end, size = "{", "}", 2
	}
	first, between := "", ", "
	if slices.ContainsFunc(n.Content, nested) || indent == "" && len(n.Content) > 0 {
		first, between, end = "\n  "+indent, ",\n  "+indent, "\n"+indent+end
	}
	p.WriteString(open)
	for item := range slices.Chunk(n.Content, size) {
		p.WriteString(first)
		if first = between; size == 2 {
			p.json(item[0], indent)
			p.WriteString(": ")
		}
		p.json(item[size-1], indent+"  ")
	}
	p.WriteString(end)
}

// Table writes a model's result for people: its plain values to seven digits, and
// then a table for each list of groups or lists.
func Table(w io.Writer, result *yaml.Node) error {
	var p page
	var rows [][]string
	var lists []cell
	for _, c := range flatten(result, "") {
		if slices.ContainsFunc(c.value.Content, nested) {
			lists = append(lists, c)
		} else {
			rows = append(rows, []string{c.name, plain(c.value)})
		}
	}
	if len(rows) > 0 {
		_ = table.Write(&p, nil, rows)
		p.WriteString("\n")
	}
	for _, list := range lists {
		fmt.Fprintf(&p, "%s:\n", list.name)
		header, body := tabulate(list.value)
		_ = table.Write(&p, header, body)
		p.WriteString("\n")
	}
	return p.flush(w)
}

// cell is a value that is not a group, with its path.
type cell struct {
	name  string
	value *yaml.Node
}

func flatten(n *yaml.Node, path string) (cells []cell) {
	if n.Kind != yaml.MappingNode {
		return []cell{{path, n}}
	}
	for pair := range slices.Chunk(n.Content, 2) {
		cells = append(cells, flatten(pair[1], strings.TrimPrefix(path+"."+pair[0].Value, "."))...)
	}
	return cells
}

// tabulate gives each item of a list a row. Only groups have a header.
func tabulate(list *yaml.Node) (header []string, rows [][]string) {
	for _, item := range list.Content {
		var row []string
		if item.Kind == yaml.SequenceNode {
			for _, value := range item.Content {
				row = append(row, plain(value))
			}
			rows = append(rows, row)
			continue
		}
		for _, c := range flatten(item, "") {
			if !slices.Contains(header, c.name) {
				header = append(header, c.name)
			}
			row = append(row, make([]string, len(header)-len(row))...)
			row[slices.Index(header, c.name)] = plain(c.value)
		}
		rows = append(rows, row)
	}
	return header, rows
}

func plain(n *yaml.Node) string {
	switch {
	case nested(n):
		items := make([]string, len(n.Content))
		for i, item := range n.Content {
			items[i] = plain(item)
		}
		return "[" + strings.Join(items, ", ") + "]"
	case n.Tag == "!!null":
		return "-"
	case n.Tag == "!!float":
		x, _ := strconv.ParseFloat(n.Value, 64)
		return strconv.FormatFloat(x, 'g', 7, 64)
	}
	return n.Value
}
