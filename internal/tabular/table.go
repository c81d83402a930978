// Package tabular reads CSV, xlsx, Parquet and Postgres tables through one
// interface: a header, then batches of typed columns.
package tabular

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/pitstop-reliability/pitstop/internal/cell"
	"github.com/pitstop-reliability/pitstop/internal/redact"
)

// The limits of a table.
const (
	maxColumns  = 16384
	maxRecord   = 4 << 20  // bytes in a row of text
	maxUnpacked = 2 << 30  // bytes in a workbook, or in one Parquet column of a row group
	maxRatio    = 500      // unpacked bytes for each byte of a gzip file, past its first 64 MiB
	batchRows   = 16384    // rows in a batch
	batchBytes  = 16 << 20 // text after which a batch is cut short
)

// ErrSpec marks an error that a change to the [Spec] would mend.
var ErrSpec = errors.New("wrong description of a source")

type specError struct{ error }

func (specError) Is(target error) bool { return target == ErrSpec }

func (e specError) Unwrap() error { return e.error }

func specErrorf(format string, args ...any) error { return specError{fmt.Errorf(format, args...)} }

// Spec says where a table is. What is left empty is detected.
type Spec struct {
	// Path is a file; for [List], also a folder or glob.
	Path string
	// Postgres is a connection string, with one of Table and Query.
	Postgres, Table, Query string
	Sheet                  string
	Separator, Encoding    string
	// HeaderRow is the header's line, from 1.
	HeaderRow int
	// Expect holds likely column names, which help to find the header.
	Expect []string
	// Partitions are the key=value folders above the file, which become columns.
	Partitions []Partition
}

// Partition is a column that is constant over a file.
type Partition struct{ Name, Value string }

// Info is what was found on opening a table.
type Info struct {
	// Format is csv, xlsx, parquet or postgres.
	Format string
	Header []string
	// Separator is that of a text file.
	Separator string
	// Sheet is the one being read, of a workbook's Sheets.
	Sheet  string
	Sheets []string
}

// Find returns the columns with a name: those spelled so, or failing that,
// those that differ only in case and spacing.
func (i Info) Find(name string) []int {
	var exact, loose []int
	folded := cell.Fold(name)
	for j, h := range i.Header {
		if h == name {
			exact = append(exact, j)
		} else if cell.Fold(h) == folded {
			loose = append(loose, j)
		}
	}
	if exact != nil {
		return exact
	}
	return loose
}

// decoder is one format's reader.
type decoder interface {
	// fill adds the next rows of the columns to a batch. It returns io.EOF
	// with or after the last of them. A negative column is left alone.
	fill(b *Batch, columns []int) error
	io.Closer
}

// Table is an open table, which can be scanned once.
type Table struct {
	Info
	decoder    decoder
	partitions []*Words // the last columns of the header
}

// Open reads the header of one file or Postgres source. A file's format is
// told from its contents. An empty file has no header.
func Open(ctx context.Context, spec Spec) (t *Table, err error) {
	defer recoverAs(&err)
	t = new(Table)
	if spec.Postgres != "" {
		t.decoder, t.Info, err = openPostgres(ctx, spec)
	} else {
		t.decoder, t.Info, err = openFile(spec)
	}
	if err != nil {
		return nil, err
	}
	if len(t.Header) > maxColumns {
		_ = t.Close()
		return nil, fmt.Errorf("it has %d columns; the limit is %d", len(t.Header), maxColumns)
	}
	for _, p := range spec.Partitions {
		if len(t.Header) > 0 && t.Find(p.Name) == nil {
			t.Header, t.partitions = append(t.Header, p.Name), append(t.partitions, NewWords(p.Value))
		}
	}
	return t, nil
}

func openFile(spec Spec) (d decoder, info Info, err error) {
	f, err := os.Open(spec.Path)
	if err != nil {
		return nil, info, err
	}
	defer func() {
		if d == nil {
			_ = f.Close()
		}
	}()
	magic := make([]byte, 4)
	if _, err := f.ReadAt(magic, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, info, err
	}
	switch {
	case string(magic) == "PAR1" && !hasExtension(spec.Path, ".csv") || hasExtension(spec.Path, ".parquet"):
		return openParquet(f)
	case string(magic) == "PK\x03\x04":
		return openWorkbook(f, spec)
	case bytes.Equal(magic, []byte{0xd0, 0xcf, 0x11, 0xe0}):
		return nil, info, errors.New("it is an old .xls or an encrypted workbook: save it as .xlsx without a password, or as CSV")
	}
	return openText(f, spec)
}

// Close releases the file or connection.
func (t *Table) Close() error { return t.decoder.Close() }

// Stop ends a scan early and without an error when its function returns it.
var Stop = errors.New("stop the scan") //nolint:revive,staticcheck // a signal like io.EOF, not a fault

// Scan calls use with each batch of the given columns, in order, while the next
// is decoded on another core. A batch is valid until use returns.
func (t *Table) Scan(ctx context.Context, columns []int, use func(*Batch) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	const inFlight = 4
	free, full := make(chan *Batch, inFlight), make(chan *Batch, inFlight)
	for range inFlight {
		free <- new(Batch)
	}
	var decodeErr, useErr error
	go func() {
		defer close(full)
		decodeErr = t.decode(ctx, columns, free, full)
	}()
	for b := range full {
		if useErr == nil {
			useErr = use(b)
		}
		if useErr != nil {
			cancel()
		} else {
			free <- b
		}
	}
	switch {
	case errors.Is(useErr, Stop):
		return nil
	case useErr != nil:
		return useErr
	}
	return decodeErr
}

func (t *Table) decode(ctx context.Context, columns []int, free <-chan *Batch, full chan<- *Batch) (err error) {
	defer recoverAs(&err)
	stored, inFile := slices.Clone(columns), len(t.Header)-len(t.partitions)
	for i, c := range columns {
		if c >= inFile {
			stored[i] = -1
		}
	}
	for last := false; !last; {
		var b *Batch
		select {
		case b = <-free:
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		b.reset(len(columns))
		err := t.decoder.fill(b, stored)
		if last = err == io.EOF; err != nil && !last { //nolint:errorlint // a wrapped EOF is a damaged file
			return err
		}
		for i, c := range columns {
			if c >= inFile {
				b.Columns[i].Repeat(t.partitions[c-inFile], b.Len())
			}
		}
		full <- b
	}
	return nil
}

// recoverAs turns a library's panic on a damaged file into an error.
func recoverAs(err *error) {
	if p := recover(); p != nil {
		*err = fmt.Errorf("the file is damaged or cannot be decoded: %v", p)
	}
}

// Name names the source for messages, without any password.
func (s Spec) Name() string {
	switch {
	case s.Postgres != "" && s.Table != "":
		return "postgres table " + s.Table
	case s.Postgres != "":
		return "postgres query " + Shorten(redact.Text(strings.Join(strings.Fields(s.Query), " ")))
	case s.Sheet != "":
		return redact.Text(s.Path) + " [" + s.Sheet + "]"
	}
	return redact.Text(s.Path)
}

// Shorten cuts text to a length that suits a message, and makes it valid UTF-8
// with no NUL.
func Shorten(s string) string {
	const most = 120
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "…"
	}
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\ufffd"), "\x00", "\ufffd")
}
