// Package api holds the tests that show any change to what users build on: the
// exported Go names, the commands and their flags, and the configuration's keys.
// Each is listed in a file under testdata. After a change that is meant, run
//
//	go test ./internal/api -update
//
// and commit the lists with it. A line that goes from one breaks someone's program.
package api
