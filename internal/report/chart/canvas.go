package chart

import (
	"fmt"
	"html"
	"image"
	"image/color"
	"math"
	"strconv"
	"unicode/utf8"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// canvas is the [vg.Canvas] and [text.Handler] of one picture. Unlike vgsvg it
// leaves fonts to the page's style sheet, which enlarges them on a phone, and it
// rounds coordinates, which keeps a site of thousands of pages small. It draws
// straight lines and level text only, and ignores transforms.
type canvas struct {
	svg    []byte
	height vg.Length
	colour color.NRGBA
	width  vg.Length
	dashes []vg.Length
}

// newCanvas begins a picture, which is decoration if it has no text alternative.
func newCanvas(w, h vg.Length, alternative string) *canvas {
	role := `aria-hidden="true"`
	if alternative != "" {
		role = `role="img" aria-label="` + html.EscapeString(alternative) + `"`
	}
	return &canvas{height: h, svg: fmt.Appendf(nil, `<svg viewBox="0 0 %g %g" %s fill="none" stroke-linecap="round" stroke-linejoin="round">`, w, h, role)}
}

func (c *canvas) close() string { return string(c.svg) + "</svg>" }

func (c *canvas) SetLineWidth(w vg.Length)                     { c.width = w }
func (c *canvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.dashes = pattern }
func (c *canvas) SetColor(to color.Color)                      { c.colour, _ = color.NRGBAModel.Convert(to).(color.NRGBA) }
func (*canvas) Rotate(float64)                                 {}
func (*canvas) Translate(vg.Point)                             {}
func (*canvas) Scale(_, _ float64)                             {}
func (*canvas) Push()                                          {}
func (*canvas) Pop()                                           {}
func (*canvas) DrawImage(vg.Rectangle, image.Image)            {}

func (c *canvas) Stroke(p vg.Path) {
	if !c.begin(p, "stroke") {
		return
	}
	c.number(`" stroke-width="`, c.width)
	before := `" stroke-dasharray="`
	for _, d := range c.dashes {
		c.number(before, d)
		before = " "
	}
	c.svg = append(c.svg, `"/>`...)
}

func (c *canvas) Fill(p vg.Path) {
	if c.begin(p, "fill") {
		c.svg = fmt.Appendf(c.svg, `" opacity="%.2f"/>`, float64(c.colour.A)/255)
	}
}

// begin writes a path and its paint, with the last quote left open, if it would show.
func (c *canvas) begin(p vg.Path, paint string) bool {
	if len(p) == 0 || c.colour.A == 0 {
		return false
	}
	c.svg = append(c.svg, `<path d="`...)
	for _, step := range p {
		switch step.Type {
		case vg.MoveComp:
			c.number("M", step.Pos.X)
		case vg.LineComp:
			c.number("L", step.Pos.X)
		default:
			continue
		}
		c.number(" ", c.height-step.Pos.Y)
	}
	c.svg = fmt.Appendf(c.svg, `" %s="#%x`, paint, []byte{c.colour.R, c.colour.G, c.colour.B})
	return true
}

// number writes a length to one decimal place, after some text.
func (c *canvas) number(before string, x vg.Length) {
	tenths := int64(math.Round(10 * float64(max(x, 0))))
	c.svg = strconv.AppendInt(append(c.svg, before...), tenths/10, 10)
	if tenths%10 != 0 {
		c.svg = append(c.svg, '.', byte('0'+tenths%10))
	}
}

func (c *canvas) write(words string, at vg.Point, attributes string) {
	c.number("<text "+attributes+` x="`, at.X)
	c.number(`" y="`, c.height-at.Y)
	c.svg = append(c.svg, `">`+html.EscapeString(words)+"</text>"...)
}

func (c *canvas) FillString(_ font.Face, at vg.Point, words string) { c.write(words, at, "") }

// Room is left for text at its largest, the size that it has on a phone.
const ascent, descent, letterWidth = 14, 3, 8.4

func textWidth(words string) vg.Length { return letterWidth * vg.Length(utf8.RuneCountInString(words)) }

func (*canvas) Cache() *font.Cache          { return font.DefaultCache }
func (*canvas) Lines(words string) []string { return []string{words} }

func (*canvas) Extents(font.Font) font.Extents {
	return font.Extents{Ascent: ascent, Descent: descent, Height: ascent + descent}
}

func (*canvas) Box(words string, _ font.Font) (w, h, depth vg.Length) {
	return textWidth(words), ascent, descent
}

// Draw writes a tick's label: left of the vertical axis, or under the horizontal.
func (c *canvas) Draw(_ vg.Canvas, words string, style text.Style, at vg.Point) {
	if style.XAlign == text.XRight {
		c.write(words, vg.Point{X: at.X, Y: at.Y - descent - 4}, `class="y"`)
	} else {
		c.write(words, vg.Point{X: at.X, Y: at.Y - ascent + 1}, `class="x"`)
	}
}
