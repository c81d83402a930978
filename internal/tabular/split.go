package tabular

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// record is one row of a text file or sheet.
type record struct {
	line   int64
	fields [][]byte
	// badQuote reports a quote that is opened and not properly closed.
	badQuote bool
}

// splitter cuts UTF-8 text into records as RFC 4180 does, with any line ending.
// Unlike encoding/csv it allocates nothing for a row, and a stray quote costs
// one line instead of swallowing those after it.
type splitter struct {
	in        io.Reader
	separator byte
	newline   byte
	buf, rest []byte
	eof       bool
	line      int64
	unquoted  []byte
	blanks    int // rows since the last that held anything
}

// maxBlanks is twice the rows of a spreadsheet, which may pad an export with blanks.
const maxBlanks = 2 << 20

// check holds a record against the limits.
func (s *splitter) check(r *record) error {
	switch {
	case len(r.fields) > maxColumns:
		return fmt.Errorf("line %d has more than %d columns", r.line, maxColumns)
	case len(r.fields[0]) > 0 && r.fields[0][0] > ' ' || filled(r.fields) > 0:
		s.blanks = 0
	case s.blanks == maxBlanks:
		return fmt.Errorf("line %d follows %d blank rows, which is the limit", r.line, maxBlanks)
	default:
		s.blanks++
	}
	return nil
}

// next reads a record, whose fields are valid until the next call.
func (s *splitter) next(r *record) error {
	for {
		end := bytes.IndexByte(s.rest, s.newline)
		if end < 0 && s.eof {
			if end = len(s.rest); end == 0 {
				return io.EOF
			}
		}
		if end >= 0 && s.split(r, end) {
			return s.check(r)
		}
		if err := s.refill(); err != nil {
			return err
		}
	}
}

func (s *splitter) refill() error {
	if len(s.rest) >= maxRecord {
		return fmt.Errorf("line %d is longer than the limit of %d MiB", s.line+1, maxRecord>>20)
	}
	if size := max(2*len(s.rest), 256<<10); len(s.buf) < size {
		s.buf = make([]byte, size)
	}
	n := copy(s.buf, s.rest)
	for n < len(s.buf) && !s.eof {
		read, err := s.in.Read(s.buf[n:])
		n += read
		if s.eof = errors.Is(err, io.EOF); err != nil && !s.eof {
			return fmt.Errorf("after line %d: %w", s.line, err)
		}
	}
	s.rest = s.buf[:n]
	return nil
}

// split reads the record whose first line ends at end, or reports that it needs
// more text.
func (s *splitter) split(r *record, end int) bool {
	line := s.rest[:end]
	r.line, r.fields, r.badQuote = s.line+1, r.fields[:0], false
	start := 0
	for i, c := range line {
		if c == s.separator {
			if r.fields, start = append(r.fields, line[start:i]), i+1; len(r.fields) > maxColumns {
				break
			}
		} else if c == '"' && len(bytes.TrimLeft(line[start:i], " ")) == 0 {
			return s.splitQuoted(r, end)
		}
	}
	r.fields = append(r.fields, bytes.TrimSuffix(line[start:], []byte("\r")))
	s.advance(end, 1)
	return true
}

func (s *splitter) advance(end, lines int) {
	s.rest, s.line = s.rest[min(end+1, len(s.rest)):], s.line+int64(lines)
}

func (s *splitter) splitQuoted(r *record, lineEnd int) bool {
	end, ok := s.quotedFields(r)
	if end == len(s.rest) && !s.eof && end < maxRecord {
		return false
	}
	if ok && end > lineEnd && s.swallows(s.rest[:end], len(r.fields)) {
		ok = false
	}
	if !ok {
		r.fields, r.badQuote = append(r.fields[:0], s.rest[:lineEnd]), true
		end = lineEnd
	}
	s.advance(end, 1+bytes.Count(s.rest[:end], []byte{s.newline}))
	return true
}

// swallows reports whether a record of several lines is really several records,
// joined by two stray quotes such as inch marks.
func (s *splitter) swallows(text []byte, fields int) bool {
	if fields < 3 || bytes.Count(text, []byte(`"`)) != 2 {
		return false
	}
	for line := range bytes.SplitSeq(text, []byte{s.newline}) {
		if bytes.Count(line, []byte{s.separator}) != fields-1 {
			return false
		}
	}
	return true
}

// quotedFields reads fields up to the end of the record, which it returns.
func (s *splitter) quotedFields(r *record) (end int, ok bool) {
	text := s.rest
	r.fields, s.unquoted = r.fields[:0], s.unquoted[:0]
	for i := 0; len(r.fields) <= maxColumns; i++ {
		start := i
		for i < len(text) && text[i] == ' ' && s.separator != ' ' {
			i++
		}
		var field []byte
		quoted := i < len(text) && text[i] == '"'
		if quoted {
			if field, i = s.unquote(i + 1); i < 0 {
				return len(text), false
			}
		}
		closed := i
		for i < len(text) && text[i] != s.separator && text[i] != s.newline {
			i++
		}
		if !quoted || len(bytes.TrimSpace(text[closed:i])) > 0 { // the quotes, if any, are part of the text
			if bytes.IndexByte(field, s.newline) >= 0 {
				return i, false
			}
			field = bytes.TrimSuffix(text[start:i], []byte("\r"))
		}
		if r.fields = append(r.fields, field); i == len(text) || text[i] == s.newline {
			return i, true
		}
	}
	return 0, false
}

// unquote returns the text from i to its closing quote, and the place after
// that quote or -1.
func (s *splitter) unquote(i int) ([]byte, int) {
	from := len(s.unquoted)
	for {
		n := bytes.IndexByte(s.rest[i:], '"')
		if n < 0 {
			return nil, -1
		}
		s.unquoted = append(s.unquoted, s.rest[i:i+n]...)
		if i += n + 1; i == len(s.rest) || s.rest[i] != '"' {
			return s.unquoted[from:], i
		}
		s.unquoted, i = append(s.unquoted, '"'), i+1
	}
}
