SELECT pg_catalog.set_config('search_path', '', false);
CREATE SCHEMA pitstop;
CREATE TABLE pitstop.stored_asset_forecasts (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    asset text,
    age double precision,
    horizon double precision,
    failure_probability double precision,
    expected_failures double precision,
    next_due timestamp with time zone,
    due_in double precision,
    overdue boolean,
    defect_probability double precision,
    remaining_life double precision,
    grade bigint
);
CREATE TABLE pitstop.stored_runs (
    run_id bigint NOT NULL,
    status text,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    as_of timestamp with time zone,
    rows_read bigint,
    rows_used bigint,
    rows_ignored bigint,
    rows_rejected bigint,
    confidence double precision,
    version text,
    config_hash text,
    error text
);
CREATE VIEW pitstop.asset_forecasts AS
 SELECT stored_asset_forecasts.run_id,
    stored_asset_forecasts.cohort,
    stored_asset_forecasts.asset,
    stored_asset_forecasts.age,
    stored_asset_forecasts.horizon,
    stored_asset_forecasts.failure_probability,
    stored_asset_forecasts.expected_failures,
    stored_asset_forecasts.next_due,
    stored_asset_forecasts.due_in,
    stored_asset_forecasts.overdue,
    stored_asset_forecasts.defect_probability,
    stored_asset_forecasts.remaining_life,
    stored_asset_forecasts.grade
   FROM pitstop.stored_asset_forecasts
  WHERE (stored_asset_forecasts.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.asset_forecasts_history AS
 SELECT stored_asset_forecasts.run_id,
    stored_asset_forecasts.cohort,
    stored_asset_forecasts.asset,
    stored_asset_forecasts.age,
    stored_asset_forecasts.horizon,
    stored_asset_forecasts.failure_probability,
    stored_asset_forecasts.expected_failures,
    stored_asset_forecasts.next_due,
    stored_asset_forecasts.due_in,
    stored_asset_forecasts.overdue,
    stored_asset_forecasts.defect_probability,
    stored_asset_forecasts.remaining_life,
    stored_asset_forecasts.grade
   FROM pitstop.stored_asset_forecasts
  WHERE (stored_asset_forecasts.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_backtests (
    run_id bigint,
    ordinal integer NOT NULL,
    cohort text,
    model text,
    cutoff timestamp with time zone,
    horizon double precision,
    n_assets bigint,
    observed_failures double precision,
    expected_failures double precision,
    failures_low double precision,
    failures_high double precision,
    coverage double precision,
    count_error double precision,
    ranking double precision,
    naive_failures double precision,
    naive_coverage double precision,
    naive_count_error double precision,
    naive_ranking double precision
);
CREATE VIEW pitstop.backtests AS
 SELECT stored_backtests.run_id,
    stored_backtests.cohort,
    stored_backtests.model,
    stored_backtests.cutoff,
    stored_backtests.horizon,
    stored_backtests.n_assets,
    stored_backtests.observed_failures,
    stored_backtests.expected_failures,
    stored_backtests.failures_low,
    stored_backtests.failures_high,
    stored_backtests.coverage,
    stored_backtests.count_error,
    stored_backtests.ranking,
    stored_backtests.naive_failures,
    stored_backtests.naive_coverage,
    stored_backtests.naive_count_error,
    stored_backtests.naive_ranking
   FROM pitstop.stored_backtests
  WHERE true;
CREATE VIEW pitstop.backtests_history AS
 SELECT stored_backtests.run_id,
    stored_backtests.cohort,
    stored_backtests.model,
    stored_backtests.cutoff,
    stored_backtests.horizon,
    stored_backtests.n_assets,
    stored_backtests.observed_failures,
    stored_backtests.expected_failures,
    stored_backtests.failures_low,
    stored_backtests.failures_high,
    stored_backtests.coverage,
    stored_backtests.count_error,
    stored_backtests.ranking,
    stored_backtests.naive_failures,
    stored_backtests.naive_coverage,
    stored_backtests.naive_count_error,
    stored_backtests.naive_ranking
   FROM pitstop.stored_backtests
  WHERE true;
CREATE TABLE pitstop.stored_changes (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    previous_run_id bigint,
    previous_policy text,
    policy text,
    previous_interval double precision,
    new_interval double precision,
    cause text,
    message text
);
CREATE VIEW pitstop.changes AS
 SELECT stored_changes.run_id,
    stored_changes.cohort,
    stored_changes.previous_run_id,
    stored_changes.previous_policy,
    stored_changes.policy,
    stored_changes.previous_interval,
    stored_changes.new_interval,
    stored_changes.cause,
    stored_changes.message
   FROM pitstop.stored_changes
  WHERE (stored_changes.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.changes_history AS
 SELECT stored_changes.run_id,
    stored_changes.cohort,
    stored_changes.previous_run_id,
    stored_changes.previous_policy,
    stored_changes.policy,
    stored_changes.previous_interval,
    stored_changes.new_interval,
    stored_changes.cause,
    stored_changes.message
   FROM pitstop.stored_changes
  WHERE (stored_changes.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_cost_curves (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    policy text,
    interval_length double precision,
    control_limit bigint,
    cost_rate double precision,
    cost_rate_low double precision,
    cost_rate_high double precision,
    failure_rate double precision,
    downtime_rate double precision
);
CREATE VIEW pitstop.cost_curves AS
 SELECT stored_cost_curves.run_id,
    stored_cost_curves.cohort,
    stored_cost_curves.policy,
    stored_cost_curves.interval_length,
    stored_cost_curves.control_limit,
    stored_cost_curves.cost_rate,
    stored_cost_curves.cost_rate_low,
    stored_cost_curves.cost_rate_high,
    stored_cost_curves.failure_rate,
    stored_cost_curves.downtime_rate
   FROM pitstop.stored_cost_curves
  WHERE (stored_cost_curves.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.cost_curves_history AS
 SELECT stored_cost_curves.run_id,
    stored_cost_curves.cohort,
    stored_cost_curves.policy,
    stored_cost_curves.interval_length,
    stored_cost_curves.control_limit,
    stored_cost_curves.cost_rate,
    stored_cost_curves.cost_rate_low,
    stored_cost_curves.cost_rate_high,
    stored_cost_curves.failure_rate,
    stored_cost_curves.downtime_rate
   FROM pitstop.stored_cost_curves
  WHERE (stored_cost_curves.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_data_issues (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    source text,
    row_number bigint,
    column_name text,
    value text,
    kind text,
    message text,
    refused boolean,
    cohort text
);
CREATE VIEW pitstop.data_issues AS
 SELECT stored_data_issues.run_id,
    stored_data_issues.source,
    stored_data_issues.row_number,
    stored_data_issues.column_name,
    stored_data_issues.value,
    stored_data_issues.kind,
    stored_data_issues.message,
    stored_data_issues.refused,
    stored_data_issues.cohort
   FROM pitstop.stored_data_issues
  WHERE (stored_data_issues.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.data_issues_history AS
 SELECT stored_data_issues.run_id,
    stored_data_issues.source,
    stored_data_issues.row_number,
    stored_data_issues.column_name,
    stored_data_issues.value,
    stored_data_issues.kind,
    stored_data_issues.message,
    stored_data_issues.refused,
    stored_data_issues.cohort
   FROM pitstop.stored_data_issues
  WHERE (stored_data_issues.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_fit_checks (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    curve text,
    series text,
    x double precision,
    observed double precision,
    observed_low double precision,
    observed_high double precision,
    fitted double precision
);
CREATE VIEW pitstop.fit_checks AS
 SELECT stored_fit_checks.run_id,
    stored_fit_checks.cohort,
    stored_fit_checks.curve,
    stored_fit_checks.series,
    stored_fit_checks.x,
    stored_fit_checks.observed,
    stored_fit_checks.observed_low,
    stored_fit_checks.observed_high,
    stored_fit_checks.fitted
   FROM pitstop.stored_fit_checks
  WHERE (stored_fit_checks.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.fit_checks_history AS
 SELECT stored_fit_checks.run_id,
    stored_fit_checks.cohort,
    stored_fit_checks.curve,
    stored_fit_checks.series,
    stored_fit_checks.x,
    stored_fit_checks.observed,
    stored_fit_checks.observed_low,
    stored_fit_checks.observed_high,
    stored_fit_checks.fitted
   FROM pitstop.stored_fit_checks
  WHERE (stored_fit_checks.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_fits (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    model text,
    variant text,
    selected boolean,
    status text,
    n_parameters bigint,
    log_likelihood double precision,
    aicc double precision,
    weight double precision,
    n_assets bigint,
    n_failures bigint,
    exposure double precision,
    fit_p_value double precision,
    note text
);
CREATE VIEW pitstop.fits AS
 SELECT stored_fits.run_id,
    stored_fits.cohort,
    stored_fits.model,
    stored_fits.variant,
    stored_fits.selected,
    stored_fits.status,
    stored_fits.n_parameters,
    stored_fits.log_likelihood,
    stored_fits.aicc,
    stored_fits.weight,
    stored_fits.n_assets,
    stored_fits.n_failures,
    stored_fits.exposure,
    stored_fits.fit_p_value,
    stored_fits.note
   FROM pitstop.stored_fits
  WHERE (stored_fits.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.fits_history AS
 SELECT stored_fits.run_id,
    stored_fits.cohort,
    stored_fits.model,
    stored_fits.variant,
    stored_fits.selected,
    stored_fits.status,
    stored_fits.n_parameters,
    stored_fits.log_likelihood,
    stored_fits.aicc,
    stored_fits.weight,
    stored_fits.n_assets,
    stored_fits.n_failures,
    stored_fits.exposure,
    stored_fits.fit_p_value,
    stored_fits.note
   FROM pitstop.stored_fits
  WHERE (stored_fits.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_forecasts (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    scenario text,
    horizon double precision,
    expected_failures double precision,
    failures_low double precision,
    failures_high double precision,
    expected_preventive double precision,
    expected_inspections double precision,
    expected_cost double precision,
    reliability double precision,
    reliability_low double precision,
    reliability_high double precision,
    reliability_umvue double precision,
    spares double precision,
    extrapolated boolean
);
CREATE VIEW pitstop.forecasts AS
 SELECT stored_forecasts.run_id,
    stored_forecasts.cohort,
    stored_forecasts.scenario,
    stored_forecasts.horizon,
    stored_forecasts.expected_failures,
    stored_forecasts.failures_low,
    stored_forecasts.failures_high,
    stored_forecasts.expected_preventive,
    stored_forecasts.expected_inspections,
    stored_forecasts.expected_cost,
    stored_forecasts.reliability,
    stored_forecasts.reliability_low,
    stored_forecasts.reliability_high,
    stored_forecasts.reliability_umvue,
    stored_forecasts.spares,
    stored_forecasts.extrapolated
   FROM pitstop.stored_forecasts
  WHERE (stored_forecasts.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.forecasts_history AS
 SELECT stored_forecasts.run_id,
    stored_forecasts.cohort,
    stored_forecasts.scenario,
    stored_forecasts.horizon,
    stored_forecasts.expected_failures,
    stored_forecasts.failures_low,
    stored_forecasts.failures_high,
    stored_forecasts.expected_preventive,
    stored_forecasts.expected_inspections,
    stored_forecasts.expected_cost,
    stored_forecasts.reliability,
    stored_forecasts.reliability_low,
    stored_forecasts.reliability_high,
    stored_forecasts.reliability_umvue,
    stored_forecasts.spares,
    stored_forecasts.extrapolated
   FROM pitstop.stored_forecasts
  WHERE (stored_forecasts.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_grade_forecasts (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    scenario text,
    horizon double precision,
    grade bigint,
    grade_name text,
    expected_assets double precision
);
CREATE VIEW pitstop.grade_forecasts AS
 SELECT stored_grade_forecasts.run_id,
    stored_grade_forecasts.cohort,
    stored_grade_forecasts.scenario,
    stored_grade_forecasts.horizon,
    stored_grade_forecasts.grade,
    stored_grade_forecasts.grade_name,
    stored_grade_forecasts.expected_assets
   FROM pitstop.stored_grade_forecasts
  WHERE (stored_grade_forecasts.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.grade_forecasts_history AS
 SELECT stored_grade_forecasts.run_id,
    stored_grade_forecasts.cohort,
    stored_grade_forecasts.scenario,
    stored_grade_forecasts.horizon,
    stored_grade_forecasts.grade,
    stored_grade_forecasts.grade_name,
    stored_grade_forecasts.expected_assets
   FROM pitstop.stored_grade_forecasts
  WHERE (stored_grade_forecasts.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_measures (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    name text,
    value double precision,
    low double precision,
    high double precision,
    text text
);
CREATE VIEW pitstop.measures AS
 SELECT stored_measures.run_id,
    stored_measures.cohort,
    stored_measures.name,
    stored_measures.value,
    stored_measures.low,
    stored_measures.high,
    stored_measures.text
   FROM pitstop.stored_measures
  WHERE (stored_measures.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.measures_history AS
 SELECT stored_measures.run_id,
    stored_measures.cohort,
    stored_measures.name,
    stored_measures.value,
    stored_measures.low,
    stored_measures.high,
    stored_measures.text
   FROM pitstop.stored_measures
  WHERE (stored_measures.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_notes (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    asset text,
    level text,
    kind text,
    message text
);
CREATE VIEW pitstop.notes AS
 SELECT stored_notes.run_id,
    stored_notes.cohort,
    stored_notes.asset,
    stored_notes.level,
    stored_notes.kind,
    stored_notes.message
   FROM pitstop.stored_notes
  WHERE (stored_notes.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.notes_history AS
 SELECT stored_notes.run_id,
    stored_notes.cohort,
    stored_notes.asset,
    stored_notes.level,
    stored_notes.kind,
    stored_notes.message
   FROM pitstop.stored_notes
  WHERE (stored_notes.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_parameters (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    model text,
    variant text,
    selected boolean,
    name text,
    estimator text,
    estimate double precision,
    std_error double precision,
    low double precision,
    high double precision,
    interval_method text
);
CREATE VIEW pitstop.parameters AS
 SELECT stored_parameters.run_id,
    stored_parameters.cohort,
    stored_parameters.model,
    stored_parameters.variant,
    stored_parameters.selected,
    stored_parameters.name,
    stored_parameters.estimator,
    stored_parameters.estimate,
    stored_parameters.std_error,
    stored_parameters.low,
    stored_parameters.high,
    stored_parameters.interval_method
   FROM pitstop.stored_parameters
  WHERE (stored_parameters.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.parameters_history AS
 SELECT stored_parameters.run_id,
    stored_parameters.cohort,
    stored_parameters.model,
    stored_parameters.variant,
    stored_parameters.selected,
    stored_parameters.name,
    stored_parameters.estimator,
    stored_parameters.estimate,
    stored_parameters.std_error,
    stored_parameters.low,
    stored_parameters.high,
    stored_parameters.interval_method
   FROM pitstop.stored_parameters
  WHERE (stored_parameters.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.pitstop_migrations (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE pitstop.pitstop_migrations ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME pitstop.pitstop_migrations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE pitstop.stored_policies (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    policy text,
    selected boolean,
    best_interval double precision,
    control_limit bigint,
    cost_rate double precision,
    failure_rate double precision,
    downtime_rate double precision,
    note text
);
CREATE VIEW pitstop.policies AS
 SELECT stored_policies.run_id,
    stored_policies.cohort,
    stored_policies.policy,
    stored_policies.selected,
    stored_policies.best_interval,
    stored_policies.control_limit,
    stored_policies.cost_rate,
    stored_policies.failure_rate,
    stored_policies.downtime_rate,
    stored_policies.note
   FROM pitstop.stored_policies
  WHERE (stored_policies.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.policies_history AS
 SELECT stored_policies.run_id,
    stored_policies.cohort,
    stored_policies.policy,
    stored_policies.selected,
    stored_policies.best_interval,
    stored_policies.control_limit,
    stored_policies.cost_rate,
    stored_policies.failure_rate,
    stored_policies.downtime_rate,
    stored_policies.note
   FROM pitstop.stored_policies
  WHERE (stored_policies.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_recommendations (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    class text,
    component text,
    model text,
    model_reason text,
    policy text,
    objective text,
    action text,
    recommended_interval double precision,
    best_interval double precision,
    best_cost_rate double precision,
    interval_low double precision,
    interval_high double precision,
    near_best_low double precision,
    near_best_high double precision,
    control_limit bigint,
    cost_rate double precision,
    cost_rate_low double precision,
    cost_rate_high double precision,
    current_interval double precision,
    current_control_limit bigint,
    current_cost_rate double precision,
    run_to_failure_cost_rate double precision,
    annual_saving double precision,
    annual_saving_low double precision,
    annual_saving_high double precision,
    saving_probability double precision,
    annual_failures_avoided double precision,
    rounding_cost double precision,
    binding_limit text,
    limit_cost double precision,
    cost_source text,
    cost_failure double precision,
    cost_preventive double precision,
    cost_inspection double precision,
    cost_ratio_low double precision,
    cost_ratio_high double precision,
    extrapolated boolean,
    evidence text,
    reason text,
    n_assets bigint,
    n_failures bigint,
    settings_hash text,
    time_unit text
);
CREATE VIEW pitstop.recommendations AS
 SELECT stored_recommendations.run_id,
    stored_recommendations.cohort,
    stored_recommendations.class,
    stored_recommendations.component,
    stored_recommendations.model,
    stored_recommendations.model_reason,
    stored_recommendations.policy,
    stored_recommendations.objective,
    stored_recommendations.action,
    stored_recommendations.recommended_interval,
    stored_recommendations.best_interval,
    stored_recommendations.best_cost_rate,
    stored_recommendations.interval_low,
    stored_recommendations.interval_high,
    stored_recommendations.near_best_low,
    stored_recommendations.near_best_high,
    stored_recommendations.control_limit,
    stored_recommendations.cost_rate,
    stored_recommendations.cost_rate_low,
    stored_recommendations.cost_rate_high,
    stored_recommendations.current_interval,
    stored_recommendations.current_control_limit,
    stored_recommendations.current_cost_rate,
    stored_recommendations.run_to_failure_cost_rate,
    stored_recommendations.annual_saving,
    stored_recommendations.annual_saving_low,
    stored_recommendations.annual_saving_high,
    stored_recommendations.saving_probability,
    stored_recommendations.annual_failures_avoided,
    stored_recommendations.rounding_cost,
    stored_recommendations.binding_limit,
    stored_recommendations.limit_cost,
    stored_recommendations.cost_source,
    stored_recommendations.cost_failure,
    stored_recommendations.cost_preventive,
    stored_recommendations.cost_inspection,
    stored_recommendations.cost_ratio_low,
    stored_recommendations.cost_ratio_high,
    stored_recommendations.extrapolated,
    stored_recommendations.evidence,
    stored_recommendations.reason,
    stored_recommendations.n_assets,
    stored_recommendations.n_failures,
    stored_recommendations.settings_hash,
    stored_recommendations.time_unit
   FROM pitstop.stored_recommendations
  WHERE (stored_recommendations.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.recommendations_history AS
 SELECT stored_recommendations.run_id,
    stored_recommendations.cohort,
    stored_recommendations.class,
    stored_recommendations.component,
    stored_recommendations.model,
    stored_recommendations.model_reason,
    stored_recommendations.policy,
    stored_recommendations.objective,
    stored_recommendations.action,
    stored_recommendations.recommended_interval,
    stored_recommendations.best_interval,
    stored_recommendations.best_cost_rate,
    stored_recommendations.interval_low,
    stored_recommendations.interval_high,
    stored_recommendations.near_best_low,
    stored_recommendations.near_best_high,
    stored_recommendations.control_limit,
    stored_recommendations.cost_rate,
    stored_recommendations.cost_rate_low,
    stored_recommendations.cost_rate_high,
    stored_recommendations.current_interval,
    stored_recommendations.current_control_limit,
    stored_recommendations.current_cost_rate,
    stored_recommendations.run_to_failure_cost_rate,
    stored_recommendations.annual_saving,
    stored_recommendations.annual_saving_low,
    stored_recommendations.annual_saving_high,
    stored_recommendations.saving_probability,
    stored_recommendations.annual_failures_avoided,
    stored_recommendations.rounding_cost,
    stored_recommendations.binding_limit,
    stored_recommendations.limit_cost,
    stored_recommendations.cost_source,
    stored_recommendations.cost_failure,
    stored_recommendations.cost_preventive,
    stored_recommendations.cost_inspection,
    stored_recommendations.cost_ratio_low,
    stored_recommendations.cost_ratio_high,
    stored_recommendations.extrapolated,
    stored_recommendations.evidence,
    stored_recommendations.reason,
    stored_recommendations.n_assets,
    stored_recommendations.n_failures,
    stored_recommendations.settings_hash,
    stored_recommendations.time_unit
   FROM pitstop.stored_recommendations
  WHERE (stored_recommendations.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE VIEW pitstop.runs AS
 SELECT stored_runs.run_id,
    stored_runs.status,
    stored_runs.started_at,
    stored_runs.finished_at,
    stored_runs.as_of,
    stored_runs.rows_read,
    stored_runs.rows_used,
    stored_runs.rows_ignored,
    stored_runs.rows_rejected,
    stored_runs.confidence,
    stored_runs.version,
    stored_runs.config_hash,
    stored_runs.error
   FROM pitstop.stored_runs
  WHERE true;
CREATE VIEW pitstop.runs_history AS
 SELECT stored_runs.run_id,
    stored_runs.status,
    stored_runs.started_at,
    stored_runs.finished_at,
    stored_runs.as_of,
    stored_runs.rows_read,
    stored_runs.rows_used,
    stored_runs.rows_ignored,
    stored_runs.rows_rejected,
    stored_runs.confidence,
    stored_runs.version,
    stored_runs.config_hash,
    stored_runs.error
   FROM pitstop.stored_runs
  WHERE true;
CREATE TABLE pitstop.stored_schedules (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    cohort text,
    policy text,
    step bigint,
    task text,
    grade bigint,
    age double precision,
    interval_length double precision
);
CREATE VIEW pitstop.schedules AS
 SELECT stored_schedules.run_id,
    stored_schedules.cohort,
    stored_schedules.policy,
    stored_schedules.step,
    stored_schedules.task,
    stored_schedules.grade,
    stored_schedules.age,
    stored_schedules.interval_length
   FROM pitstop.stored_schedules
  WHERE (stored_schedules.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.schedules_history AS
 SELECT stored_schedules.run_id,
    stored_schedules.cohort,
    stored_schedules.policy,
    stored_schedules.step,
    stored_schedules.task,
    stored_schedules.grade,
    stored_schedules.age,
    stored_schedules.interval_length
   FROM pitstop.stored_schedules
  WHERE (stored_schedules.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE TABLE pitstop.stored_sources (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    source text,
    rows_read bigint,
    rows_used bigint,
    rows_ignored bigint,
    rows_rejected bigint
);
CREATE VIEW pitstop.sources AS
 SELECT stored_sources.run_id,
    stored_sources.source,
    stored_sources.rows_read,
    stored_sources.rows_used,
    stored_sources.rows_ignored,
    stored_sources.rows_rejected
   FROM pitstop.stored_sources
  WHERE (stored_sources.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.sources_history AS
 SELECT stored_sources.run_id,
    stored_sources.source,
    stored_sources.rows_read,
    stored_sources.rows_used,
    stored_sources.rows_ignored,
    stored_sources.rows_rejected
   FROM pitstop.stored_sources
  WHERE (stored_sources.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
ALTER TABLE pitstop.stored_runs ALTER COLUMN run_id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME pitstop.stored_runs_run_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE pitstop.stored_system_forecasts (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    system text,
    scenario text,
    horizon double precision,
    reliability double precision,
    reliability_low double precision,
    reliability_high double precision,
    reliability_umvue double precision,
    availability double precision,
    availability_low double precision,
    availability_high double precision,
    mean_time_to_failure double precision,
    mean_time_to_failure_low double precision,
    mean_time_to_failure_high double precision,
    expected_outages double precision,
    expected_outages_low double precision,
    expected_outages_high double precision,
    critical_unit text,
    maintenance_interval double precision,
    method text,
    note text
);
CREATE TABLE pitstop.stored_system_units (
    run_id bigint NOT NULL,
    ordinal integer NOT NULL,
    system text,
    unit text,
    cohort text,
    importance double precision
);
CREATE VIEW pitstop.system_forecasts AS
 SELECT stored_system_forecasts.run_id,
    stored_system_forecasts.system,
    stored_system_forecasts.scenario,
    stored_system_forecasts.horizon,
    stored_system_forecasts.reliability,
    stored_system_forecasts.reliability_low,
    stored_system_forecasts.reliability_high,
    stored_system_forecasts.reliability_umvue,
    stored_system_forecasts.availability,
    stored_system_forecasts.availability_low,
    stored_system_forecasts.availability_high,
    stored_system_forecasts.mean_time_to_failure,
    stored_system_forecasts.mean_time_to_failure_low,
    stored_system_forecasts.mean_time_to_failure_high,
    stored_system_forecasts.expected_outages,
    stored_system_forecasts.expected_outages_low,
    stored_system_forecasts.expected_outages_high,
    stored_system_forecasts.critical_unit,
    stored_system_forecasts.maintenance_interval,
    stored_system_forecasts.method,
    stored_system_forecasts.note
   FROM pitstop.stored_system_forecasts
  WHERE (stored_system_forecasts.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.system_forecasts_history AS
 SELECT stored_system_forecasts.run_id,
    stored_system_forecasts.system,
    stored_system_forecasts.scenario,
    stored_system_forecasts.horizon,
    stored_system_forecasts.reliability,
    stored_system_forecasts.reliability_low,
    stored_system_forecasts.reliability_high,
    stored_system_forecasts.reliability_umvue,
    stored_system_forecasts.availability,
    stored_system_forecasts.availability_low,
    stored_system_forecasts.availability_high,
    stored_system_forecasts.mean_time_to_failure,
    stored_system_forecasts.mean_time_to_failure_low,
    stored_system_forecasts.mean_time_to_failure_high,
    stored_system_forecasts.expected_outages,
    stored_system_forecasts.expected_outages_low,
    stored_system_forecasts.expected_outages_high,
    stored_system_forecasts.critical_unit,
    stored_system_forecasts.maintenance_interval,
    stored_system_forecasts.method,
    stored_system_forecasts.note
   FROM pitstop.stored_system_forecasts
  WHERE (stored_system_forecasts.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
CREATE VIEW pitstop.system_units AS
 SELECT stored_system_units.run_id,
    stored_system_units.system,
    stored_system_units.unit,
    stored_system_units.cohort,
    stored_system_units.importance
   FROM pitstop.stored_system_units
  WHERE (stored_system_units.run_id = ( SELECT max(stored_runs.run_id) AS max
           FROM pitstop.stored_runs
          WHERE (stored_runs.status = 'published'::text)));
CREATE VIEW pitstop.system_units_history AS
 SELECT stored_system_units.run_id,
    stored_system_units.system,
    stored_system_units.unit,
    stored_system_units.cohort,
    stored_system_units.importance
   FROM pitstop.stored_system_units
  WHERE (stored_system_units.run_id = ANY (ARRAY( SELECT stored_runs.run_id
           FROM pitstop.stored_runs)));
INSERT INTO pitstop.pitstop_migrations VALUES (1, 0, true, '2026-12-21 10:29:44.836293');
INSERT INTO pitstop.pitstop_migrations VALUES (2, 1, true, '2026-12-21 10:29:44.875502');
INSERT INTO pitstop.stored_asset_forecasts VALUES (1, 0, 'cohort 2', 'asset 2', 43.285714285714285, 111.28571428571429, 289.42857142857144, 258, '2024-03-01 14:22:00+00', 90, true, 271.57142857142856, 209.57142857142858, 517);
INSERT INTO pitstop.stored_asset_forecasts VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL);
INSERT INTO pitstop.stored_asset_forecasts VALUES (2, 0, 'cohort 3', 'asset 3', 43.42857142857143, 111.42857142857143, 289.57142857142856, 258.14285714285717, '2024-03-01 14:23:00+00', 90.14285714285714, false, 271.7142857142857, 209.71428571428572, 518);
INSERT INTO pitstop.stored_asset_forecasts VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, NULL);
INSERT INTO pitstop.stored_backtests VALUES (2, 0, 'cohort 0', 'model 0', '2024-03-01 10:47:00+00', 111, 864, 258.85714285714283, 257.7142857142857, 184.57142857142858, 195.71428571428572, 120.57142857142857, 171.71428571428572, 106.57142857142857, 212.14285714285714, 210, 261.14285714285717, 196);
INSERT INTO pitstop.stored_changes VALUES (1, 0, 'cohort 2', 1631, 'previous_policy 2', 'policy 2', 265.57142857142856, 185.14285714285714, 'cause 2', 'message 2');
INSERT INTO pitstop.stored_changes VALUES (1, 1, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_changes VALUES (2, 0, 'cohort 3', 1632, 'previous_policy 3', 'policy 3', 265.7142857142857, 185.28571428571428, 'cause 3', 'message 3');
INSERT INTO pitstop.stored_changes VALUES (2, 1, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_cost_curves VALUES (1, 0, 'cohort 2', 'policy 2', 229.71428571428572, 1409, 138, 199.85714285714286, 211, 181.28571428571428, 199.42857142857142);
INSERT INTO pitstop.stored_cost_curves VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_cost_curves VALUES (2, 0, 'cohort 3', 'policy 3', 229.85714285714286, 1410, 138.14285714285714, 200, 211.14285714285714, 181.42857142857142, 199.57142857142858);
INSERT INTO pitstop.stored_cost_curves VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_data_issues VALUES (1, 0, 'source 2', 1090, 'column_name 2', 'value 2', 'kind 2', 'message 2', true, 'cohort 2');
INSERT INTO pitstop.stored_data_issues VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO pitstop.stored_data_issues VALUES (2, 0, 'source 3', 1091, 'column_name 3', 'value 3', 'kind 3', 'message 3', false, 'cohort 3');
INSERT INTO pitstop.stored_data_issues VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO pitstop.stored_data_issues VALUES (3, 0, 'source 4', 1092, 'column_name 4', 'value 4', 'kind 4', 'message 4', true, 'cohort 4');
INSERT INTO pitstop.stored_data_issues VALUES (3, 1, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO pitstop.stored_fit_checks VALUES (1, 0, 'cohort 2', 'curve 2', 'series 2', 17.428571428571427, 122.85714285714286, 184.71428571428572, 195.85714285714286, 91.71428571428571);
INSERT INTO pitstop.stored_fit_checks VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_fit_checks VALUES (2, 0, 'cohort 3', 'curve 3', 'series 3', 17.571428571428573, 123, 184.85714285714286, 196, 91.85714285714286);
INSERT INTO pitstop.stored_fit_checks VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_fits VALUES (1, 0, 'cohort 2', 'model 2', 'variant 2', false, 'status 2', 1283, 211.28571428571428, 57.42857142857143, 92.85714285714286, 866, 1066, 127.57142857142857, 166.85714285714286, 'note 2');
INSERT INTO pitstop.stored_fits VALUES (1, 1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, 0, 0, NULL, NULL, NULL);
INSERT INTO pitstop.stored_fits VALUES (2, 0, 'cohort 3', 'model 3', 'variant 3', true, 'status 3', 1284, 211.42857142857142, 57.57142857142857, 93, 867, 1067, 127.71428571428571, 167, 'note 3');
INSERT INTO pitstop.stored_fits VALUES (2, 1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, 0, 0, NULL, NULL, NULL);
INSERT INTO pitstop.stored_forecasts VALUES (1, 0, 'cohort 2', 'scenario 2', 111.28571428571429, 258, 184.85714285714286, 196, 291.85714285714283, 306.57142857142856, 198.28571428571428, 168.57142857142858, 230.42857142857142, 241.57142857142858, 262.42857142857144, 93.71428571428571, false);
INSERT INTO pitstop.stored_forecasts VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO pitstop.stored_forecasts VALUES (2, 0, 'cohort 3', 'scenario 3', 111.42857142857143, 258.14285714285717, 185, 196.14285714285714, 292, 306.7142857142857, 198.42857142857142, 168.71428571428572, 230.57142857142858, 241.71428571428572, 262.57142857142856, 93.85714285714286, true);
INSERT INTO pitstop.stored_forecasts VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO pitstop.stored_grade_forecasts VALUES (1, 0, 'cohort 2', 'scenario 2', 111.28571428571429, 517, 'grade_name 2', 229.42857142857142);
INSERT INTO pitstop.stored_grade_forecasts VALUES (1, 1, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO pitstop.stored_grade_forecasts VALUES (2, 0, 'cohort 3', 'scenario 3', 111.42857142857143, 518, 'grade_name 3', 229.57142857142858);
INSERT INTO pitstop.stored_grade_forecasts VALUES (2, 1, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO pitstop.stored_measures VALUES (1, 0, 'cohort 2', 'name 2', 77.57142857142857, 48.57142857142857, 59.714285714285715, 'text 2');
INSERT INTO pitstop.stored_measures VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_measures VALUES (2, 0, 'cohort 3', 'name 3', 77.71428571428571, 48.714285714285715, 59.857142857142854, 'text 3');
INSERT INTO pitstop.stored_measures VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_notes VALUES (1, 0, 'cohort 2', 'asset 2', 'level 2', 'kind 2', 'message 2');
INSERT INTO pitstop.stored_notes VALUES (1, 1, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_notes VALUES (2, 0, 'cohort 3', 'asset 3', 'level 3', 'kind 3', 'message 3');
INSERT INTO pitstop.stored_notes VALUES (2, 1, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_parameters VALUES (1, 0, 'cohort 2', 'model 2', 'variant 2', false, 'name 2', 'estimator 2', 123.14285714285714, 140.28571428571428, 48.57142857142857, 59.714285714285715, 'interval_method 2');
INSERT INTO pitstop.stored_parameters VALUES (1, 1, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_parameters VALUES (2, 0, 'cohort 3', 'model 3', 'variant 3', true, 'name 3', 'estimator 3', 123.28571428571429, 140.42857142857142, 48.714285714285715, 59.857142857142854, 'interval_method 3');
INSERT INTO pitstop.stored_parameters VALUES (2, 1, NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_policies VALUES (1, 0, 'cohort 2', 'policy 2', false, 199.42857142857142, 1409, 138, 181.28571428571428, 199.42857142857142, 'note 2');
INSERT INTO pitstop.stored_policies VALUES (1, 1, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_policies VALUES (2, 0, 'cohort 3', 'policy 3', true, 199.57142857142858, 1410, 138.14285714285714, 181.42857142857142, 199.57142857142858, 'note 3');
INSERT INTO pitstop.stored_policies VALUES (2, 1, NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_recommendations VALUES (1, 0, 'cohort 2', 'class 2', 'component 2', 'model 2', 'model_reason 2', 'policy 2', 'objective 2', 'action 2', 303, 199.42857142857142, 213, 186.28571428571428, 197.42857142857142, 197.42857142857142, 208.57142857142858, 1409, 138, 199.85714285714286, 211, 248.14285714285714, 2275, 261.7142857142857, 366.14285714285717, 197.71428571428572, 259.57142857142856, 270.7142857142857, 275.7142857142857, 346, 201.14285714285714, 'binding_limit 2', 154.42857142857142, 'cost_source 2', 183.14285714285714, 233.42857142857142, 231.71428571428572, 216.28571428571428, 227.42857142857142, false, 'evidence 2', 'reason 2', 866, 1066, 'settings_hash 2', 'time_unit 2');
INSERT INTO pitstop.stored_recommendations VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, 0, 0, NULL, NULL);
INSERT INTO pitstop.stored_recommendations VALUES (2, 0, 'cohort 3', 'class 3', 'component 3', 'model 3', 'model_reason 3', 'policy 3', 'objective 3', 'action 3', 303.14285714285717, 199.57142857142858, 213.14285714285714, 186.42857142857142, 197.57142857142858, 197.57142857142858, 208.71428571428572, 1410, 138.14285714285714, 200, 211.14285714285714, 248.28571428571428, 2276, 261.85714285714283, 366.2857142857143, 197.85714285714286, 259.7142857142857, 270.85714285714283, 275.85714285714283, 346.14285714285717, 201.28571428571428, 'binding_limit 3', 154.57142857142858, 'cost_source 3', 183.28571428571428, 233.57142857142858, 231.85714285714286, 216.42857142857142, 227.57142857142858, true, 'evidence 3', 'reason 3', 867, 1067, 'settings_hash 3', 'time_unit 3');
INSERT INTO pitstop.stored_recommendations VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL, NULL, 0, 0, NULL, NULL);
INSERT INTO pitstop.stored_runs VALUES (1, 'published', '2024-03-01 17:47:00+00', '2024-03-01 19:10:00+00', '2024-03-01 08:40:00+00', 966, 987, 1298, 1392, 148.28571428571428, 'version 0', 'config_hash 0', 'error 0');
INSERT INTO pitstop.stored_runs VALUES (2, 'published', '2024-03-01 17:48:00+00', '2024-03-01 19:11:00+00', '2024-03-01 08:41:00+00', 967, 988, 1299, 1393, 148.42857142857142, 'version 1', 'config_hash 1', 'error 1');
INSERT INTO pitstop.stored_runs VALUES (3, 'failed', '2024-03-01 17:49:00+00', '2024-03-01 19:12:00+00', '2024-03-01 08:42:00+00', 968, 989, 1300, 1394, 148.57142857142858, 'version 2', 'config_hash 2', 'error 2');
INSERT INTO pitstop.stored_schedules VALUES (1, 0, 'cohort 2', 'policy 2', 446, 'task 2', 517, 43.285714285714285, 229.71428571428572);
INSERT INTO pitstop.stored_schedules VALUES (1, 1, NULL, NULL, 0, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_schedules VALUES (2, 0, 'cohort 3', 'policy 3', 447, 'task 3', 518, 43.42857142857143, 229.85714285714286);
INSERT INTO pitstop.stored_schedules VALUES (2, 1, NULL, NULL, 0, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_sources VALUES (1, 0, 'source 2', 968, 989, 1300, 1394);
INSERT INTO pitstop.stored_sources VALUES (1, 1, NULL, 0, 0, 0, 0);
INSERT INTO pitstop.stored_sources VALUES (2, 0, 'source 3', 969, 990, 1301, 1395);
INSERT INTO pitstop.stored_sources VALUES (2, 1, NULL, 0, 0, 0, 0);
INSERT INTO pitstop.stored_system_forecasts VALUES (1, 0, 'system 2', 'scenario 2', 111.28571428571429, 168.57142857142858, 230.42857142857142, 241.57142857142858, 262.42857142857144, 182.42857142857142, 244.28571428571428, 255.42857142857142, 300.85714285714283, 362.7142857142857, 373.85714285714283, 243.85714285714286, 305.7142857142857, 316.85714285714283, 'critical_unit 2', 303, 'method 2', 'note 2');
INSERT INTO pitstop.stored_system_forecasts VALUES (1, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_system_forecasts VALUES (2, 0, 'system 3', 'scenario 3', 111.42857142857143, 168.71428571428572, 230.57142857142858, 241.71428571428572, 262.57142857142856, 182.57142857142858, 244.42857142857142, 255.57142857142858, 301, 362.85714285714283, 374, 244, 305.85714285714283, 317, 'critical_unit 3', 303.14285714285717, 'method 3', 'note 3');
INSERT INTO pitstop.stored_system_forecasts VALUES (2, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_system_units VALUES (1, 0, 'system 2', 'unit 2', 'cohort 2', 153.71428571428572);
INSERT INTO pitstop.stored_system_units VALUES (1, 1, NULL, NULL, NULL, NULL);
INSERT INTO pitstop.stored_system_units VALUES (2, 0, 'system 3', 'unit 3', 'cohort 3', 153.85714285714286);
INSERT INTO pitstop.stored_system_units VALUES (2, 1, NULL, NULL, NULL, NULL);
SELECT pg_catalog.setval('pitstop.pitstop_migrations_id_seq', 2, true);
SELECT pg_catalog.setval('pitstop.stored_runs_run_id_seq', 3, true);
ALTER TABLE ONLY pitstop.pitstop_migrations
    ADD CONSTRAINT pitstop_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY pitstop.stored_runs
    ADD CONSTRAINT stored_runs_pkey PRIMARY KEY (run_id);
CREATE INDEX stored_asset_forecasts_run ON pitstop.stored_asset_forecasts USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_changes_run ON pitstop.stored_changes USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_cost_curves_run ON pitstop.stored_cost_curves USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_data_issues_run ON pitstop.stored_data_issues USING btree (run_id) WITH (fillfactor='100');
CREATE INDEX stored_fit_checks_run ON pitstop.stored_fit_checks USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_fits_run ON pitstop.stored_fits USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_forecasts_run ON pitstop.stored_forecasts USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_grade_forecasts_run ON pitstop.stored_grade_forecasts USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_measures_run ON pitstop.stored_measures USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_notes_run ON pitstop.stored_notes USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_parameters_run ON pitstop.stored_parameters USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_policies_run ON pitstop.stored_policies USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_recommendations_run ON pitstop.stored_recommendations USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_runs_status ON pitstop.stored_runs USING btree (status, run_id);
CREATE INDEX stored_schedules_run ON pitstop.stored_schedules USING btree (run_id, cohort text_pattern_ops) WITH (fillfactor='100');
CREATE INDEX stored_sources_run ON pitstop.stored_sources USING btree (run_id) WITH (fillfactor='100');
CREATE INDEX stored_system_forecasts_run ON pitstop.stored_system_forecasts USING btree (run_id) WITH (fillfactor='100');
CREATE INDEX stored_system_units_run ON pitstop.stored_system_units USING btree (run_id) WITH (fillfactor='100');
