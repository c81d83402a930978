package store_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/pitstop-reliability/pitstop/store"
)

func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer os.RemoveAll(dir)

	s, err := store.Open(ctx, store.Options{Location: filepath.Join(dir, "pitstop.db"), KeepRuns: 400})
	check(err)
	defer s.Close()

	draft, err := s.Begin(ctx, store.Run{})
	check(err)
	check(draft.Publish(ctx, store.Run{}, &store.Results{
		Recommendations: []store.Recommendation{{Cohort: "pump/seal", Action: "shorten", RecommendedInterval: store.Finite(28)}},
	}))

	run, results, err := s.Latest(ctx, "recommendations")
	check(err)
	for _, r := range results.Recommendations {
		fmt.Println("run", run.ID, r.Cohort, r.Action, r.RecommendedInterval.Value)
	}
	// Output: run 1 pump/seal shorten 28
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
