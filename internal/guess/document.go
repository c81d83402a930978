package guess

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// node is a line of a configuration, and the lines indented under it.
type node struct {
	// key is empty for an item of a list, and value is YAML.
	key, value, comment string
	children            []*node
	// notes and questions follow the children.
	notes, questions []string
}

// child returns the node with a key, which it adds if need be.
func (n *node) child(key string) *node {
	if found := n.lookUp(key); found != nil {
		return found
	}
	return n.add(key, "", "")
}

func (n *node) lookUp(key string) *node {
	if i := slices.IndexFunc(n.children, func(c *node) bool { return c.key == key }); i >= 0 {
		return n.children[i]
	}
	return nil
}

func (n *node) add(key, value, comment string) *node {
	n.children = append(n.children, &node{key: key, value: value, comment: comment})
	return n.children[len(n.children)-1]
}

func (n *node) note(format string, args ...any) {
	n.notes = append(n.notes, fmt.Sprintf(format, args...))
}

// ask marks a place where a person must decide.
func (n *node) ask(format string, args ...any) {
	n.questions = append(n.questions, printable(fmt.Sprintf(format, args...)))
}

// allQuestions returns the questions in the order in which they are written.
func (n *node) allQuestions() (all []string) {
	for _, c := range n.children {
		all = append(all, c.allQuestions()...)
	}
	return append(all, n.questions...)
}

// writer writes nodes as YAML.
type writer struct {
	strings.Builder
	// bare leaves out the questions, so that the proposed answers stand.
	bare  bool
	asked int
}

const commentColumn, pageWidth = 36, 100

// body writes what is under a node. The first line starts with lead, and the
// others with indent.
func (w *writer) body(n *node, lead, indent string) {
	for _, c := range n.children {
		if c.key == "" && c.value == "" {
			w.body(c, indent+"- ", indent+"  ")
			continue
		}
		line := lead + "- " + c.value
		if c.key != "" {
			line = strings.TrimSuffix(lead+c.key+": "+c.value, " ")
		}
		if lead = indent; c.comment != "" {
			line = fmt.Sprintf("%-*s # %s", commentColumn, line, printable(c.comment))
		}
		w.WriteString(line + "\n")
		if c.value == "" {
			w.body(c, indent+"  ", indent+"  ")
		} else {
			w.remarks(c, indent)
		}
	}
	w.remarks(n, indent)
}

func (w *writer) remarks(n *node, indent string) {
	for _, question := range n.questions {
		if w.asked++; !w.bare {
			fmt.Fprintf(w, "%s%s %d: %s\n", indent, config.Unsure, w.asked, strconv.Quote(question))
		}
	}
	for _, note := range n.notes {
		w.comment(indent, note)
	}
}

// comment writes a text as a comment of as many lines as it needs.
func (w *writer) comment(indent, text string) {
	line := indent + "#"
	for _, word := range strings.Split(printable(text), " ") {
		if len(line)+len(word) >= pageWidth && len(line) > len(indent)+1 {
			w.WriteString(line + "\n")
			line = indent + "#"
		}
		line += " " + word
	}
	w.WriteString(line + "\n")
}

// printable returns text that cannot end a comment or disturb a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}

var (
	bareText = regexp.MustCompile(`^[A-Za-z/][\w./-]*( [\w./-]+)*$`)
	keyword  = regexp.MustCompile(`(?i)^(null|true|false|yes|no|on|off|y|n|` + config.Unsure + `.*)$`)
)

// scalar writes text as YAML that reads back as the same text.
func scalar(text string) string {
	if bareText.MatchString(text) && !keyword.MatchString(text) {
		return text
	}
	return strconv.Quote(config.Literal(strings.ToValidUTF8(text, "\ufffd")))
}

// list writes one text as itself, and several in brackets.
func list(texts ...string) string {
	if len(texts) == 1 {
		return scalar(texts[0])
	}
	items := make([]string, len(texts))
	for i, text := range texts {
		items[i] = scalar(text)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// some joins the first few texts for a sentence.
func some(texts []string, most int) string {
	if len(texts) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(texts[:most], ", "), len(texts)-most)
	}
	return strings.Join(texts, ", ")
}

// shown is a user's text as a sentence has it.
func shown(text string) string {
	if text == "" {
		return "an empty cell"
	}
	return "'" + tabular.Shorten(text) + "'"
}

func (w word) String() string {
	return fmt.Sprintf("%s (%s)", shown(w.text), plain.Count(float64(w.rows), "row"))
}

func someWords(words []word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.String()
	}
	return some(texts, 8)
}

// brief returns a node's settings on one line, without their comments.
func (n *node) brief() string {
	if n.value != "" {
		return n.value
	}
	var parts []string
	for _, c := range n.children {
		parts = append(parts, strings.TrimPrefix(c.key+": "+c.brief(), ": "))
	}
	if len(n.children) > 0 && n.children[0].key == "" {
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
