"""Usage: to_parquet.py CSV OUTPUT CODEC. Stores the plain table with the types that its columns suggest."""

import sys

import polars as pl

source, target, codec = sys.argv[1:]
types = {"id": pl.Int64(), "amount": pl.Float64(), "fee": pl.Float64(), "closed_at": pl.Date()}
frame = pl.scan_csv(source, infer_schema=False, schema_overrides=types)
# The size of a row group is DuckDB's default.
frame.sink_parquet(target, compression="zstd" if codec == "zstd" else "snappy", row_group_size=122_880)
