package ingest

// Issue is a row that was refused, or an assumption made in reading.
type Issue struct {
	Source string
	// Row is the line of a text file or sheet, or the 1-based row of any other
	// source; 0 where the issue is about no one row.
	Row           int64
	Column, Value string
	Kind          IssueKind
	Message       string
	// Refused reports that the row was not used.
	Refused bool
	// Count is how many issues this one stands for: 1, except for [IssueMore].
	Count int
}

// IssueKind names the cause of an [Issue], as the data_issues view does. The manual's
// page on logs lists them, and later releases may add more.
type IssueKind string

// The causes for which a row may be refused.
const (
	issueMalformedRow      IssueKind = "malformed_row"      // the wrong number of fields, or a quote left open
	issueMissingAsset      IssueKind = "missing_asset"      // the row names no asset
	issueMissingTime       IssueKind = "missing_time"       // the row has no time
	issueBadTime           IssueKind = "bad_time"           // a cell is not a time
	issueBadNumber         IssueKind = "bad_number"         // a cell is not a number, or is negative
	issueBadCount          IssueKind = "bad_count"          // a cell is not a count
	issueBadGrade          IssueKind = "bad_grade"          // a cell is not on the scale of grades
	issueBadOutcome        IssueKind = "bad_outcome"        // a life is neither failed nor running
	issueUnknownEvent      IssueKind = "unknown_event"      // the event word has no meaning
	issueUnlistedValue     IssueKind = "unlisted_value"     // a value is under neither Where nor WhereNot
	issueLongName          IssueKind = "long_name"          // a name is over the limit
	issueNegativeLife      IssueKind = "negative_life"      // a life ends before it starts
	issueBadPeriod         IssueKind = "bad_period"         // a period overlaps another, or has no length
	issueBeforeInstall     IssueKind = "before_install"     // the asset was not yet there
	issueAfterRetire       IssueKind = "after_retire"       // the asset had left
	issueUnregisteredAsset IssueKind = "unregistered_asset" // the asset is in no register
	issueDuplicateAsset    IssueKind = "duplicate_asset"    // a register or wide table names it twice
	issueNoInspection      IssueKind = "no_inspection"      // a follow-up has no inspection before it
	issueNoMeter           IssueKind = "no_meter"           // the asset has fewer than two meter readings
)

// The notes, which refuse no row.
const (
	issueUnmappedWord   IssueKind = "unmapped_word"   // how often an event word with no meaning occurs
	issueDuplicateRow   IssueKind = "duplicate_row"   // a repeated row counted once
	issueTwoClasses     IssueKind = "two_classes"     // an asset has a history in each of two classes
	issueUnknownAge     IssueKind = "unknown_age"     // times are numbers, and nothing is installed
	IssueLateRow        IssueKind = "late_row"        // one row, far later than the rest, sets the log's end
	issueMeterBackwards IssueKind = "meter_backwards" // a reading was dropped, or a meter swapped
	issueMeterUnused    IssueKind = "meter_unused"    // the meter column plays no part
	issueBadCost        IssueKind = "bad_cost"        // a cost cannot be read
	issueBadDowntime    IssueKind = "bad_downtime"    // a downtime cannot be read, or is negative
	issueAllFailed      IssueKind = "all_failed"      // a table has no failed column
	issueDateFormat     IssueKind = "date_format"     // numbers were read as dates
	issueEncoding       IssueKind = "encoding"        // text was read as Windows-1252
	issueSkippedRows    IssueKind = "skipped_rows"    // totals and repeated headers were passed over
	issueEmptyFile      IssueKind = "empty_file"      // one of a source's files is empty
	IssueMore           IssueKind = "more_issues"     // Count more of the kind in Value are not listed
)
