package store

import (
	"math"
	"time"
)

// Number is a figure that may be unknown. Its zero value is stored as NULL.
type Number struct {
	Value float64
	Valid bool
}

// Finite returns x as a Number, which is unknown if x is NaN or infinite.
func Finite(x float64) Number {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Number{}
	}
	if x == 0 {
		x = 0 // not −0
	}
	return Number{Value: x, Valid: true}
}

// Results is what one run publishes. Each field is a view, and each row type's
// tags name that view's columns. Empty text and zero times are stored as NULL,
// as are zero integers whose tag says nullzero.
type Results struct {
	Recommendations []Recommendation `view:"recommendations"`
	Fits            []Fit            `view:"fits"`
	Parameters      []Parameter      `view:"parameters"`
	Measures        []Measure        `view:"measures"`
	FitChecks       []FitCheck       `view:"fit_checks"`
	Policies        []Policy         `view:"policies"`
	Schedules       []ScheduleStep   `view:"schedules"`
	CostCurves      []CostPoint      `view:"cost_curves"`
	Forecasts       []Forecast       `view:"forecasts"`
	AssetForecasts  []AssetForecast  `view:"asset_forecasts"`
	GradeForecasts  []GradeForecast  `view:"grade_forecasts"`
	SystemForecasts []SystemForecast `view:"system_forecasts"`
	SystemUnits     []SystemUnit     `view:"system_units"`
	Changes         []Change         `view:"changes"`
	Notes           []Note           `view:"notes"`
	DataIssues      []DataIssue      `view:"data_issues"`
	Sources         []SourceCount    `view:"sources"`
}

// Status says how far a run has come.
type Status string

// The statuses of a run.
const (
	StatusRunning   Status = "running"
	StatusPublished Status = "published"
	StatusFailed    Status = "failed"
)

// Run is a row of the runs view.
type Run struct {
	ID           int64     `db:"run_id"`
	Status       Status    `db:"status"`
	StartedAt    time.Time `db:"started_at"`
	FinishedAt   time.Time `db:"finished_at"`
	AsOf         time.Time `db:"as_of"`
	RowsRead     int64     `db:"rows_read"`
	RowsUsed     int64     `db:"rows_used"`
	RowsIgnored  int64     `db:"rows_ignored"`
	RowsRejected int64     `db:"rows_rejected"`
	Confidence   Number    `db:"confidence"`
	Version      string    `db:"version"`
	ConfigHash   string    `db:"config_hash"`
	Error        string    `db:"error"`
}

// SourceCount accounts for the rows of one source.
type SourceCount struct {
	Source       string `db:"source"`
	RowsRead     int64  `db:"rows_read"`
	RowsUsed     int64  `db:"rows_used"`
	RowsIgnored  int64  `db:"rows_ignored"`
	RowsRejected int64  `db:"rows_rejected"`
}

// DataIssue is a row refused, or an assumption made.
type DataIssue struct {
	Source     string `db:"source"`
	RowNumber  int64  `db:"row_number,nullzero"`
	ColumnName string `db:"column_name"`
	Value      string `db:"value"`
	Kind       string `db:"kind"`
	Message    string `db:"message"`
	Refused    bool   `db:"refused"`
	Cohort     string `db:"cohort"` // set where a model made the assumption
}

// Recommendation is the advice for one cohort.
type Recommendation struct {
	Cohort              string `db:"cohort"`
	Class               string `db:"class"`
	Component           string `db:"component"`
	Model               string `db:"model"`
	ModelReason         string `db:"model_reason"` // why this family was chosen
	Policy              string `db:"policy"`
	Objective           string `db:"objective"` // cost, downtime or effort
	Action              string `db:"action"`
	RecommendedInterval Number `db:"recommended_interval"`
	BestInterval        Number `db:"best_interval"`
	BestCostRate        Number `db:"best_cost_rate"` // at best_interval and the selected fit
	IntervalLow         Number `db:"interval_low"`
	IntervalHigh        Number `db:"interval_high"`
	NearBestLow         Number `db:"near_best_low"` // within 2% of the least expected cost
	NearBestHigh        Number `db:"near_best_high"`
	ControlLimit        int64  `db:"control_limit,nullzero"`
	CostRate            Number `db:"cost_rate"`
	CostRateLow         Number `db:"cost_rate_low"`
	CostRateHigh        Number `db:"cost_rate_high"`
	CurrentInterval     Number `db:"current_interval"`
	CurrentControlLimit int64  `db:"current_control_limit,nullzero"`
	CurrentCostRate     Number `db:"current_cost_rate"`
	RunToFailureRate    Number `db:"run_to_failure_cost_rate"`
	AnnualSaving        Number `db:"annual_saving"`
	AnnualSavingLow     Number `db:"annual_saving_low"`
	AnnualSavingHigh    Number `db:"annual_saving_high"`
	SavingProbability   Number `db:"saving_probability"`
	FailuresAvoided     Number `db:"annual_failures_avoided"`
	RoundingCost        Number `db:"rounding_cost"` // as a share of the least expected cost
	BindingLimit        string `db:"binding_limit"` // the configuration keys that held the advice back
	LimitCost           Number `db:"limit_cost"`    // as a share of the least expected cost
	CostSource          string `db:"cost_source"`   // configured, log or assumed
	CostFailure         Number `db:"cost_failure"`
	CostPreventive      Number `db:"cost_preventive"`
	CostInspection      Number `db:"cost_inspection"`
	CostRatioLow        Number `db:"cost_ratio_low"` // failure to preventive, over which the advice holds
	CostRatioHigh       Number `db:"cost_ratio_high"`
	Extrapolated        bool   `db:"extrapolated"`
	Evidence            string `db:"evidence"`
	Reason              string `db:"reason"`
	NAssets             int64  `db:"n_assets"` // in service now
	NFailures           int64  `db:"n_failures"`
	SettingsHash        string `db:"settings_hash"` // of the cohort's rules
	TimeUnit            string `db:"time_unit"`
}

