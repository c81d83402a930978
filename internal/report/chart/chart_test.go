package chart

import (
	"encoding/xml"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

type picture struct {
	Label string `xml:"aria-label,attr"`
	Paths []struct {
		D string `xml:"d,attr"`
	} `xml:"path"`
	Texts []struct {
		Words string  `xml:",chardata"`
		X     float64 `xml:"x,attr"`
	} `xml:"text"`
}

// corners returns the points of one path.
func (p picture) corners(path int) (points [][2]float64) {
	for _, step := range strings.FieldsFunc(p.Paths[path].D, func(r rune) bool { return r == 'M' || r == 'L' }) {
		var point [2]float64
		if _, err := fmt.Sscan(step, &point[0], &point[1]); err != nil {
			point[0] = math.NaN()
		}
		points = append(points, point)
	}
	return points
}

func parse(t rapid.TB, svg string) (p picture) {
	if err := xml.Unmarshal([]byte(svg), &p); err != nil {
		t.Fatalf("%v in %s", err, svg)
	}
	return p
}

func TestAWeibullLawIsStraight(t *testing.T) {
	c, line := Chart{X: Axis{Scale: Log}, Y: Axis{Scale: Weibull, Percent: true}}, Series{}
	for _, age := range []float64{5, 20, 70, 100, 180} {
		line.Points = append(line.Points, Point{X: age, Y: 1 - math.Exp(-math.Pow(age/100, 2.5))})
	}
	c.Add(line)
	p := parse(t, c.SVG("a line"))
	points := p.corners(len(p.Paths) - 1)
	first, last := points[0], points[4]
	for _, point := range points {
		testenv.Within(t, "height", point[1], first[1]+(last[1]-first[1])*(point[0]-first[0])/(last[0]-first[0]), 0.2)
	}
	for _, text := range p.Texts {
		if text.Words == "100" {
			testenv.Within(t, "the tick at 100", text.X, points[3][0], 0.2)
			return
		}
	}
	t.Error("there is no tick at 100")
}

func TestWordsStayTextAndMarksStayApart(t *testing.T) {
	const name = `<b>"Today" & 1`
	var c Chart
	c.Add(Series{Points: []Point{{X: 1, Y: 1}, {X: 100, Y: 2}}})
	c.Add(Series{Name: "Recommended: 99", Form: Mark, Points: []Point{{X: 99}}})
	c.Add(Series{Name: name, Form: Mark, Points: []Point{{X: 100}}})
	p := parse(t, c.SVG(name))
	left, right := p.Texts[len(p.Texts)-2], p.Texts[len(p.Texts)-1]
	if p.Label != name || right.Words != name {
		t.Errorf("got %q and %q", p.Label, right.Words)
	}
	if half := float64(textWidth(name)) / 2; right.X-left.X < 2*half || right.X+half > width {
		t.Errorf("the marks' names are at %g and %g", left.X, right.X)
	}
}

func TestAnyNumbersStayInThePicture(t *testing.T) {
	numbers := rapid.OneOf(rapid.Float64(), rapid.Float64Range(0, 1), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1)}))
	testenv.Property(t, func(t *rapid.T) {
		c := Chart{X: Axis{Scale: Scale(rapid.IntRange(0, 1).Draw(t, "x"))}, Y: Axis{Scale: Scale(rapid.IntRange(0, 2).Draw(t, "y"))}}
		c.Y.Zero = c.Y.Scale == Linear && rapid.Bool().Draw(t, "zero")
		for form := Line; form <= Zone; form++ {
			s := Series{Form: form}
			for range rapid.IntRange(0, 3).Draw(t, "points") {
				s.Points = append(s.Points, Point{numbers.Draw(t, "x"), numbers.Draw(t, "y"), numbers.Draw(t, "low"), numbers.Draw(t, "high")})
			}
			c.Add(s)
		}
		svg := c.SVG("anything")
		if svg == "" {
			return
		}
		p := parse(t, svg)
		for i := range p.Paths {
			for _, point := range p.corners(i) {
				if !(point[0] >= 0 && point[0] <= width && point[1] >= 0 && point[1] <= height) {
					t.Fatalf("%v is outside %s", point, svg)
				}
			}
		}
	})
}
