"""Usage: compare.py EXPECTED ACTUAL [unordered]. Exits with 1 and says where, if the two differ in a value.

Numbers may be spelled differently, and may differ by the rounding of a double.
"""

import sys
from pathlib import Path

import polars as pl

TOLERANCE = 1e-9


def read_as_text(path: str) -> pl.DataFrame:
    if Path(path).is_dir():
        return pl.read_csv(sorted(Path(path).glob("part-*")), infer_schema=False)
    if path.endswith(".parquet"):
        return pl.read_parquet(path).cast(pl.String)
    if path.endswith(".jsonl"):
        names = pl.scan_ndjson(path).collect_schema().names()
        return pl.read_ndjson(path, schema=dict.fromkeys(names, pl.String()))
    return pl.read_csv(path, infer_schema=False, separator="\t" if path.endswith(".tsv") else ",")


def difference(expected: pl.DataFrame, actual: pl.DataFrame) -> str | None:
    if expected.columns != actual.columns:
        return f"the columns are {actual.columns}, not {expected.columns}"
    if expected.height != actual.height:
        return f"there are {actual.height} records, not {expected.height}"
    for name in expected.columns:
        want, got = expected[name], actual[name]
        if want.equals(got):
            continue
        number, other = want.cast(pl.Float64, strict=False), got.cast(pl.Float64, strict=False)
        close = ((number - other).abs() <= TOLERANCE * number.abs().clip(1)).fill_null(False)
        for row in (want.ne_missing(got) & ~close).arg_true().head(1):
            return f"{name} of record {row + 1} is {got[row]!r}, not {want[row]!r}"
    return None


frames = [read_as_text(path) for path in sys.argv[1:3]]
if "unordered" in sys.argv[3:]:
    frames = [frame.sort(frame.columns[0]) for frame in frames]
sys.exit(difference(*frames))
