package delayfit

import (
	"math"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/models/delaytime"
)

// ending says how a spell closed.
type ending uint8

const (
	running ending = iota // or replaced as planned
	found
	failed
	// failedBesideLook is a failure in the same step of time as a clear
	// inspection, so that either may have come first.
	failedBesideLook
)

// spell is the time from a part's known renewal to its next. Its times are
// measured from its origin.
type spell struct {
	origin float64
	// used reports that the origin is the start of the watch, not a renewal.
	used bool
	// entry is the age at which the watch began, and early the number of looks up
	// to then.
	entry float64
	early int
	looks []delaytime.Inspection
	end   float64
	ending
	// hazard is the failures expected of it, as of one of the component's versions.
	hazard  float64
	version int
}

// component is Baker and Wang's likelihood, a product over spells.
type component struct {
	histories  [][]spell
	resolution float64
	constant   float64
	old        bool

	// part is that of a variant at a point, and keeps its tables while they last.
	variant variant
	point   point
	part    delaymath.Part
	version int
	belief  delaymath.Belief
}

func newComponent(log *Log, n *census) *component {
	c := &component{histories: make([][]spell, len(log.Histories)), resolution: log.Resolution}
	implied := n.recorded == 0 && renewsAtInspections(log)
	for i := range log.Histories {
		h := &log.Histories[i]
		s := spell{origin: h.Start, used: true}
		for events := h.Events; len(events) > 0; {
			var m moment
			if m, events = nextMoment(events); implied && m.inspected {
				m.found = impliedFinding(m)
				n.addImplied(m, m.time > h.Start)
			}
			if s.note(m, h.Start, log.Resolution) {
				if m.time > h.Start {
					c.histories[i] = append(c.histories[i], s)
					c.constant += n.surplus(m, log.Resolution)
				}
				s = spell{origin: m.time, entry: max(h.Start-m.time, 0)}
			}
		}
		s.end = h.End - s.origin
		c.histories[i] = append(c.histories[i], s)
		c.old = c.old || c.histories[i][0].used && h.End > h.Start
	}
	return c
}

func renewsAtInspections(log *Log) bool {
	for i := range log.Histories {
		for _, events := log.Histories[i].split(); len(events) > 0; {
			var m moment
			if m, events = nextMoment(events); m.inspected && impliedFinding(m) > 0 {
				return true
			}
		}
	}
	return false
}

func impliedFinding(m moment) int {
	if m.renewed && m.failures == 0 {
		return 1
	}
	return 0
}

func (c *census) addImplied(m moment, watched bool) {
	if watched {
		c.recorded, c.finds = c.recorded+1, c.finds+float64(m.found)
	}
}

// note adds a moment to the spell, and reports whether it closes it.
func (s *spell) note(m moment, start, resolution float64) (closed bool) {
	s.end = m.time - s.origin
	switch {
	case m.failures > 0 && m.found == 0 && resolution > 0:
		s.ending = failedBesideLook
	case m.failures > 0:
		s.ending = failed
	case m.found > 0:
		s.ending = found
	case m.inspected && s.end >= 0:
		s.looks = append(s.looks, delaytime.Inspection{Age: s.end, Unrecorded: m.found == Unrecorded})
		if m.time <= start {
			s.early++
		}
	}
	return s.ending != running || m.renewed
}

// surplus returns the log-likelihood of what a moment holds beyond the one event
// that a part can have. Such events are read as repeated records of it. They are
// given the log's own average rates, so that the data stay those of a plant.
func (c *census) surplus(m moment, resolution float64) float64 {
	finds, failures := float64(max(m.found, 0)), float64(m.failures)
	if failures > 0 {
		failures--
	} else if finds > 0 {
		finds--
	}
	total := 0.0
	if finds > 0 {
		total += finds * math.Log(min(c.finds/c.recorded, 1))
	}
	if rate := c.failures / c.exposure; failures > 0 && resolution > 0 {
		total += failures * math.Log(min(rate*resolution, 1))
	} else if failures > 0 {
		total += failures * math.Log(rate)
	}
	return total
}

func (c *component) prepare(v variant, x *point) {
	if v == c.variant && *x == c.point {
		return
	}
	c.variant, c.point, c.version = v, *x, c.version+1
	c.part.Onset = delaymath.NewLaw(v.onset.form(), x[onsetShape], x[onsetScale])
	c.part.Delay = delaymath.NewLaw(v.delay.form(), x[delayShape], x[delayScale])
	c.part.Detection, c.part.ZeroDelay, c.part.Backlog = x[detection], x[zeroDelay], x[backlog]
	c.part.Prepare()
}

