package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress draws a bar for each stage of a run, if its writer is a terminal.
type progress struct {
	terminal io.Writer
	bar      *progressbar.ProgressBar
}

func newProgress(w io.Writer) *progress {
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return &progress{terminal: w}
	}
	return &progress{}
}

func (p *progress) stage(name string, steps int) (tick func()) {
	if p.finish(); p.terminal == nil {
		return nil
	}
	options := []progressbar.Option{progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetDescription(name),
		progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true), progressbar.OptionThrottle(80 * time.Millisecond)}
	if steps == 0 {
		steps = -1 // a spinner
	} else {
		options = append(options, progressbar.OptionShowCount())
	}
	bar := progressbar.NewOptions(steps, options...)
	p.bar = bar
	return func() { _ = bar.Add(1) } // a bar that cannot be drawn must not stop a run
}

func (p *progress) finish() {
	if p.bar != nil {
		_ = p.bar.Finish()
		p.bar = nil
	}
}