// Fit is one candidate model that was tried.
type Fit struct {
	Cohort        string `db:"cohort"`
	Model         string `db:"model"`
	Variant       string `db:"variant"`
	Selected      bool   `db:"selected"`
	Status        string `db:"status"`
	NParameters   int64  `db:"n_parameters"`
	LogLikelihood Number `db:"log_likelihood"`
	AICc          Number `db:"aicc"`
	Weight        Number `db:"weight"` // its share in the decision
	NAssets       int64  `db:"n_assets"`
	NFailures     int64  `db:"n_failures"`
	Exposure      Number `db:"exposure"`
	FitPValue     Number `db:"fit_p_value"`
	Note          string `db:"note"`
}

// Parameter is one estimate of one candidate's parameter.
type Parameter struct {
	Cohort         string `db:"cohort"`
	Model          string `db:"model"`
	Variant        string `db:"variant"`
	Selected       bool   `db:"selected"`
	Name           string `db:"name"`
	Estimator      string `db:"estimator"`
	Estimate       Number `db:"estimate"`
	StdError       Number `db:"std_error"`
	Low            Number `db:"low"`
	High           Number `db:"high"`
	IntervalMethod string `db:"interval_method"` // likelihood_ratio, wald, exact, one_sided or posterior
}

// Measure is a figure that follows from the selected fit, such as the mean
// life, or the result of a test.
type Measure struct {
	Cohort string `db:"cohort"`
	Name   string `db:"name"`
	Value  Number `db:"value"`
	Low    Number `db:"low"`
	High   Number `db:"high"`
	Text   string `db:"text"` // for a measure that is a word, such as an ageing class
}

// FitCheck is one point of a curve of the data beside the selected fit.
type FitCheck struct {
	Cohort       string `db:"cohort"`
	Curve        string `db:"curve"`
	Series       string `db:"series"` // a grade or failure mode, where a curve has several
	X            Number `db:"x"`
	Observed     Number `db:"observed"`
	ObservedLow  Number `db:"observed_low"`
	ObservedHigh Number `db:"observed_high"`
	Fitted       Number `db:"fitted"`
}

// Policy is the best that one policy could do for a cohort, at the selected fit.
type Policy struct {
	Cohort       string `db:"cohort"`
	Policy       string `db:"policy"`
	Selected     bool   `db:"selected"`
	BestInterval Number `db:"best_interval"`
	ControlLimit int64  `db:"control_limit,nullzero"`
	CostRate     Number `db:"cost_rate"`
	FailureRate  Number `db:"failure_rate"`
	DowntimeRate Number `db:"downtime_rate"`
	Note         string `db:"note"`
}

// ScheduleStep is one step of a policy that has more than a single interval.
type ScheduleStep struct {
	Cohort         string `db:"cohort"`
	Policy         string `db:"policy"`
	Step           int64  `db:"step"`
	Task           string `db:"task"`
	Grade          int64  `db:"grade,nullzero"` // where the step follows the grade last seen
	Age            Number `db:"age"`            // where it follows the age
	IntervalLength Number `db:"interval_length"`
}

// CostPoint is one point of a policy's cost curve.
type CostPoint struct {
	Cohort         string `db:"cohort"`
	Policy         string `db:"policy"`
	IntervalLength Number `db:"interval_length"`
	ControlLimit   int64  `db:"control_limit,nullzero"`
	CostRate       Number `db:"cost_rate"`
	CostRateLow    Number `db:"cost_rate_low"`
	CostRateHigh   Number `db:"cost_rate_high"`
	FailureRate    Number `db:"failure_rate"`
	DowntimeRate   Number `db:"downtime_rate"`
}

