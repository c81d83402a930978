package cli

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/redact"
)

const defaultConfig = "pitstop.yaml"

// globals are the flags that every command takes.
type globals struct {
	config, store, job string
}

// load returns the configuration with the global flags applied. With no
// --config and no file of the default name, it is the default configuration.
func (g *globals) load() (*config.Config, error) {
	c, err := config.Load(g.configPath())
	if g.config == "" && errors.Is(err, fs.ErrNotExist) {
		c, err = config.Default(), nil
	}
	if err == nil {
		c, err = c.Job(g.job)
	}
	if err == nil && g.store != "" {
		c.Store = g.store
	}
	return c, err
}

func (g *globals) configPath() string {
	return cmp.Or(g.config, defaultConfig)
}

// reading calls use with the configuration and its store, opened read-only.
func (g *globals) reading(ctx context.Context, use func(*config.Config, *database.DB) error) error {
	c, err := g.load()
	if err != nil {
		return err
	}
	db, err := database.Open(ctx, database.Options{Location: c.Store, Schema: c.Schema, ReadOnly: true})
	if err != nil {
		return err
	}
	defer db.Close()
	return use(c, db)
}

// again returns the global flags as they would be typed again.
func (g *globals) again() (flags string) {
	for _, f := range [...]struct{ name, value string }{{"--config", g.config}, {"--job", g.job}, {"--store", redact.Text(g.store)}} {
		if f.value != "" {
			flags += " " + f.name + " " + shellWord(f.value)
		}
	}
	return flags
}

// shellWord quotes text that a shell would split or act on.
func shellWord(text string) string {
	if !strings.ContainsAny(text, " \t\n'\"`?&*$;|<>()[]{}#!") {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
