package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pitstop-reliability/pitstop/internal/config"
	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/export"
	"github.com/pitstop-reliability/pitstop/store"
)

func init() { commands = append(commands, exportCommand) }

const (
	dueList       = "due_list"
	defaultExport = "pitstop-export"
)

// exportPlan says what an export writes, and where.
type exportPlan struct {
	views  []string
	format rowFormat
	out    string // "-" is standard output
	folder bool   // out holds a file for each view
}

func exportCommand(g *globals) *cobra.Command {
	var plan exportPlan
	formats := []string{"csv", "xlsx", "parquet", "json"}
	cmd := &cobra.Command{
		Use:   "export [VIEW...]",
		Short: "Write views, or the due list, as CSV, Excel, Parquet or JSON",
		Long: `Write the named views, or all of them, to files. Any view's _history twin may be
named too. due_list is each asset's next task, soonest first, ready to load into
a maintenance system.

  ` + dueList + ",\n" + viewList() + `

An Excel workbook has a sheet for each view. In other formats, several views go
to a folder, a file each. With no --out, one view in CSV or JSON goes to standard
output, and anything else is named after the view, or ` + defaultExport + ".",
		Example: `  pitstop export due_list --out due.xlsx
  pitstop export recommendations > advice.csv
  pitstop export --format parquet --out results`,
		ValidArgs: append(database.Views(), dueList),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := plan.settle(args, formats); err != nil {
				return err
			}
			return g.reading(cmd.Context(), func(c *config.Config, db *database.DB) error {
				if sameFile(plan.out, c.Store) {
					return config.Errorf("--out %s is the store itself", plan.out)
				}
				return plan.run(cmd, func(use viewUser) error { return readViews(cmd.Context(), c, db, plan.views, use) })
			})
		},
	}
	plan.format.addFlags(cmd, "", " (default: that of --out, or csv)", formats)
	cmd.Flags().StringVarP(&plan.out, "out", "o", "", "file or folder to write, or - for standard output")
	return cmd
}

// settle checks the command line, and fills in what it leaves unsaid.
func (p *exportPlan) settle(views, formats []string) (err error) {
	if p.views, err = chooseViews(views); err != nil {
		return err
	}
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(p.out), "."))
	named := slices.Contains(formats, extension)
	switch {
	case named && cmp.Or(p.format.name, extension) != extension:
		return config.Errorf("--format %s does not match the file %s", p.format.name, p.out)
	case named:
		p.format.name = extension
	}
	p.format.name = cmp.Or(p.format.name, "csv")
	if err := p.format.check(formats); err != nil {
		return err
	}
	p.folder = len(p.views) > 1 && p.format.name != "xlsx"
	if p.folder && (named || p.out == "-") {
		return config.Errorf("%s holds one view: name one, or give --out a folder or an .xlsx file", p.format.name)
	}
	p.place()
	return nil
}

// place settles where the output goes when --out is absent, or is a folder.
func (p *exportPlan) place() {
	name := defaultExport
	if len(p.views) == 1 {
		name = p.views[0]
	}
	info, err := os.Stat(p.out)
	switch {
	case p.folder:
		p.out = cmp.Or(p.out, name)
	case p.out == "" && (p.format.name == "csv" || p.format.name == "json"):
		p.out = "-"
	case p.out == "" || os.IsPathSeparator(p.out[len(p.out)-1]) || err == nil && info.IsDir():
		p.out = filepath.Join(p.out, name+"."+p.format.name)
	}
}

func chooseViews(names []string) ([]string, error) {
	all := append([]string{dueList}, database.Views()...)
	if len(names) == 0 {
		return all, nil
	}
	var views []string
	for _, name := range names {
		if name != dueList && !database.IsView(name) {
			return nil, config.Errorf("there is no view %q: choose from %s", name, strings.Join(all, ", "))
		}
		if !slices.Contains(views, name) {
			views = append(views, name)
		}
	}
	return views, nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// viewUser is given each view's rows in turn.
type viewUser = func(view string, rows database.Rows) error

// readViews passes the due list, if it is wanted, and then each other view to use.
// All are of one run.
func readViews(ctx context.Context, c *config.Config, db *database.DB, views []string, use viewUser) (err error) {
	var run int64
	if slices.Contains(views, dueList) {
		if run, err = readDueList(ctx, c, use); err != nil || len(views) == 1 {
			return err
		}
	}
	return db.Export(ctx, run, slices.DeleteFunc(slices.Clone(views), func(v string) bool { return v == dueList }), use)
}

// readDueList passes the due list to use, and returns its run.
func readDueList(ctx context.Context, c *config.Config, use viewUser) (int64, error) {
	zone, err := time.LoadLocation(c.Timezone)
	if err != nil {
		return 0, err
	}
	s, err := store.Open(ctx, store.Options{Location: c.Store, Schema: c.Schema, ReadOnly: true})
	if err != nil {
		return 0, err
	}
	defer s.Close()
	run, results, err := s.Latest(ctx, "recommendations", "asset_forecasts")
	if err != nil {
		return 0, err
	}
	return run.ID, use(dueList, export.DueList(run, results, zone))
}

func (p *exportPlan) run(cmd *cobra.Command, read func(viewUser) error) error {
	deliver := func(path string, write func(io.Writer) error) error {
		if path == "-" {
			return write(cmd.OutOrStdout())
		}
		err := export.ToFile(path, write)
		if err == nil {
			fmt.Fprintln(cmd.OutOrStdout(), "Wrote", path)
		}
		return err
	}
	if p.format.name != "xlsx" {
		return read(func(view string, rows database.Rows) error {
			path := p.out
			if p.folder {
				path = filepath.Join(p.out, view+"."+p.format.name)
			}
			return deliver(path, func(w io.Writer) error { return p.format.write(w, rows) })
		})
	}
	book, err := export.NewWorkbook()
	if err != nil {
		return err
	}
	defer book.Close()
	if err := read(book.Add); err != nil {
		return err
	}
	return deliver(p.out, book.Write)
}
