// Command pitstop turns maintenance logs into inspection intervals and forecasts.
package main

import (
	"os"

	"github.com/pitstop-reliability/pitstop/internal/cli"
)

func main() { os.Exit(cli.Main()) }
