package config

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/redact"
	"github.com/pitstop-reliability/pitstop/internal/strictyaml"
)

// Operations holds the settings of unattended and distributed running.
type Operations struct {
	// Schedule is a cron expression, read in the configuration's time zone.
	Schedule string `yaml:"schedule"`
	// Timeout bounds one attempt at a scheduled run.
	Timeout Duration `yaml:"timeout"`
	// Retries is how often a scheduled run is tried again after a passing fault.
	Retries int `yaml:"retries" check:"nonnegative,max=100"`
	// RetryWait comes before the first retry, and doubles for each later one.
	RetryWait Duration `yaml:"retry_wait"`
	// Webhook is told of failed runs and changed advice. It may hold a secret.
	Webhook string `yaml:"webhook"`
	// Distributed hands the cohorts to workers.
	Distributed bool `yaml:"distributed"`
	// WorkerWait is how long a distributed run goes on without any worker.
	WorkerWait Duration `yaml:"worker_wait"`
	Jobs       []Job    `yaml:"jobs"`
}

func defaultOperations() Operations {
	return Operations{Timeout: Duration(6 * time.Hour), Retries: 3, RetryWait: Duration(time.Minute), WorkerWait: Duration(5 * time.Minute)}
}

// Duration is a length of time above 0, written with its unit.
type Duration time.Duration

// UnmarshalYAML implements [yaml.Unmarshaler].
func (d *Duration) UnmarshalYAML(n *yaml.Node) error {
	parsed, err := time.ParseDuration(n.Value)
	if err != nil || parsed <= 0 {
		return fmt.Errorf("line %d: %q must be a length of time above 0, such as 30s, 10m or 2h", n.Line, n.Value)
	}
	*d = Duration(parsed)
	return nil
}

// MarshalYAML implements [yaml.Marshaler].
func (d Duration) MarshalYAML() (any, error) { return time.Duration(d).String(), nil }

// Job is one of a file's jobs: the top-level keys, overlaid with its own.
type Job struct {
	Name   string
	Config *Config
	keys   *yaml.Node
}

// UnmarshalYAML keeps the job's keys until the top-level ones are known.
func (j *Job) UnmarshalYAML(n *yaml.Node) error {
	j.keys = n
	return nil
}

// DefaultJob names the job of a file that lists none.
const DefaultJob = "default"

// AllJobs returns the file's jobs, or its top level if it lists none.
func (c *Config) AllJobs() []Job {
	if len(c.Jobs) == 0 {
		return []Job{{Name: DefaultJob, Config: c}}
	}
	return c.Jobs
}

// Job returns the configuration of the named job. No name is needed where there is only one.
func (c *Config) Job(name string) (*Config, error) {
	var names []string
	jobs := c.AllJobs()
	for _, j := range jobs {
		if j.Name == name || name == "" && len(jobs) == 1 {
			return j.Config, nil
		}
		names = append(names, j.Name)
	}
	if name == "" {
		return nil, Errorf("the configuration has several jobs: choose one of %s with --job", strings.Join(names, ", "))
	}
	return nil, Errorf("there is no job %q: the configuration has %s", name, strings.Join(names, ", "))
}

// InPostgres reports whether the store is a Postgres database.
func (c *Config) InPostgres() bool {
	return strings.HasPrefix(c.Store, "postgres://") || strings.HasPrefix(c.Store, "postgresql://")
}

func (c *Config) decodeJobs(root *yaml.Node) error {
	for i := range c.Jobs {
		job := &c.Jobs[i]
		own := struct {
			Name   string `yaml:"name" check:"required"`
			Config `yaml:",inline"`
		}{Config: *Default()}
		err := strictyaml.Decode(root, &own.Config) // afresh, so that jobs share nothing
		own.Jobs = nil
		if err = cmp.Or(err, strictyaml.Decode(job.keys, &own)); err != nil {
			return Errorf("job %d: %s", i+1, redact.Text(err.Error()))
		}
		if own.Name == "" || own.Jobs != nil {
			return Errorf("line %d: a job needs a name, and cannot hold jobs of its own", job.keys.Line)
		}
		if err := own.settle(c.Dir); err != nil {
			return Errorf("job %s: %w", own.Name, err)
		}
		job.Name, job.Config = own.Name, &own.Config
	}
	return CheckApart(c.Jobs)
}

// CheckApart refuses jobs that share a name, or would replace each other's results.
func CheckApart(jobs []Job) error {
	for i, a := range jobs {
		for _, b := range jobs[:i] {
			switch {
			case a.Name == b.Name:
				return Errorf("two jobs are named %s", a.Name)
			case a.Config.place() == b.Config.place():
				return Errorf("jobs %s and %s would replace each other's results: give each its own store, or in Postgres its own schema", b.Name, a.Name)
			case a.Config.Report != "" && absolute(a.Config.Report) == absolute(b.Config.Report):
				return Errorf("jobs %s and %s would replace each other's pages: give each its own report folder", b.Name, a.Name)
			}
		}
	}
	return nil
}

// place identifies where the results go, whoever connects.
func (c *Config) place() string {
	u, err := url.Parse(c.Store)
	if err != nil || !c.InPostgres() {
		return absolute(c.Store)
	}
	query := u.Query()
	return fmt.Sprintln(u.Hostname(), cmp.Or(u.Port(), query.Get("port"), "5432"), query.Get("host"), query.Get("service"),
		cmp.Or(strings.TrimPrefix(u.Path, "/"), query.Get("dbname"), u.User.Username()), cmp.Or(c.Schema, "pitstop"))
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil && path != "" {
		return full
	}
	return path
}

func (o *Operations) checkWebhook() error {
	if u, err := url.Parse(o.Webhook); o.Webhook != "" && (err != nil || u.Host == "" || !slices.Contains([]string{"http", "https"}, u.Scheme)) {
		return errors.New("webhook must be an http:// or https:// address")
	}
	return nil
}
