// Package export writes a store's rows as an aligned table, CSV, JSON, an Excel
// workbook or Parquet. It takes rows as they arrive, so a view need not fit in
// memory.
package export

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/database"
	"github.com/pitstop-reliability/pitstop/internal/plain"
	"github.com/pitstop-reliability/pitstop/internal/table"
)

const (
	// measuredRows is how many rows settle the widths of a table's columns.
	measuredRows = 10000
	tableDigits  = 6
)

// Table writes rows for a person to read: aligned, with fractions rounded to six
// significant digits, and NULL left blank.
func Table(w io.Writer, rows database.Rows) error {
	var held [][]string
	var layout *table.Layout
	out := bufio.NewWriter(w)
	flush := func() error {
		if layout == nil {
			layout = new(table.Measure(database.Names(rows.Columns), held))
			_, _ = out.WriteString(layout.Heading()) // Flush reports any error
		}
		for _, row := range held {
			_, _ = out.WriteString(layout.Line(row))
		}
		held = held[:0]
		return out.Flush()
	}
	for values, err := range rows.All {
		if err != nil {
			return err
		}
		row := make([]string, len(values))
		for i, value := range values {
			row[i] = text(rounded(value))
		}
		if held = append(held, row); len(held) == measuredRows {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	return flush()
}

func rounded(value any) any {
	x, ok := value.(float64)
	switch {
	case !ok:
		return value
	case math.Abs(x) >= math.Pow10(tableDigits):
		return math.Round(x)
	}
	return plain.Significant(x, tableDigits)
}

// CSV writes rows under a header, with NULL as an empty field. Unless raw is
// set, text that a spreadsheet would run as a formula gets an apostrophe first.
func CSV(w io.Writer, rows database.Rows, raw bool) error {
	buffer := bufio.NewWriter(w) // which the CSV writer shares
	out := csv.NewWriter(buffer)
	record := database.Names(rows.Columns)
	if err := out.Write(record); err != nil {
		return err
	}
	for values, err := range rows.All {
		if err != nil {
			return err
		}
		for i, value := range values {
			record[i] = text(value)
			if s, ok := value.(string); ok && !raw && formula(s) {
				record[i] = "'" + s
			}
		}
		if len(record) == 1 && record[0] == "" {
			_, _ = buffer.WriteString(`""`) // readers skip a blank line
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	return buffer.Flush()
}

// formula reports whether a spreadsheet might run text that it finds in a CSV file.
func formula(s string) bool {
	s = strings.TrimLeft(s, " \t\r\n")
	if len(s) < 2 || s[0] == '-' && strings.Trim(s[1:], "0123456789.") == "" {
		return false // a lone sign, or a negative number
	}
	return strings.IndexByte("=+-@", s[0]) >= 0
}

// JSON writes an array of objects, one a line, with keys in the columns' order.
// A column's name that repeats gets a number, as in run_id_2.
func JSON(w io.Writer, rows database.Rows) error {
	var keys [][]byte
	taken := map[string]bool{}
	for _, c := range rows.Columns {
		name := c.Name
		for n := 2; taken[name]; n++ {
			name = fmt.Sprint(c.Name, "_", n)
		}
		taken[name] = true
		keys = append(keys, append(jsonValue(name), ':'))
	}
	out := bufio.NewWriter(w)
	line, first := []byte("["), true
	for values, err := range rows.All {
		if err != nil {
			return err
		}
		if !first {
			line = append(line, ',')
		}
		line = append(line, "\n{"...)
		for i, value := range values {
			if i > 0 {
				line = append(line, ',')
			}
			line = append(append(line, keys[i]...), jsonValue(value)...)
		}
		if _, err := out.Write(append(line, '}')); err != nil {
			return err
		}
		line, first = line[:0], false
	}
	_, _ = out.Write(append(line, "\n]\n"...)) // Flush reports any error
	return out.Flush()
}

// jsonValue returns a value as JSON, which is null for NaN and infinity.
func jsonValue(value any) []byte {
	encoded, err := json.Marshal(value)
	if err != nil {
		return []byte("null")
	}
	return encoded
}

// text returns a value in full. A number reads back as the same number.
func text(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case string:
		return v
	case time.Time:
		return v.Format(time.RFC3339Nano)
	case float64:
		if size := math.Abs(v); size == 0 || size >= 1e-6 && size < 1e21 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
	}
	return fmt.Sprint(value)
}
