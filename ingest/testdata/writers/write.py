"""Writes the simulated log.csv beside it as Parquet, with each tool's own writer.

The files here are from pandas 3.0 (on pyarrow 25 and fastparquet 2025.12), Polars 1.44 and DuckDB 1.5.
"""
import duckdb
import pandas as pd
import polars as pl

pd.options.future.infer_string = False  # fastparquet cannot write Arrow's strings
log = pd.read_csv("log.csv", dtype={"asset": str}, parse_dates=["time"])
log.set_index(["asset", "time"]).to_parquet("pandas_index.parquet")
typed = log.astype({"class": "category", "event": "category", "found": "Int8", "time": "datetime64[ns, America/New_York]"})
typed.to_parquet("pandas_typed.parquet", compression="brotli", data_page_version="2.0")
typed.to_parquet("fastparquet.parquet", engine="fastparquet", compression="gzip")

log = pl.read_csv("log.csv", try_parse_dates=True, schema_overrides={"asset": pl.String})
log.write_parquet("polars.parquet")
log.cast({"event": pl.Categorical, "found": pl.UInt8, "cost": pl.Decimal(9, 2)}).write_parquet("polars_typed.parquet", compression="lz4")

duckdb.sql("set TimeZone = 'UTC'; create table log as from read_csv('log.csv', types = {asset: 'text'})")
duckdb.sql("copy log to 'duckdb_folder' (format parquet, partition_by (class), overwrite)")
duckdb.sql("""copy (select * replace (time::timestamp::timestamp_ns as time, cost::decimal(30, 2) as cost), [1, 2] as tags from log)
    to 'duckdb_v2.parquet' (parquet_version v2, dictionary_size_limit 0, compression zstd)""")