// Forecast is what a whole cohort can expect over one horizon.
type Forecast struct {
	Cohort              string `db:"cohort"`
	Scenario            string `db:"scenario"`
	Horizon             Number `db:"horizon"`
	ExpectedFailures    Number `db:"expected_failures"`
	FailuresLow         Number `db:"failures_low"`
	FailuresHigh        Number `db:"failures_high"`
	ExpectedPreventive  Number `db:"expected_preventive"`
	ExpectedInspections Number `db:"expected_inspections"`
	ExpectedCost        Number `db:"expected_cost"`
	Reliability         Number `db:"reliability"`
	ReliabilityLow      Number `db:"reliability_low"`
	ReliabilityHigh     Number `db:"reliability_high"`
	ReliabilityUMVUE    Number `db:"reliability_umvue"`
	Spares              Number `db:"spares"`
	Extrapolated        bool   `db:"extrapolated"`
}

// AssetForecast is what one asset can expect over one horizon.
type AssetForecast struct {
	Cohort             string    `db:"cohort"`
	Asset              string    `db:"asset"`
	Age                Number    `db:"age"`
	Horizon            Number    `db:"horizon"`
	FailureProbability Number    `db:"failure_probability"` // if today's practice goes on
	ExpectedFailures   Number    `db:"expected_failures"`   // likewise
	NextDue            time.Time `db:"next_due"`            // under the recommended policy
	DueIn              Number    `db:"due_in"`              // in time units; negative when overdue
	Overdue            bool      `db:"overdue"`
	DefectProbability  Number    `db:"defect_probability"`
	RemainingLife      Number    `db:"remaining_life"`
	Grade              int64     `db:"grade,nullzero"`
}

// GradeForecast is the number of assets expected in one grade at one horizon.
type GradeForecast struct {
	Cohort         string `db:"cohort"`
	Scenario       string `db:"scenario"`
	Horizon        Number `db:"horizon"`
	Grade          int64  `db:"grade"`
	GradeName      string `db:"grade_name"`
	ExpectedAssets Number `db:"expected_assets"`
}

// SystemForecast is what a system of units can expect over one horizon.
type SystemForecast struct {
	System              string `db:"system"`
	Scenario            string `db:"scenario"`
	Horizon             Number `db:"horizon"`
	Reliability         Number `db:"reliability"`
	ReliabilityLow      Number `db:"reliability_low"`
	ReliabilityHigh     Number `db:"reliability_high"`
	ReliabilityUMVUE    Number `db:"reliability_umvue"`
	Availability        Number `db:"availability"`
	AvailabilityLow     Number `db:"availability_low"`
	AvailabilityHigh    Number `db:"availability_high"`
	MeanTimeToFailure   Number `db:"mean_time_to_failure"`
	MeanTimeLow         Number `db:"mean_time_to_failure_low"`
	MeanTimeHigh        Number `db:"mean_time_to_failure_high"`
	ExpectedOutages     Number `db:"expected_outages"`
	OutagesLow          Number `db:"expected_outages_low"`
	OutagesHigh         Number `db:"expected_outages_high"`
	CriticalUnit        string `db:"critical_unit"`
	MaintenanceInterval Number `db:"maintenance_interval"` // for a standby pair
	Method              string `db:"method"`
	Note                string `db:"note"`
}

// SystemUnit says how much one unit matters to its system.
type SystemUnit struct {
	System     string `db:"system"`
	Unit       string `db:"unit"`
	Cohort     string `db:"cohort"`
	Importance Number `db:"importance"`
}

// Change is a difference between a cohort's advice and the last run's.
type Change struct {
	Cohort           string `db:"cohort"`
	PreviousRunID    int64  `db:"previous_run_id"`
	PreviousPolicy   string `db:"previous_policy"`
	Policy           string `db:"policy"`
	PreviousInterval Number `db:"previous_interval"`
	NewInterval      Number `db:"new_interval"`
	Cause            string `db:"cause"` // new_cohort, removed, new_failures, new_data, costs, configuration or model
	Message          string `db:"message"`
}

// Note is an assumption, a warning or an alert about a cohort or one asset.
type Note struct {
	Cohort  string `db:"cohort"`
	Asset   string `db:"asset"`
	Level   string `db:"level"` // assumption, warning or alert
	Kind    string `db:"kind"`
	Message string `db:"message"`
}

// Backtest scores one past forecast against what came, beside the naive rule
// that the past rate goes on. Cohort is empty on the row for the whole fleet.
type Backtest struct {
	Cohort           string    `db:"cohort"`
	Model            string    `db:"model"`
	Cutoff           time.Time `db:"cutoff"`
	Horizon          Number    `db:"horizon"`
	NAssets          int64     `db:"n_assets"`
	ObservedFailures Number    `db:"observed_failures"`
	ExpectedFailures Number    `db:"expected_failures"`
	FailuresLow      Number    `db:"failures_low"`
	FailuresHigh     Number    `db:"failures_high"`
	Coverage         Number    `db:"coverage"`    // share of the row's cohorts whose interval held
	CountError       Number    `db:"count_error"` // absolute, summed over the row's cohorts
	Ranking          Number    `db:"ranking"`     // chance that a failed asset was ranked above a sound one
	NaiveFailures    Number    `db:"naive_failures"`
	NaiveCoverage    Number    `db:"naive_coverage"`
	NaiveCountError  Number    `db:"naive_count_error"`
	NaiveRanking     Number    `db:"naive_ranking"`
}
