// Package config reads and checks the configuration file, and works out the
// settings of each cohort.
package config

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // time zones must work on hosts that have no database of them

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/redact"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

// Config is one job: what to read, how to advise, and where to publish.
type Config struct {
	ingest.Options `yaml:",inline"`
	Analysis       `yaml:",inline"`
	Operations     `yaml:",inline"`

	// Store is a file's path or a postgres:// URL.
	Store string `yaml:"store"`
	// Schema holds the results in a Postgres store.
	Schema string `yaml:"schema"`
	// KeepRuns is the number of published runs to keep; 0 keeps them all.
	KeepRuns int `yaml:"keep_runs" check:"nonnegative"`
	// MaxShrink is the share of its rows that a source may lose between runs.
	MaxShrink float64 `yaml:"max_shrink" check:"probability"`
	// Report is a folder that each run writes its pages to.
	Report string `yaml:"report"`
	// StaleAfterDays is the age at which the report warns that its data are old.
	StaleAfterDays float64  `yaml:"stale_after_days" check:"positive,max=36500"`
	Systems        []System `yaml:"systems"`
}

// Analysis is the part of a configuration that bears on advice. It holds no
// secret, so it may be sent to workers.
type Analysis struct {
	Horizons   []float64 `yaml:"horizons" check:"positive"`
	Confidence float64   `yaml:"confidence" check:"min=0.5,max=0.999"`
	// MaxInspectionHours caps the hours of inspection a year, over all cohorts.
	MaxInspectionHours float64      `yaml:"max_inspection_hours" check:"positive"`
	Defaults           Rule         `yaml:"defaults"`
	Cohorts            []CohortRule `yaml:"cohorts"`
}

// Error is a fault in a configuration or in how a command was called.
type Error struct{ Err error }

func (e *Error) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an [Error].
func Errorf(format string, args ...any) error { return &Error{fmt.Errorf(format, args...)} }

// Default returns the configuration that an empty file gives.
func Default() *Config {
	return &Config{
		Options:    ingest.Options{TimeUnit: "day"},
		Analysis:   Analysis{Confidence: 0.9},
		Operations: defaultOperations(),
		Store:      "pitstop.db",
		KeepRuns:   400,
		MaxShrink:  0.5,
	}
}

// Load reads a configuration file.
func Load(path string) (*Config, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, Errorf("cannot read the configuration: %w", err)
	}
	c, err := Parse(data, filepath.Dir(path))
	if err != nil {
		return nil, Errorf("%s: %w", path, err)
	}
	return c, nil
}

// Parse reads a configuration whose relative paths start from dir.
func Parse(data []byte, dir string) (*Config, error) {
	root, err := strictyaml.Parse(data)
	if err == nil {
		err = checkAnswered(root)
	}
	if err == nil {
		err = expand(root)
	}
	if err != nil {
		return nil, &Error{err}
	}
	return decode(root, dir)
}

func decode(root *yaml.Node, dir string) (*Config, error) {
	c := Default()
	if err := strictyaml.Decode(root, c); err != nil {
		return nil, Errorf("%s", redact.Text(err.Error()))
	}
	if err := c.settle(dir); err != nil {
		return nil, err
	}
	if err := c.decodeJobs(root); err != nil {
		return nil, err
	}
	return c, nil
}

// settle resolves the paths of a decoded configuration, and checks it.
func (c *Config) settle(dir string) error {
	c.Dir, c.TimeUnit = dir, cell.Unit(cmp.Or(c.TimeUnit, "day"))
	c.Store, c.Report = c.resolve(c.Store), c.resolve(c.Report)
	slices.Sort(c.Horizons)
	c.Horizons = slices.Compact(c.Horizons)
	if _, err := time.LoadLocation(c.Timezone); err != nil {
		return Errorf("timezone %q is not a known zone, such as Europe/London", c.Timezone)
	}
	if err := cmp.Or(c.validate(), c.checkWebhook()); err != nil {
		return &Error{err}
	}
	return nil
}

func (c *Config) resolve(path string) string {
	if path == "" || strings.Contains(path, "://") || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(c.Dir, path)
}

var variable = regexp.MustCompile(`\$?\$\{\w+\}`)

// Literal returns the spelling of a text in which no variable is expanded:
// $${VAR} stands for ${VAR} itself.
func Literal(text string) string { return variable.ReplaceAllString(text, "$$$0") }

// expand replaces ${VAR} inside values, after parsing, so that a variable can
// never change the document's structure.
func expand(n *yaml.Node) (err error) {
	if n.Kind == yaml.ScalarNode && variable.MatchString(n.Value) {
		n.Value = variable.ReplaceAllStringFunc(n.Value, func(ref string) string {
			if ref[1] == '$' {
				return ref[1:]
			}
			value, ok := os.LookupEnv(ref[2 : len(ref)-1])
			if !ok {
				err = fmt.Errorf("line %d: the environment variable %s is not set", n.Line, ref)
			}
			return value
		})
		if n.Style == 0 {
			n.Tag = "" // so that the new text may be a number
		}
	}
	for _, child := range n.Content {
		if err := expand(child); err != nil {
			return err
		}
	}
	return err
}

// Hash identifies what the configuration reads and how it advises. Passwords
// play no part in it.
func (c *Config) Hash() string {
	return hash(struct {
		ingest.Options
		Analysis
		Systems []System
	}{c.Options, c.Analysis, c.Systems})
}
