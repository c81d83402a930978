package distribute

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"
	"reflect"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/store"
)

// A batch ends at whichever of these comes first. That is about a second's work:
// little to lose with a worker, and much beside the cost of queueing it.
const (
	batchCohorts = 32
	batchRecords = 200_000
)

// split cuts cohorts into batches, in order.
func split(cohorts []ingest.Cohort) (batches [][]ingest.Cohort) {
	start, records := 0, 0
	for i := range cohorts {
		records += len(cohorts[i].Lifetimes) + len(cohorts[i].Histories)
		for _, h := range cohorts[i].Histories {
			records += len(h.Events) + len(h.Periods)
		}
		if end := i + 1; end-start == batchCohorts || records >= batchRecords || end == len(cohorts) {
			batches = append(batches, cohorts[start:end])
			start, records = end, 0
		}
	}
	return batches
}

// narrow returns the part of a guide that bears on the named cohorts.
func narrow(g *advice.Guide, cohorts []string) *advice.Guide {
	own := &advice.Guide{Pools: g.Pools, Previous: map[string]store.Recommendation{}, Hours: map[string]float64{}}
	for _, name := range cohorts {
		if last, ok := g.Previous[name]; ok {
			own.Previous[name] = last
		}
		if hours, ok := g.Hours[name]; ok {
			own.Hours[name] = hours
		}
	}
	return own
}

// pack encodes data by gob, which keeps every float exactly, NaN and infinity included.
func pack[T any](value T) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}

func unpack[T any](data []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&value)
	return value, err
}

// packSettings uses JSON, since gob would turn a cost of 0 into no cost given, and
// YAML an absent list into an empty one.
func packSettings(s *advice.Settings) ([]byte, error) {
	data, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	if back, err := unpackSettings(data); err != nil || !reflect.DeepEqual(s, back) {
		return nil, errors.New("the settings would not reach the workers unchanged")
	}
	return data, nil
}

func unpackSettings(data []byte) (*advice.Settings, error) {
	s := &advice.Settings{}
	return s, json.Unmarshal(data, s)
}
