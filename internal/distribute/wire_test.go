package distribute

import (
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/pitstop-reliability/pitstop/ingest"
	"github.com/pitstop-reliability/pitstop/internal/advice"
	"github.com/pitstop-reliability/pitstop/store"
)

// filled returns a value with every field set, so that one which does not travel shows.
func filled[T any](t *testing.T, number float64) (value T) {
	var fill func(v reflect.Value)
	fill = func(v reflect.Value) {
		switch kind := v.Kind(); {
		case !v.CanSet():
			t.Fatalf("%T has an unexported field of type %s, which would not reach a worker", value, v.Type())
		case v.Type() == reflect.TypeFor[time.Time]():
			v.Set(reflect.ValueOf(time.Unix(1e9, 1).UTC()))
		case kind == reflect.Struct:
			for i := range v.NumField() {
				fill(v.Field(i))
			}
		case kind == reflect.Pointer:
			v.Set(reflect.New(v.Type().Elem()))
			fill(v.Elem())
		case kind == reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
			fill(v.Index(0))
		case kind == reflect.Map:
			key, item := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
			fill(key)
			fill(item)
			v.Set(reflect.MakeMap(v.Type()))
			v.SetMapIndex(key, item)
		case kind == reflect.String:
			v.SetString("x")
		case kind == reflect.Bool:
			v.SetBool(true)
		case v.CanFloat():
			v.SetFloat(number)
		default:
			v.Set(reflect.ValueOf(1).Convert(v.Type()))
		}
	}
	fill(reflect.ValueOf(&value).Elem())
	return value
}

func travels[T any](t *testing.T) {
	for _, number := range []float64{0, math.Pi, math.Inf(1)} {
		sent := filled[T](t, number)
		data, _ := pack(sent)
		if got, err := unpack[T](data); err != nil || !reflect.DeepEqual(got, sent) {
			t.Errorf("%+v came as %+v: %v", sent, got, err)
		}
	}
}

func TestEveryFieldTravels(t *testing.T) {
	travels[[]ingest.Cohort](t)
	travels[*advice.Guide](t)
	travels[[]advice.Summary](t)
	travels[[]advice.Demand](t)
	travels[*store.Results](t)
	for _, s := range []*advice.Settings{{}, filled[*advice.Settings](t, 0), filled[*advice.Settings](t, math.Pi)} {
		if _, err := packSettings(s); err != nil {
			t.Errorf("%+v: %v", s, err)
		}
	}
}

func TestBatchesAreBoundedInCohortsAndRecords(t *testing.T) {
	cohorts := make([]ingest.Cohort, batchCohorts+5)
	cohorts[2].Histories = []ingest.History{{Events: make([]ingest.Event, batchRecords)}}
	var sizes []int
	for _, batch := range split(cohorts) {
		sizes = append(sizes, len(batch))
	}
	if want := []int{3, batchCohorts, 2}; !reflect.DeepEqual(sizes, want) {
		t.Errorf("sizes %v, want %v", sizes, want)
	}
}

func TestBatchIsSentOnlyItsOwnGuide(t *testing.T) {
	g := &advice.Guide{Previous: map[string]store.Recommendation{"a": {}, "c": {}}, Hours: map[string]float64{"b": 0, "c": 1}}
	want := &advice.Guide{Previous: map[string]store.Recommendation{"a": {}}, Hours: map[string]float64{"b": 0}}
	if got := narrow(g, []string{"a", "b"}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
