-- +goose Up

-- Each table stored_x lies behind two views: x, of the latest published run, and
-- x_history, of every kept run. A history view names its runs so that a search
-- for one cohort can use the index, a run at a time.
--
-- A boolean holds 0 or 1, and a timestamp holds text such as
-- 2024-03-01T00:00:00Z. Their declared types tell a reader which is which.

create table stored_runs (
    run_id integer primary key autoincrement,
    status text,
    started_at timestamp,
    finished_at timestamp,
    as_of timestamp,
    rows_read integer,
    rows_used integer,
    rows_ignored integer,
    rows_rejected integer,
    confidence real,
    version text,
    config_hash text,
    error text
);
create index stored_runs_status on stored_runs (status, run_id);
create view runs as select * from stored_runs;
create view runs_history as select * from stored_runs;

create table stored_recommendations (
    run_id integer not null,
    cohort text,
    class text,
    component text,
    model text,
    model_reason text,
    policy text,
    objective text,
    action text,
    recommended_interval real,
    best_interval real,
    best_cost_rate real,
    interval_low real,
    interval_high real,
    near_best_low real,
    near_best_high real,
    control_limit integer,
    cost_rate real,
    cost_rate_low real,
    cost_rate_high real,
    current_interval real,
    current_control_limit integer,
    current_cost_rate real,
    run_to_failure_cost_rate real,
    annual_saving real,
    annual_saving_low real,
    annual_saving_high real,
    saving_probability real,
    annual_failures_avoided real,
    rounding_cost real,
    binding_limit text,
    limit_cost real,
    cost_source text,
    cost_failure real,
    cost_preventive real,
    cost_inspection real,
    cost_ratio_low real,
    cost_ratio_high real,
    extrapolated boolean,
    evidence text,
    reason text,
    n_assets integer,
    n_failures integer,
    settings_hash text,
    time_unit text
);
create index stored_recommendations_run on stored_recommendations (run_id, cohort);
create view recommendations as select * from stored_recommendations
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view recommendations_history as select * from stored_recommendations
    where run_id in (select run_id from stored_runs);

create table stored_fits (
    run_id integer not null,
    cohort text,
    model text,
    variant text,
    selected boolean,
    status text,
    n_parameters integer,
    log_likelihood real,
    aicc real,
    weight real,
    n_assets integer,
    n_failures integer,
    exposure real,
    fit_p_value real,
    note text
);
create index stored_fits_run on stored_fits (run_id, cohort);
create view fits as select * from stored_fits
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view fits_history as select * from stored_fits
    where run_id in (select run_id from stored_runs);

create table stored_parameters (
    run_id integer not null,
    cohort text,
    model text,
    variant text,
    selected boolean,
    name text,
    estimator text,
    estimate real,
    std_error real,
    low real,
    high real,
    interval_method text
);
create index stored_parameters_run on stored_parameters (run_id, cohort);
create view parameters as select * from stored_parameters
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view parameters_history as select * from stored_parameters
    where run_id in (select run_id from stored_runs);

create table stored_measures (
    run_id integer not null,
    cohort text,
    name text,
    value real,
    low real,
    high real,
    text text
);
create index stored_measures_run on stored_measures (run_id, cohort);
create view measures as select * from stored_measures
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view measures_history as select * from stored_measures
    where run_id in (select run_id from stored_runs);

create table stored_fit_checks (
    run_id integer not null,
    cohort text,
    curve text,
    series text,
    x real,
    observed real,
    observed_low real,
    observed_high real,
    fitted real
);
create index stored_fit_checks_run on stored_fit_checks (run_id, cohort);
create view fit_checks as select * from stored_fit_checks
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view fit_checks_history as select * from stored_fit_checks
    where run_id in (select run_id from stored_runs);

create table stored_policies (
    run_id integer not null,
    cohort text,
    policy text,
    selected boolean,
    best_interval real,
    control_limit integer,
    cost_rate real,
    failure_rate real,
    downtime_rate real,
    note text
);
create index stored_policies_run on stored_policies (run_id, cohort);
create view policies as select * from stored_policies
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view policies_history as select * from stored_policies
    where run_id in (select run_id from stored_runs);

create table stored_schedules (
    run_id integer not null,
    cohort text,
    policy text,
    step integer,
    task text,
    grade integer,
    age real,
    interval_length real
);
create index stored_schedules_run on stored_schedules (run_id, cohort);
create view schedules as select * from stored_schedules
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view schedules_history as select * from stored_schedules
    where run_id in (select run_id from stored_runs);

create table stored_cost_curves (
    run_id integer not null,
    cohort text,
    policy text,
    interval_length real,
    control_limit integer,
    cost_rate real,
    cost_rate_low real,
    cost_rate_high real,
    failure_rate real,
    downtime_rate real
);
create index stored_cost_curves_run on stored_cost_curves (run_id, cohort);
create view cost_curves as select * from stored_cost_curves
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view cost_curves_history as select * from stored_cost_curves
    where run_id in (select run_id from stored_runs);

