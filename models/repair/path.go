package repair

import "sort"

// path is the intensity of one unit through its repairs and services. Between
// two of them the unit fails as an untouched one of some virtual age would.
type path struct{ pieces []piece }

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

func newPath(intensity Intensity, jobs int) path {
	return path{append(make([]piece, 0, jobs+1), piece{intensity: intensity, factor: 1})}
}

func (p path) last() piece { return p.pieces[len(p.pieces)-1] }

// add appends the piece that follows a job.
func (p *path) add(next piece) {
	last := p.last()
	next.offset = last.mean(next.start) - next.factor*next.intensity.Mean(next.virtual)
	p.pieces = append(p.pieces, next)
}

func (p path) at(age float64) *piece {
	return &p.pieces[sort.Search(len(p.pieces)-1, func(i int) bool { return p.pieces[i+1].start >= age })]
}

// Mean implements [Intensity].
func (p path) Mean(age float64) float64 { return p.at(age).mean(age) }

// Rate implements [Intensity].
func (p path) Rate(age float64) float64 {
	now := p.at(age)
	return now.factor * now.intensity.Rate(now.ageAt(age))
}
