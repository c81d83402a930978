package cli

import (
	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
)

// useFiles makes files named on the command line the configuration's sources.
func useFiles(_ *cobra.Command, c *config.Config, files []string) error {
	c.Sources, c.Dir = nil, ""
	for _, file := range files {
		c.Sources = append(c.Sources, ingest.Source{Path: file})
	}
	return nil
}