func (c *component) pass(looks ...delaytime.Inspection) {
	for _, look := range looks {
		if look.Unrecorded {
			c.belief.PassOrRenew(look.Age)
		} else {
			c.belief.Pass(look.Age)
		}
	}
}

// chances returns the chance of a spell, and that of its coming to be watched.
func (c *component) chances(s *spell) (whole, entered delaymath.Vec) {
	b := &c.belief
	b.Reset(&c.part, s.used)
	c.pass(s.looks[:s.early]...)
	if entered[delaymath.Value] = 1; s.entry > 0 || s.early > 0 {
		entered = b.Working(s.entry)
	}
	c.pass(s.looks[s.early:]...)
	switch {
	case s.ending == running:
		return b.Working(s.end), entered
	case s.ending == found:
		return b.Found(s.end), entered
	case c.resolution == 0:
		return b.Failing(s.end), entered
	case s.ending == failed:
		density := b.Failing(s.end)
		whole.Add(c.resolution, &density)
		return whole, entered
	}
	known := s.entry
	if len(s.looks) > 0 {
		known = max(known, s.looks[len(s.looks)-1].Age)
	}
	before := b.Failing(s.end - min(c.resolution/4, (s.end-known)/2))
	b.Pass(s.end)
	after := b.Failing(s.end + c.resolution/4)
	whole.Add(c.resolution/2, &before)
	whole.Add(c.resolution/2, &after)
	return whole, entered
}

func (c *component) evaluate(v variant, x *point, s *score) float64 {
	c.prepare(v, x)
	total := logProduct{log: c.constant, product: 1}
	for _, spells := range c.histories {
		for i := range spells {
			whole, entered := c.chances(&spells[i])
			chance := whole[delaymath.Value] / entered[delaymath.Value]
			if !(chance > 0) {
				return math.Inf(-1)
			}
			if total.raise(chance, 1); s == nil {
				continue
			}
			var slopes delaymath.Vec
			slopes.Add(1/whole[delaymath.Value], &whole)
			slopes.Add(-1/entered[delaymath.Value], &entered)
			var term point
			copy(term[:], slopes[1:])
			term[onsetScale], term[delayScale] = term[onsetScale]/x[onsetScale], term[delayScale]/x[delayScale]
			for place := range backlog + 1 {
				s.gradient[place] += term[place]
			}
			if s.outer != nil {
				s.addOuter(1, &term)
			}
		}
	}
	return total.value()
}

func (c *component) expect(v variant, x *point, history int, times []float64) (failures []float64, finds []Finding) {
	c.prepare(v, x)
	hazard := 0.0
	for i := range c.histories[history] {
		s := &c.histories[history][i]
		for _, sofar := range c.follow(s, times[len(failures):], &finds) {
			failures = append(failures, hazard+sofar)
		}
		hazard += s.hazard
	}
	for len(failures) < len(times) {
		failures = append(failures, hazard)
	}
	return failures, finds
}

func (c *component) expectSince(v variant, x *point, history int, since float64) (failures float64) {
	c.prepare(v, x)
	for i := range c.histories[history] {
		switch s := &c.histories[history][i]; {
		case since-s.origin >= s.end:
			continue
		case since-s.origin > s.entry:
			failures -= c.follow(s, []float64{since}, nil)[0]
		case s.version != c.version:
			c.follow(s, nil, nil)
		}
		failures += c.histories[history][i].hazard
	}
	return failures
}

// follow sets a spell's hazard, and returns the part of it up to each of the rising
// times that are not past its end. It adds to the findings, unless they are nil.
func (c *component) follow(s *spell, times []float64, finds *[]Finding) (hazards []float64) {
	b := &c.belief
	b.Reset(&c.part, s.used)
	c.pass(s.looks[:s.early]...)
	s.hazard, s.version = 0, c.version
	working := b.Working(s.entry)[delaymath.Value]
	advance := func(age float64) {
		if now := b.Working(age)[delaymath.Value]; now > 0 && now < working {
			s.hazard, working = s.hazard+math.Log(working/now), now
		}
	}
	reach := func(age float64) {
		for ; len(times) > 0 && times[0]-s.origin <= age; times = times[1:] {
			advance(max(times[0]-s.origin, s.entry))
			hazards = append(hazards, s.hazard)
		}
		advance(age)
	}
	inspect := func(age, found float64) {
		chance := b.Found(age)[delaymath.Value]
		if finds != nil {
			*finds = append(*finds, Finding{s.origin + age, found, chance / working})
		}
		working -= chance
	}
	for _, look := range s.looks[s.early:] {
		if reach(look.Age); !look.Unrecorded {
			inspect(look.Age, 0)
		}
		c.pass(look)
	}
	if reach(s.end); s.ending == found {
		inspect(s.end, 1)
	}
	return hazards
}
