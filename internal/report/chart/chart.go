// Package chart draws the report's charts as SVG, laid out by gonum/plot.
//
// A picture holds only the data, the ticks and short labels. Its title, legend and
// axis names belong to the page around it, where they can wrap on a phone.
package chart

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Colour is a colour as 0xRRGGBB.
type Colour uint32

// The colours of Okabe and Ito (2008), which the colour-blind can tell apart, and greys.
const (
	Blue      Colour = 0x0072b2
	Vermilion Colour = 0xd55e00
	Green     Colour = 0x009e73
	Orange    Colour = 0xe69f00
	Purple    Colour = 0xcc79a7
	Sky       Colour = 0x56b4e9
	Ink       Colour = 0x22292f
	Grey      Colour = 0x77818a
	rule      Colour = 0xe3e6e8
)

func (c Colour) with(alpha uint8) color.NRGBA {
	return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: alpha}
}

// Form is the way that a series is drawn.
type Form int

// The forms of a series.
const (
	Line     Form = iota // through Y
	Dots                 // at Y
	Band                 // shaded from Low to High
	Whiskers             // a bar from Low to High at each X
	Level                // a horizontal line at the first point's Y
	Mark                 // a vertical line at the first point's X, with the name above it
	Zone                 // shaded from the first point's X to the last's
)

// Point is one point of a series. What a form does not use is ignored, as are
// points that are not finite or that the axis cannot show.
type Point struct{ X, Y, Low, High float64 }

// Series is one thing drawn.
type Series struct {
	// Name goes in the legend; a series without one has no entry.
	Name   string
	Form   Form
	Colour Colour
	// Dash picks a pattern, so that lines differ without colour. 0 is solid.
	Dash   int
	Points []Point
}

// Chart is a set of series on two axes. Later series are drawn over earlier ones.
type Chart struct {
	X, Y   Axis
	Series []Series
}

// Add adds a series, unless it has no points, or is of ranges and has none.
func (c *Chart) Add(s Series) {
	if slices.ContainsFunc(s.Points, func(p Point) bool { return s.Form != Band && s.Form != Whiskers || p.Low < p.High }) {
		c.Series = append(c.Series, s)
	}
}

const (
	width, height = 480, 250
	// headroom holds the names of marks.
	headroom = 20
)

// SVG returns the chart with a text alternative, or "" if there is nothing to draw.
func (c *Chart) SVG(alternative string) string {
	xs, ys := c.extent()
	if len(xs) == 0 || len(ys) == 0 {
		return ""
	}
	out := newCanvas(width, height, alternative)
	p := plot.New()
	p.BackgroundColor = nil
	c.X.fit(&p.X, xs, out, 0.03)
	c.Y.fit(&p.Y, ys, out, 0.06)
	p.Y.Color, p.Y.Tick.Length = color.Transparent, 0
	p.X.Tick.Length = 4
	p.Add(layers{c, out})
	p.Draw(draw.Crop(draw.NewCanvas(out, width, height), 0, -4, 0, -headroom))
	return out.close()
}

// extent returns the values that each axis must hold. A whisker may run off the top,
// so that one thin bin does not flatten the rest.
func (c *Chart) extent() (xs, ys []float64) {
	var whiskers []float64
	for _, s := range c.Series {
		for _, p := range s.Points {
			switch s.Form {
			case Line, Dots:
				if c.X.shows(p.X) && c.Y.shows(p.Y) {
					xs, ys = append(xs, p.X), append(ys, p.Y)
				}
			case Band:
				if c.Y.Scale == Linear {
					ys = append(ys, p.Low, p.High)
				}
			case Whiskers:
				whiskers = append(whiskers, p.Low, p.High)
			case Level:
				ys = append(ys, p.Y)
			case Mark:
				xs = append(xs, p.X)
			case Zone:
			}
		}
	}
	xs = slices.DeleteFunc(xs, func(x float64) bool { return !c.X.shows(x) })
	if ys = slices.DeleteFunc(ys, func(y float64) bool { return !c.Y.shows(y) }); len(ys) == 0 || c.Y.Scale != Linear {
		return xs, ys
	}
	ceiling := 2 * slices.Max(ys)
	for _, y := range whiskers {
		if c.Y.shows(y) {
			ys = append(ys, min(y, ceiling))
		}
	}
	return xs, ys
}

// Key returns a small picture of the series for a legend.
func (s Series) Key() string {
	const w, h = 26, 12
	out := newCanvas(w, h, "")
	c := draw.NewCanvas(out, w, h)
	switch s.Form {
	case Band, Zone:
		c.FillPolygon(s.shade(), []vg.Point{{}, {X: w}, {X: w, Y: h}, {Y: h}})
	case Dots:
		s.dots(c, []vg.Point{{X: w / 2, Y: h / 2}})
	case Whiskers:
		c.StrokeLine2(s.stroke(), w/2, 0, w/2, h)
	case Line, Level, Mark:
		c.StrokeLine2(s.stroke(), 1, h/2, w-1, h/2)
	}
	return out.close()
}

