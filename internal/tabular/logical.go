package tabular

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow/float16"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/pitstop-reliability/pitstop/internal/cell"
)

// interpreter returns what turns a Parquet column's stored values into those of
// its logical type, or nil where they are the same.
func interpreter(descr *schema.Column) func(*Column) {
	physical := descr.PhysicalType()
	if physical == parquet.Types.Int96 {
		return fromBytes(Instant, int96Seconds)
	}
	switch t := descr.LogicalType().(type) {
	case schema.DateLogicalType:
		return scaled(WallTime, cell.Day, 1)
	case *schema.TimestampLogicalType:
		if t.IsAdjustedToUTC() {
			return scaled(Instant, 1, perSecond(t.TimeUnit()))
		}
		return scaled(WallTime, 1, perSecond(t.TimeUnit()))
	case *schema.TimeLogicalType:
		return scaled(Duration, 1, perSecond(t.TimeUnit()))
	case *schema.DecimalLogicalType:
		if physical != parquet.Types.Int32 && physical != parquet.Types.Int64 {
			return respelled(func(b []byte) string { return decimalText(b, int(t.Scale())) })
		} else if t.Scale() > 0 {
			return scaled(Number, 1, int64(math.Pow10(int(t.Scale()))))
		}
	case *schema.IntLogicalType:
		if !t.IsSigned() && t.BitWidth() >= 32 {
			return func(c *Column) { unsigned(c, t.BitWidth()) }
		}
	case schema.UUIDLogicalType:
		return respelled(func(b []byte) string { return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:]) })
	case schema.Float16LogicalType:
		return fromBytes(Number, func(b []byte) float64 { return float64(float16.FromLEBytes(b).Float32()) })
	case schema.IntervalLogicalType:
		return fromBytes(Duration, func(b []byte) float64 {
			le := binary.LittleEndian
			return intervalSeconds(int32(le.Uint32(b)), int32(le.Uint32(b[4:])), int64(le.Uint32(b[8:]))*1000)
		})
	}
	return nil
}

func perSecond(unit schema.TimeUnitType) int64 {
	switch unit {
	case schema.TimeUnitMillis:
		return 1e3
	case schema.TimeUnitMicros:
		return 1e6
	}
	return 1e9
}

// ratio returns x/per, exactly where that is a whole number.
func ratio(x, per int64) float64 {
	if x > -1<<53 && x < 1<<53 {
		return float64(x) / float64(per)
	}
	return float64(x/per) + float64(x%per)/float64(per)
}

func scaled(t Type, times float64, per int64) func(*Column) {
	return func(c *Column) {
		c.Type, c.Floats = t, resize(c.Floats, len(c.Ints))
		for i, x := range c.Ints {
			if c.Floats[i] = ratio(x, per) * times; c.Nulls[i] {
				c.Floats[i] = math.NaN()
			}
		}
	}
}

func fromBytes(t Type, value func([]byte) float64) func(*Column) {
	return func(c *Column) {
		c.Type, c.Floats = t, resize(c.Floats, c.Words.Len())
		for i := range c.Floats {
			if c.Floats[i] = math.NaN(); len(c.Words.At(i)) > 0 {
				c.Floats[i] = value(c.Words.At(i))
			}
		}
	}
}

func respelled(spell func([]byte) string) func(*Column) {
	return func(c *Column) {
		var words Words
		for i := range c.Words.Len() {
			b := c.Words.At(i)
			if len(b) > 0 {
				b = []byte(spell(b))
			}
			words.Add(b)
		}
		c.Words = words
	}
}

// int96Seconds reads nanoseconds of the day and a Julian day. It counts in
// microseconds and lets them wrap, as Spark does in writing far dates.
func int96Seconds(b []byte) float64 {
	const julian1970 = 2440588
	day := int64(int32(binary.LittleEndian.Uint32(b[8:]))) - julian1970
	return ratio(day*cell.Day*1e6+int64(binary.LittleEndian.Uint64(b))/1000, 1e6)
}

func intervalSeconds(months, days int32, micros int64) float64 {
	return (float64(months)*365.25/12+float64(days))*cell.Day + ratio(micros, 1e6)
}

// decimalText spells a big-endian two's-complement integer over 10^scale. It is
// text so that a long id loses no digit.
func decimalText(b []byte, scale int) string {
	x := new(big.Int).SetBytes(b)
	if b[0] >= 0x80 {
		x.Sub(x, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	if scale = min(scale, 1000); scale <= 0 {
		return x.String()
	}
	digits, negative := strings.CutPrefix(x.String(), "-")
	digits = strings.Repeat("0", max(scale+1-len(digits), 0)) + digits
	text := digits[:len(digits)-scale] + "." + digits[len(digits)-scale:]
	if text = strings.TrimSuffix(strings.TrimRight(text, "0"), "."); negative {
		return "-" + text
	}
	return text
}

func unsigned(c *Column, bits int8) {
	for i, x := range c.Ints {
		if bits == 32 {
			c.Ints[i] = int64(uint32(x))
		} else {
			c.Type = Text
			c.addBytes(strconv.AppendUint(nil, uint64(x), 10), c.Nulls[i])
		}
	}
}
