package tabular

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sampleBytes = 128 << 10

// openText opens separated text, which may be gzipped.
func openText(f *os.File, spec Spec) (decoder, Info, error) {
	info := Info{Format: "csv"}
	in, err := unpacked(f)
	if err != nil {
		return nil, info, err
	}
	if in, err = decoded(in, spec.Encoding); err != nil {
		return nil, info, err
	}
	if mark, _ := in.Peek(3); string(mark) == "\ufeff" {
		_, _ = in.Discard(3)
	}
	sample, err := in.Peek(sampleBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, info, err
	}
	if bytes.Count(bytes.TrimRight(sample, "\x00"), []byte{0}) > len(sample)/1000+1 {
		return nil, info, errors.New("it is not CSV, xlsx or Parquet: it holds binary data")
	}
	s := &splitter{in: in, newline: '\n'}
	if bytes.Count(sample, []byte("\r")) > 4*bytes.Count(sample, []byte("\n")) {
		s.newline = '\r'
	}
	if s.separator, err = separator(spec.Separator, sample, s.newline); err != nil {
		return nil, info, err
	}
	info.Separator = string(s.separator)
	g := &grid{next: s.next, Closer: f}
	if err := g.findHeader(spec, &info); err != nil {
		return nil, info, err
	}
	return g, info, nil
}

func unpacked(f *os.File) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(f, sampleBytes)
	if magic, _ := in.Peek(2); string(magic) != "\x1f\x8b" {
		return in, nil
	}
	stat, err := f.Stat()
	if err != nil {
		return nil, err
	}
	z, err := gzip.NewReader(in)
	if err != nil {
		return nil, err
	}
	return bufio.NewReaderSize(&bounded{z, 64<<20 + maxRatio*stat.Size()}, sampleBytes), nil
}

// bounded fails, rather than ends, past its limit.
type bounded struct {
	in   io.Reader
	left int64
}

func (b *bounded) Read(p []byte) (int, error) {
	n, err := b.in.Read(p)
	if b.left -= int64(n); b.left < 0 {
		return 0, fmt.Errorf("it unpacks to more than %d times its size, which is the limit", maxRatio)
	}
	return n, err
}

// decoded turns text into UTF-8 by its byte-order mark, its stated encoding, or
// the zeros of unmarked UTF-16.
func decoded(in *bufio.Reader, name string) (*bufio.Reader, error) {
	head, _ := in.Peek(512)
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var enc encoding.Encoding
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		enc = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/4 && zeros[0] < len(head)/20+1:
		enc = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/4 && zeros[1] < len(head)/20+1:
		enc = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case name == "" || starts("\ufeff"):
		return in, nil
	default:
		var err error
		if enc, err = htmlindex.Get(strings.ReplaceAll(strings.ToLower(name), "latin-", "latin")); err != nil {
			return nil, specErrorf("encoding %q is not known; examples are utf-8, windows-1250 and shift_jis", name)
		}
	}
	return bufio.NewReaderSize(enc.NewDecoder().Reader(in), sampleBytes), nil
}

// separator returns the stated separator, that of a spreadsheet's sep= line, or
// the one that cuts the most lines of the sample into equally many fields.
func separator(stated string, sample []byte, newline byte) (byte, error) {
	switch {
	case stated == "tab" || stated == `\t`:
		return '\t', nil
	case len(stated) == 1 && !strings.ContainsAny(stated, "\"\r\n"):
		return stated[0], nil
	case stated != "":
		return 0, specErrorf("separator must be one character or the word tab, not %q", stated)
	case len(sample) > 4 && bytes.EqualFold(sample[:4], []byte("sep=")):
		return sample[4], nil
	}
	best, bestScore := byte(','), 0
	for _, candidate := range []byte("\t;|,") {
		s := splitter{separator: candidate, newline: newline, rest: sample, eof: true}
		lines, score := map[int]int{}, 0
		for r, n := new(record), 0; n < sampleRows && s.next(r) == nil; n++ {
			if width := len(r.fields); width > 1 {
				lines[width]++
				score = max(score, lines[width])
			}
		}
		// Commas also stand in numbers and prose, so they must win clearly.
		if candidate == ',' && score > bestScore*3/2 || candidate != ',' && score > bestScore {
			best, bestScore = candidate, score
		}
	}
	return best, nil
}
