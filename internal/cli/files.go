package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/guess"
)

// useFiles makes files named on the command line the configuration's sources.
// They are read like its one file source, if it has just that; or as they stand;
// or as init would propose, if that leaves no question.
func useFiles(cmd *cobra.Command, c *config.Config, files []string) error {
	ctx, sources := cmd.Context(), make([]ingest.Source, len(files))
	for i, file := range files {
		if len(c.Sources) == 1 && c.Sources[0].Path != "" {
			like := c.Sources[0]
			if !guess.Lacks(ctx, file, slices.Concat(like.Columns.Asset, like.Columns.Time, like.Columns.Event)) || !guess.Readable(ctx, file) {
				sources[i] = like
			}
		} else if !guess.Readable(ctx, file) {
			return recogniseFiles(cmd, c, files)
		}
		sources[i].Path = file
	}
	c.Sources, c.Dir = sources, ""
	return nil
}

func recogniseFiles(cmd *cobra.Command, c *config.Config, files []string) error {
	request := guess.Request{Inputs: fileSpecs(files, ""), Given: c.Options}
	if c.Dir == "" { // no configuration was read, so the unit is only the default
		request.Given.TimeUnit = ""
	}
	p, err := propose(cmd, request)
	if err != nil {
		return err
	}
	if questions := p.Questions(); len(questions) > 0 {
		return config.Errorf("the meaning of the log is in doubt:%s\nRun 'pitstop init' on the same files, and settle this in the configuration that it writes",
			indented(questions))
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "The log is read as follows. To see why, or to change it, use 'pitstop init'.%s\n\n", indented(p.Summary()))
	c.Options, err = p.Options()
	return err
}
