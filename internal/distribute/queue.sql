-- Work in passing, beside River's tables. Nothing here outlives its run.

-- IF NOT EXISTS would need the right to create schemas even where there is one.
do $$ begin
    if to_regnamespace('pitstop_queue') is null then
        create schema pitstop_queue;
    end if;
end $$;

create table if not exists workers (
    id      text primary key,
    version text not null,
    jobs    bigint[], -- the River jobs in hand
    seen    timestamptz not null default now()
);

create table if not exists runs (
    id           bigint generated always as identity primary key,
    store_schema text not null,
    store_run    bigint not null,
    version      text not null,
    settings     bytea not null,
    seen         timestamptz not null default now()
);

create table if not exists batches (
    run     bigint references runs on delete cascade,
    batch   integer,
    cohorts bytea not null,
    primary key (run, batch)
);

create table if not exists tasks (
    run    bigint references runs on delete cascade,
    round  text,
    batch  integer,
    guide  bytea not null,
    answer bytea,
    primary key (run, round, batch)
);
