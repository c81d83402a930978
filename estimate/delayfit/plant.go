package delayfit

import (
	"math"
	"slices"

	"github.com/pitstop-reliability/pitstop/internal/maths/delaymath"
	"github.com/pitstop-reliability/pitstop/internal/numeric"
)

// plant is Christer's likelihood: failures are a Poisson process, and each
// inspection's finds are Poisson and independent of them. It stays exact where
// failures are inspections too, since the defects left are Poisson given the past.
type plant struct {
	records  []record
	constant float64
	old      bool
	oldest   float64

	// shares holds each source's part in the rows of one record; it is empty for a
	// source that the record lacks.
	shares       [sources][]share
	looks, byRow []float64
	probed       record
}

func newPlant(log *Log, o *Options) *plant {
	p := &plant{records: make([]record, len(log.Histories))}
	for i := range p.records {
		r, constant := newRecord(&log.Histories[i], log.Resolution, o)
		p.records[i], p.constant = r, p.constant+constant
		p.old, p.oldest = p.old || r.old && r.end > r.start, max(p.oldest, r.age+r.end-r.start)
	}
	return p
}

// pass fills in the shares of a record's rows.
func (p *plant) pass(r *record, v variant, x *point, delay *delaymath.Lookup) {
	for from, present := range [sources]bool{true, v.arrivals == AfterMaintenance, r.old} {
		if p.shares[from] = p.shares[from][:0]; !present {
			continue
		}
		shares := slices.Grow(p.shares[from], len(r.rows))[:len(r.rows)]
		clear(shares)
		if p.shares[from] = shares; v.delay == Exponential {
			r.recurse(source(from), x, shares)
		} else {
			p.looks = r.sum(source(from), delay, x[detection], shares, p.looks)
		}
	}
}

func strengths(x *point) [sources]float64 {
	return [sources]float64{x[defectRate], x[surgeRate], x[defectRate] * x[backlog]}
}

// means returns each row's mean, after a pass. The next call overwrites them.
func (p *plant) means(x *point) []float64 {
	p.byRow = append(p.byRow[:0], make([]float64, len(p.shares[steady]))...)
	for from, strength := range strengths(x) {
		late, sudden, shares := strength*(1-x[zeroDelay]), strength*x[zeroDelay], p.shares[from]
		for i := range shares {
			p.byRow[i] += late*shares[i].late.v + sudden*shares[i].sudden
		}
	}
	return p.byRow
}

// weighed is a weighted sum of rows' shares, from which a gradient follows.
type weighed [sources]share

// add adds the rows from the first on, one for each weight.
func (w *weighed) add(p *plant, first int, weights ...float64) {
	for from, shares := range &p.shares {
		if len(shares) == 0 {
			continue
		}
		late, sudden, growth := w[from].late, w[from].sudden, w[from].suddenGrowth
		for i, weight := range weights {
			s := &shares[first+i]
			late, sudden, growth = late.plus(weight, s.late), sudden+weight*s.sudden, growth+weight*s.suddenGrowth
		}
		w[from] = share{late, sudden, growth}
	}
}

// addGradient adds the gradient of the same weighted sum of the rows' means.
func (w *weighed) addGradient(v variant, x *point, g *point) {
	zero := x[zeroDelay]
	for from, strength := range strengths(x) {
		s := &w[from]
		mixed := s.late.times(1-zero).plus(zero, quad{v: s.sudden, other: s.suddenGrowth})
		g[zeroDelay] += strength * (s.sudden - s.late.v)
		g[delayScale] += strength * mixed.scale / x[delayScale]
		g[detection] += strength * mixed.detection
		switch source(from) {
		case surge:
			g[surgeRate] += mixed.v
			g[surgeScale] += strength * mixed.other / (x[surgeScale] * x[surgeScale])
			continue
		case inherited:
			g[backlog] += x[defectRate] * mixed.v
		}
		if g[defectRate] += strength / x[defectRate] * mixed.v; v.delay == Exponential {
			g[defectGrowth] += strength * mixed.other
		} else {
			g[delayShape] += strength * mixed.other
		}
	}
}

