package delayfit

// Judgement is what engineers believe of the delay.
type Judgement struct {
	AtFailures, AtInspections           []float64
	Histogram                           []Class
	Interval, Detection, BreakdownShare float64
}

// Class counts the delays above those of the class before, up to a limit.
type Class struct{ UpTo, Count float64 }
