package cli

import "github.com/spf13/cobra"

// Tree returns every command with its flags, for listing them without running one.
func Tree() *cobra.Command { return newRoot() }