func (p *plant) evaluate(v variant, x *point, s *score) float64 {
	delay := delaymath.Lookup{Law: delaymath.NewLaw(v.delay.form(), x[delayShape], x[delayScale])}
	total := logProduct{log: p.constant, product: 1}
	var sum weighed
	fixSlope := 0.0
	for k := range p.records {
		r := &p.records[k]
		p.pass(r, v, x, &delay)
		means := p.means(x)
		if s != nil && s.outer != nil {
			p.addInformation(v, x, r.rows, means, s)
		}
		if fixSlope += r.observe(means, x[fixChance], &total); s != nil {
			sum.add(p, 0, means...)
		}
	}
	if s != nil {
		sum.addGradient(v, x, &s.gradient)
		if s.gradient[fixChance] += fixSlope; s.outer != nil {
			s.outer[fixChance][fixChance] = 1 // taken as unrelated to the rest
		}
	}
	return total.value()
}

// observe adds the record's log-likelihood at its rows' means to a total. It puts
// in each mean's place the derivative in it, and returns that in the chance of a fix.
func (r *record) observe(means []float64, fix float64, total *logProduct) (fixSlope float64) {
	if r.unrepeated > 0 {
		total.raise(fix, r.unrepeated)
		fixSlope = r.unrepeated / fix
	}
	for i, o := range r.rows {
		mean, slope := means[i], 0.0
		if o.before > 0 {
			chance, byMean, byFix := repeated(o, max(mean, 0), fix)
			total.raise(chance, 1)
			slope, fixSlope = byMean/chance, fixSlope+byFix/chance
		} else if o.count > 0 {
			total.raise(mean, o.count)
			slope = o.count / mean
		}
		if o.charged {
			total.log -= mean
			slope--
		}
		means[i] = slope
	}
	return fixSlope
}

func (p *plant) addInformation(v variant, x *point, rows []row, means []float64, s *score) {
	for i, o := range rows {
		if o.count > 0 {
			var own weighed
			var term point
			own.add(p, i, 1/means[i])
			own.addGradient(v, x, &term)
			s.addOuter(o.count, &term)
		}
	}
}

// repeated returns the chance of a demand's failures, each new or a repeat, times
// count!·exp(mean); and its derivatives in the mean and in the chance of a fix.
func repeated(o row, mean, fix float64) (chance, byMean, byFix float64) {
	ways := 1.0
	for k := 0.0; k <= min(o.before, o.count); k++ {
		fresh, freshSlope := power(mean, o.count-k)
		again, againSlope := power(1-fix, k)
		fixed, fixedSlope := power(fix, o.before-k)
		chance += ways * fresh * again * fixed
		byMean += ways * freshSlope * again * fixed
		byFix += ways * fresh * (again*fixedSlope - againSlope*fixed)
		ways *= (o.before - k) * (o.count - k) / (k + 1)
	}
	return chance, byMean, byFix
}

func power(x, n float64) (value, slope float64) {
	if n == 0 {
		return 1, 0
	}
	lower := math.Pow(x, n-1)
	return lower * x, n * lower
}

// logProduct adds up logarithms, taking few of them.
type logProduct struct{ log, product float64 }

func (l *logProduct) raise(x, power float64) {
	if power != 1 || !(x > 1e-100 && x < 1e100) {
		l.log += power * numeric.Log(max(x, 0))
	} else if l.product *= x; l.product < 1e-200 || l.product > 1e200 {
		l.log, l.product = l.value(), 1
	}
}

func (l *logProduct) value() float64 { return l.log + math.Log(l.product) }

func (p *plant) expect(v variant, x *point, history int, times []float64) (failures []float64, finds []Finding) {
	delay := delaymath.Lookup{Law: delaymath.NewLaw(v.delay.form(), x[delayShape], x[delayScale])}
	r := &p.probed
	r.probe(&p.records[history], times)
	p.pass(r, v, x, &delay)
	failures, means := make([]float64, len(times)), p.means(x)
	for i := range failures {
		failures[i] = means[i] / x[fixChance]
	}
	finds = make([]Finding, 0, len(r.rows)-len(times))
	for _, s := range r.steps {
		if s.action == inspect && s.row >= 0 {
			finds = append(finds, Finding{s.time, r.rows[s.row].count, means[s.row]})
		}
	}
	return failures, finds
}

func (p *plant) expectSince(v variant, x *point, history int, since float64) float64 {
	failures, _ := p.expect(v, x, history, []float64{since, p.records[history].end})
	return failures[1] - failures[0]
}
