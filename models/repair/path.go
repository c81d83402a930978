package repair

import "sort"

// Model says how a unit's intensity answers to the work done on it.
type Model interface {
	// Path returns the intensity of a unit that was repaired and serviced at these
	// rising ages, and at no others.
	Path(repairs, services []float64) Path
}

// Path is the intensity of one unit through its repairs and services. Between
// two of them the unit fails as an untouched one of some virtual age would. At
// the instant of a job, a Path gives what held just before it.
type Path struct{ pieces []piece }

// piece is a path from one job to the next.
type piece struct {
	intensity Intensity
	// The job was at age start. It left the unit at a virtual age, failing factor
	// times as often as the intensity says.
	start, virtual, factor float64
	// offset makes the mean continuous across the job.
	offset float64
}

func (p *piece) ageAt(age float64) float64 { return p.virtual + (age - p.start) }

func (p *piece) mean(age float64) float64 {
	return p.offset + p.factor*p.intensity.Mean(p.ageAt(age))
}

func newPath(intensity Intensity, jobs int) Path {
	return Path{append(make([]piece, 0, jobs+1), piece{intensity: intensity, factor: 1})}
}

func (p Path) last() piece { return p.pieces[len(p.pieces)-1] }

// add appends the piece that follows a job.
func (p *Path) add(next piece) {
	last := p.last()
	next.offset = last.mean(next.start) - next.factor*next.intensity.Mean(next.virtual)
	p.pieces = append(p.pieces, next)
}

func (p Path) at(age float64) *piece {
	return &p.pieces[sort.Search(len(p.pieces)-1, func(i int) bool { return p.pieces[i+1].start >= age })]
}

// Mean implements [Intensity].
func (p Path) Mean(age float64) float64 { return p.at(age).mean(age) }

// Rate implements [Intensity].
func (p Path) Rate(age float64) float64 {
	now := p.at(age)
	return now.factor * now.intensity.Rate(now.ageAt(age))
}
