"""Usage: with_polars.py JOB INPUT OUTPUT. Reads CSV as text, and streams to a sink."""

import sys

import polars as pl

job, source, target = sys.argv[1:]
is_json = source.endswith(".jsonl")

if is_json:
    # A given schema saves the pass that would infer one.
    names = "id first middle last mobile home zip city amount fee closed_at note"
    numbers = {"id": pl.Int64(), "amount": pl.Float64(), "fee": pl.Float64()}
    frame = pl.scan_ndjson(source, schema={name: numbers.get(name, pl.String()) for name in names.split()})
else:
    frame = pl.scan_csv(source, infer_schema=False)

if job == "select":
    frame = frame.with_columns(
        mobile=pl.coalesce("mobile", "home", pl.lit("none")),
        amount=pl.col("amount").fill_null(0 if is_json else "0"),
        status=pl.when(pl.col("closed_at").is_null()).then(pl.lit("open")).otherwise(pl.lit("closed")),
    )
elif job == "compute":
    amount, fee = (pl.col(name).cast(pl.Float64).fill_null(0) for name in ("amount", "fee"))
    frame = frame.with_columns(
        total=(amount + fee).round(2),
        name=pl.concat_str("first", "middle", "last", separator=" ", ignore_nulls=True),
    )
elif job == "grouped":
    frame = frame.with_columns(pl.col("amount").forward_fill().over("city"))
elif job == "median":
    amount = pl.col("amount")
    frame = frame.with_columns(amount.fill_null(amount.cast(pl.Float64).median().cast(pl.String)))
else:
    frame = frame.with_columns(pl.col("city", "amount").forward_fill())

if target.endswith(".jsonl"):
    frame.sink_ndjson(target)
elif target.endswith(".parquet"):
    frame.sink_parquet(target, compression="snappy")
else:
    frame.sink_csv(target)