func (s Series) shade() color.Color { return s.Colour.with(38) }

func (s Series) stroke() draw.LineStyle {
	patterns := [...][]vg.Length{nil, {6, 4}, {0.5, 3.5}, {8, 4, 0.5, 4}, {12, 4}}
	style := draw.LineStyle{Color: s.Colour.with(255), Width: 1.3, Dashes: patterns[s.Dash%len(patterns)]}
	if s.Form == Line {
		style.Width = 2
	}
	return style
}

// dots draws each as a stroke of no length, whose round caps make the dot.
func (s Series) dots(c draw.Canvas, points []vg.Point) {
	var path vg.Path
	for _, p := range points {
		path.Move(p)
		path.Line(p)
	}
	c.SetLineStyle(draw.LineStyle{Color: s.Colour.with(255), Width: 5.5})
	c.Stroke(path)
}

// layers is the [plot.Plotter] of a chart.
type layers struct {
	*Chart
	out *canvas
}

func (l layers) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		c.StrokeLine2(draw.LineStyle{Color: rule.with(255), Width: 0.8}, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
	}
	x := func(v float64) vg.Length { return toX(min(max(v, p.X.Min), p.X.Max)) }
	y := func(v float64) vg.Length { return toY(min(max(v, p.Y.Min), p.Y.Max)) }
	var marks []label
	for _, s := range l.Series {
		first, last := s.Points[0], s.Points[len(s.Points)-1]
		switch s.Form {
		case Line:
			c.StrokeLines(s.stroke(), l.centres(s, x, y))
		case Dots:
			s.dots(c, l.centres(s, x, y))
		case Band:
			low, high := l.edges(s, x, y)
			slices.Reverse(high)
			c.FillPolygon(s.shade(), append(low, high...))
		case Whiskers:
			low, high := l.edges(s, x, y)
			for i := range low {
				c.StrokeLines(s.stroke(), []vg.Point{low[i], high[i]})
			}
		case Level:
			if l.Y.shows(first.Y) {
				c.StrokeLine2(s.stroke(), c.Min.X, y(first.Y), c.Max.X, y(first.Y))
			}
		case Zone:
			if left, right := x(first.X), x(last.X); left < right {
				c.FillPolygon(s.shade(), []vg.Point{{X: left, Y: c.Min.Y}, {X: right, Y: c.Min.Y}, {X: right, Y: c.Max.Y}, {X: left, Y: c.Max.Y}})
			}
		case Mark:
			if l.X.shows(first.X) {
				c.StrokeLine2(s.stroke(), x(first.X), c.Min.Y, x(first.X), c.Max.Y+3)
				marks = append(marks, label{s.Name, s.Colour, x(first.X)})
			}
		}
	}
	for _, m := range spread(marks) {
		l.out.write(m.text, vg.Point{X: m.x, Y: c.Max.Y + 7}, fmt.Sprintf(`class="mark" style="fill:#%06x"`, uint32(m.colour)))
	}
}

type transform func(float64) vg.Length

func (l layers) centres(s Series, x, y transform) (points []vg.Point) {
	for _, p := range s.Points {
		if l.X.shows(p.X) && l.Y.shows(p.Y) {
			points = append(points, vg.Point{X: x(p.X), Y: y(p.Y)})
		}
	}
	return points
}

func (l layers) edges(s Series, x, y transform) (low, high []vg.Point) {
	for _, p := range s.Points {
		if l.X.shows(p.X) && !math.IsNaN(p.Low) && !math.IsNaN(p.High) {
			low, high = append(low, vg.Point{X: x(p.X), Y: y(p.Low)}), append(high, vg.Point{X: x(p.X), Y: y(p.High)})
		}
	}
	return low, high
}

// label is a name centred on a place.
type label struct {
	text   string
	colour Colour
	x      vg.Length
}

func (l label) half() vg.Length { return textWidth(l.text)/2 + 8 }

// spread moves labels sideways until they are apart and inside the picture.
func spread(labels []label) []label {
	slices.SortStableFunc(labels, func(a, b label) int { return int(a.x - b.x) })
	for i := 1; i < len(labels); i++ {
		if overlap := labels[i-1].x + labels[i-1].half() + labels[i].half() - labels[i].x; overlap > 0 {
			labels[i-1].x -= overlap / 2
		}
	}
	edge := vg.Length(0)
	for i := range labels {
		labels[i].x = max(labels[i].x, edge+labels[i].half())
		edge = labels[i].x + labels[i].half()
	}
	edge = width
	for i := range slices.Backward(labels) {
		labels[i].x = min(labels[i].x, edge-labels[i].half())
		edge = labels[i].x - labels[i].half()
	}
	return labels
}
