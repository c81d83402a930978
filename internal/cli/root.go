// Package cli is the command line: one file a command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/redact"
)

// Exit codes.
const (
	exitOK     = 0
	exitFailed = 1
	exitUsage  = 2
	// exitPublished is for a failure after the results were published.
	exitPublished = 3
)

// errPublished marks a failure that came after the run's results were published.
var errPublished = errors.New("the run was published")

// release is set by the linker in release builds.
var release string

// commands holds the constructor of each command. A command's file adds to it.
var commands []func(*globals) *cobra.Command

// Main runs the process's command line and returns its exit code.
func Main() int {
	paceCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	return Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// Run runs one command line and returns its exit code.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := Tree()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	understood := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		understood = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	fmt.Fprintln(stderr, "pitstop:", redact.Text(err.Error()))
	if !understood {
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
		return exitUsage
	}
	if errors.Is(err, errPublished) {
		return exitPublished
	}
	if _, usage := errors.AsType[*config.Error](err); usage {
		return exitUsage
	}
	return exitFailed
}

// Tree returns every command with its flags.
func Tree() *cobra.Command {
	root := &cobra.Command{
		Use:   "pitstop",
		Short: "Turn maintenance logs into inspection intervals and forecasts",
		Long: `pitstop reads failure and inspection logs, fits reliability models, and writes
recommended intervals and forecasts to a SQL store.

Exit codes: 0 done; 1 failed, and nothing was published; 2 wrong usage or
configuration; 3 published, but the report or the summary could not be written.`,
		Example: `  pitstop init export.csv        # write pitstop.yaml from what the file holds
  pitstop check                  # say what was understood
  pitstop run --report report    # fit, advise and publish
  pitstop query "select cohort, reason from recommendations"`,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	g := &globals{}
	root.PersistentFlags().StringVar(&g.config, "config", "", "configuration `file` (default ./"+defaultConfig+")")
	root.PersistentFlags().StringVar(&g.store, "store", "", "SQLite file or postgres:// `URL` (default: the configuration's, or pitstop.db)")
	root.PersistentFlags().StringVar(&g.job, "job", "", "`name` of the job to use, where the configuration has several")
	for _, command := range commands {
		root.AddCommand(command(g))
	}
	return root
}

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
