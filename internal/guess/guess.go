// Package guess proposes a configuration for files that it has never seen. It
// says why it took each column and word as it did, and where it cannot tell it
// asks a question, which stops a run until a person has answered it.
package guess

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/tabular"
)

// Request says what to look at.
type Request struct {
	Inputs []tabular.Spec
	// Dir is the folder that the configuration will be in.
	Dir string
	// Given holds what is already settled, such as the time unit. Its sources play no part.
	Given ingest.Options
}

// Proposal is a configuration, with its reasons and open questions.
type Proposal struct {
	given   ingest.Options
	top     node
	sources []*source
	// findings are what a trial reading showed.
	findings []string
	hasCosts bool
}

// Propose looks at the inputs and tries out what it makes of them.
func Propose(ctx context.Context, r Request) (*Proposal, error) {
	samples, err := readSamples(ctx, r.Inputs)
	if err != nil {
		return nil, err
	}
	p := &Proposal{given: r.Given}
	for _, sample := range samples {
		if sample.rows() == 0 {
			return nil, fmt.Errorf("%s: the source is empty", sample.spec.Name())
		}
		s := &source{sample: sample, yaml: place(sample.spec, r.Dir), bound: map[string]*column{}}
		s.shape = s.chooseShape()
		p.sources = append(p.sources, s)
	}
	if len(p.sources) == 0 {
		return nil, errors.New("the source is empty")
	}
	// A register's key is told by the assets of the logs, so those come first.
	for _, registers := range []bool{false, true} {
		for _, s := range p.sources {
			if (s.shape == ingest.ShapeAssets) == registers {
				err = cmp.Or(err, s.describe(ctx, p.sources))
			}
		}
	}
	for _, s := range p.sources {
		if s.shareComponents(p.sources); s.unused() != nil && !s.incomplete {
			s.yaml.note("Not used: %s.", some(s.unused(), 12))
		}
	}
	p.chooseUnit()
	if err == nil && !slices.ContainsFunc(p.sources, func(s *source) bool { return s.incomplete }) {
		err = p.try(ctx)
	}
	return p, err
}

// place returns the keys that say where a source is.
func place(spec tabular.Spec, dir string) *node {
	n := &node{}
	if spec.Postgres == "" {
		n.add("path", scalar(relativeTo(dir, spec.Path)), "")
	} else {
		n.add("postgres", scalar(withoutPassword(spec.Postgres)), "a password comes from PGPASSWORD or ~/.pgpass")
		n.add("table", scalar(spec.Table), "")
	}
	if spec.Sheet != "" {
		n.add("sheet", scalar(spec.Sheet), "")
	}
	return n
}

func (p *Proposal) chooseUnit() {
	given := p.given.TimeUnit
	i := slices.IndexFunc(p.sources, func(s *source) bool { return s.ages != nil })
	if i < 0 {
		unit := "day"
		if p.sources[0].shape == ingest.ShapeWide {
			unit = "year"
		}
		p.top.add("time_unit", scalar(cmp.Or(given, unit)), "of every interval and age")
		return
	}
	ages := p.sources[i].ages.name
	unit := unitIn(ages)
	line := p.top.add("time_unit", scalar(cmp.Or(given, unit, "unit")), "that of "+shown(ages))
	if unit == "" && given == "" {
		line.ask("What does %s count? Give hour, day, week, month or year, or a label such as cycle or km.", shown(ages))
	} else if unit != "" && given != "" && unit != given {
		line.ask("The time_unit is %s, but the times are headed %s. Which is right?", given, shown(ages))
	}
}

// Questions returns what a person must settle, each with the name of its source.
func (p *Proposal) Questions() []string {
	all := p.top.allQuestions()
	for _, s := range p.sources {
		for _, question := range s.yaml.allQuestions() {
			all = append(all, printable(s.spec.Name())+": "+question)
		}
	}
	return all
}

// Summary returns, in a few lines, what the inputs were taken to mean.
func (p *Proposal) Summary() (lines []string) {
	for _, n := range p.top.children {
		lines = append(lines, n.key+": "+n.brief())
	}
	for _, s := range p.sources {
		lines = append(lines, printable(s.spec.Name())+":")
		for _, n := range s.yaml.children[1:] {
			lines = append(lines, "  "+n.key+": "+n.brief())
		}
	}
	return lines
}

// YAML returns the configuration's text. It holds no password.
func (p *Proposal) YAML() string { return p.write(&writer{}) }

func (p *Proposal) write(w *writer) string {
	w.comment("", "Proposed by pitstop init. Read it through, then try 'pitstop check' and 'pitstop run'.")
	if len(p.Questions()) > 0 {
		w.comment("", "Each numbered "+config.Unsure+" line is a question about what stands above it. Nothing runs until you have settled each and deleted its line.")
	}
	w.body(&p.top, "", "")
	w.WriteString("sources:\n")
	for _, s := range p.sources {
		w.body(s.yaml, "  - ", "    ")
	}
	w.WriteString("\n")
	for _, finding := range p.findings {
		w.comment("", finding)
	}
	if p.hasCosts {
		w.comment("", "Those costs are used unless you give your own. A failure's should include the lost production.")
	} else {
		w.comment("", "No costs were read, so the advice will assume their ratios and say so. Give your own like this.")
	}
	w.WriteString("# defaults:\n#   costs: {failure: 5000, preventive: 800, inspection: 60}\n")
	return w.String()
}

// Options returns how to read the inputs from the working folder, with each
// question taken as answered by what was proposed.
func (p *Proposal) Options() (ingest.Options, error) {
	c, err := config.Parse([]byte(p.write(&writer{bare: true})), "")
	if err != nil {
		return ingest.Options{}, err
	}
	for i, s := range p.sources {
		c.Sources[i].Path, c.Sources[i].Postgres = s.spec.Path, s.spec.Postgres
	}
	o := p.given
	o.Sources, o.Dir, o.TimeUnit = c.Sources, "", c.TimeUnit
	o.ObservedFrom, o.RetireAfter = cmp.Or(o.ObservedFrom, c.ObservedFrom), cmp.Or(o.RetireAfter, c.RetireAfter)
	return o, nil
}
