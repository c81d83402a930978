package all

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/pitstop-reliability/pitstop/internal/catalog"
	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// What an evaluation may use before it is taken to have run away.
const (
	patience = 20 * time.Second
	mostHeap = 1 << 30
)

// Each number of each example is replaced in turn. The model must answer or refuse
// in words of its own.
func TestExtremeInputs(t *testing.T) {
	testenv.Long(t)
	for _, e := range entries() {
		t.Run(e.Name, func(t *testing.T) {
			input := example(t, e)
			eachNumber(input, "", func(path string, number *yaml.Node) {
				original := *number
				for _, value := range []string{"0", "-3", "1e-12", "1000000000000"} {
					number.Tag, number.Value = "", value
					label := fmt.Sprintf("%s with %s = %s", e.Name, path, value)
					began := time.Now()
					result, err := watched(label, e, input)
					switch {
					case err != nil && strings.Contains(err.Error(), "outside what "+e.Name+" can compute"):
						t.Errorf("%s panics: %v", label, err)
					case err == nil && !holdsValue(result):
						t.Errorf("%s gives nothing but nulls", label)
					case time.Since(began) > 2*time.Second:
						t.Logf("%s takes %.0f s", label, time.Since(began).Seconds())
					}
				}
				*number = original
			})
		})
	}
}

func eachNumber(n *yaml.Node, path string, visit func(path string, number *yaml.Node)) {
	for i, child := range n.Content {
		if n.Kind == yaml.SequenceNode {
			eachNumber(child, fmt.Sprintf("%s[%d]", path, i), visit)
		} else if i%2 == 1 {
			eachNumber(child, strings.TrimPrefix(path+"."+n.Content[i-1].Value, "."), visit)
		}
	}
	if tag := n.ShortTag(); tag == "!!int" || tag == "!!float" {
		visit(path, n)
	}
}

func holdsValue(n *yaml.Node) bool {
	if n.Kind != yaml.MappingNode {
		return n.Kind == yaml.ScalarNode && n.Tag != "!!null" || slices.ContainsFunc(n.Content, holdsValue)
	}
	for pair := range slices.Chunk(n.Content, 2) {
		if holdsValue(pair[1]) {
			return true
		}
	}
	return false
}

// watched evaluates a model. One that runs away cannot be stopped, so it ends the
// whole test binary, by name.
func watched(label string, e catalog.Entry, input *yaml.Node) (*yaml.Node, error) {
	done := make(chan struct{})
	defer close(done)
	go func() {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for began := time.Now(); ; {
			select {
			case <-done:
				return
			case <-time.After(20 * time.Millisecond):
			}
			if metrics.Read(heap); heap[0].Value.Uint64() > mostHeap {
				runtime.GC()
				metrics.Read(heap)
			}
			if used := heap[0].Value.Uint64(); used > mostHeap || time.Since(began) > patience {
				panic(fmt.Sprintf("%s has run away: %d MiB after %.0f s", label, used>>20, time.Since(began).Seconds()))
			}
		}
	}()
	return e.Eval(input)
}