create table stored_forecasts (
    run_id integer not null,
    cohort text,
    scenario text,
    horizon real,
    expected_failures real,
    failures_low real,
    failures_high real,
    expected_preventive real,
    expected_inspections real,
    expected_cost real,
    reliability real,
    reliability_low real,
    reliability_high real,
    reliability_umvue real,
    spares real,
    extrapolated boolean
);
create index stored_forecasts_run on stored_forecasts (run_id, cohort);
create view forecasts as select * from stored_forecasts
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view forecasts_history as select * from stored_forecasts
    where run_id in (select run_id from stored_runs);

create table stored_asset_forecasts (
    run_id integer not null,
    cohort text,
    asset text,
    age real,
    horizon real,
    failure_probability real,
    expected_failures real,
    next_due timestamp,
    due_in real,
    overdue boolean,
    defect_probability real,
    remaining_life real,
    grade integer
);
create index stored_asset_forecasts_run on stored_asset_forecasts (run_id, cohort);
create view asset_forecasts as select * from stored_asset_forecasts
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view asset_forecasts_history as select * from stored_asset_forecasts
    where run_id in (select run_id from stored_runs);

create table stored_grade_forecasts (
    run_id integer not null,
    cohort text,
    scenario text,
    horizon real,
    grade integer,
    grade_name text,
    expected_assets real
);
create index stored_grade_forecasts_run on stored_grade_forecasts (run_id, cohort);
create view grade_forecasts as select * from stored_grade_forecasts
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view grade_forecasts_history as select * from stored_grade_forecasts
    where run_id in (select run_id from stored_runs);

create table stored_system_forecasts (
    run_id integer not null,
    system text,
    scenario text,
    horizon real,
    reliability real,
    reliability_low real,
    reliability_high real,
    reliability_umvue real,
    availability real,
    availability_low real,
    availability_high real,
    mean_time_to_failure real,
    mean_time_to_failure_low real,
    mean_time_to_failure_high real,
    expected_outages real,
    expected_outages_low real,
    expected_outages_high real,
    critical_unit text,
    maintenance_interval real,
    method text,
    note text
);
create index stored_system_forecasts_run on stored_system_forecasts (run_id);
create view system_forecasts as select * from stored_system_forecasts
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view system_forecasts_history as select * from stored_system_forecasts
    where run_id in (select run_id from stored_runs);

create table stored_system_units (
    run_id integer not null,
    system text,
    unit text,
    cohort text,
    importance real
);
create index stored_system_units_run on stored_system_units (run_id);
create view system_units as select * from stored_system_units
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view system_units_history as select * from stored_system_units
    where run_id in (select run_id from stored_runs);

create table stored_changes (
    run_id integer not null,
    cohort text,
    previous_run_id integer,
    previous_policy text,
    policy text,
    previous_interval real,
    new_interval real,
    cause text,
    message text
);
create index stored_changes_run on stored_changes (run_id, cohort);
create view changes as select * from stored_changes
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view changes_history as select * from stored_changes
    where run_id in (select run_id from stored_runs);

create table stored_notes (
    run_id integer not null,
    cohort text,
    asset text,
    level text,
    kind text,
    message text
);
create index stored_notes_run on stored_notes (run_id, cohort);
create view notes as select * from stored_notes
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view notes_history as select * from stored_notes
    where run_id in (select run_id from stored_runs);

create table stored_data_issues (
    run_id integer not null,
    source text,
    row_number integer,
    column_name text,
    value text,
    kind text,
    message text,
    refused boolean,
    cohort text
);
create index stored_data_issues_run on stored_data_issues (run_id);
create view data_issues as select * from stored_data_issues
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view data_issues_history as select * from stored_data_issues
    where run_id in (select run_id from stored_runs);

create table stored_sources (
    run_id integer not null,
    source text,
    rows_read integer,
    rows_used integer,
    rows_ignored integer,
    rows_rejected integer
);
create index stored_sources_run on stored_sources (run_id);
create view sources as select * from stored_sources
    where run_id = (select max(run_id) from stored_runs where status = 'published');
create view sources_history as select * from stored_sources
    where run_id in (select run_id from stored_runs);

create table stored_backtests (
    run_id integer,
    cohort text,
    model text,
    cutoff timestamp,
    horizon real,
    n_assets integer,
    observed_failures real,
    expected_failures real,
    failures_low real,
    failures_high real,
    coverage real,
    count_error real,
    ranking real,
    naive_failures real,
    naive_coverage real,
    naive_count_error real,
    naive_ranking real
);
create view backtests as select * from stored_backtests;
create view backtests_history as select * from stored_backtests;
