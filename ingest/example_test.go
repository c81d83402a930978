package ingest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pitstop-reliability/pitstop/ingest"
)

func ExampleRead() {
	source := ingest.Source{Path: "testdata/orders.csv"}
	source.Columns.Asset = []string{"Equipment"}
	source.Columns.Class = []string{"Type"}
	source.Columns.Time = []string{"Date"}
	source.Columns.Event = []string{"Order type"}
	source.Values.Event = map[string][]string{"install": {"NEW"}, "failure": {"PM01"}, "replacement": {"PM02"}}

	read, err := ingest.Read(context.Background(), ingest.Options{Sources: []ingest.Source{source}, AsOf: "2022-01-01"})
	if err != nil {
		log.Fatal(err)
	}
	for _, h := range read.Cohorts[0].Histories {
		fmt.Printf("%s: watched for %v days, %s at age %v\n", h.Asset, h.End-h.Start, h.Events[1].Kind, h.Events[1].Time-h.Start)
	}
	for _, issue := range read.Issues {
		fmt.Println("line", issue.Row, issue.Kind, issue.Value)
	}
	// Output:
	// P-101: watched for 362 days, failure at age 78
	// P-102: watched for 320 days, replacement at age 135
	// line 6 bad_time 31.06.2021
}

// Open gives a log that may not fit in memory, a few cohorts at a time.
func ExampleOpen() {
	source := ingest.Source{Path: "testdata/orders.csv"}
	source.Columns.Asset = []string{"Equipment"}
	source.Columns.Class = []string{"Equipment"} // each asset is a cohort of its own
	source.Columns.Time = []string{"Date"}
	source.Set.Event = "reading"

	ctx := context.Background()
	spool, err := ingest.Open(ctx, ingest.Options{Sources: []ingest.Source{source}, MemoryLimit: "500MB"})
	if spool != nil {
		defer spool.Close()
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	for i := range spool.Parts() {
		cohorts, err := spool.Part(ctx, i)
		if err != nil {
			fmt.Println(err)
			return
		}
		for _, c := range cohorts {
			fmt.Println(c.Name)
		}
	}
	// Output:
	// P-101
	// P-102
}
