package cli

import (
	"fmt"
	"io"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/redact"
)

func addLogFormat(cmd *cobra.Command, format *string) {
	cmd.Flags().StringVar(format, "log-format", "text", "`format` of the log: text or json")
}

// newLogger returns a logger that masks passwords in everything it is given.
func newLogger(w io.Writer, format string) (*slog.Logger, error) {
	options := &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
		if kind := a.Value.Kind(); a.Key != slog.LevelKey && (kind == slog.KindString || kind == slog.KindAny) {
			a.Value = slog.StringValue(redact.Text(fmt.Sprint(a.Value.Any())))
		}
		return a
	}}
	switch format {
	case "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	}
	return nil, config.Errorf("--log-format must be text or json, not %q", format)
}
