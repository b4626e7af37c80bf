"""Usage: with_duckdb.py JOB INPUT OUTPUT. Reads CSV as text, and copies the query to the output."""

import sys

import duckdb

job, source, target = sys.argv[1:]

COLUMNS = {
    "select": """* REPLACE (coalesce(mobile, home, 'none') AS mobile, coalesce(amount, '0') AS amount),
        if(closed_at IS NULL, 'open', 'closed') AS status""",
    "compute": """*, coalesce(amount::DECIMAL(10, 2), 0) + coalesce(fee::DECIMAL(10, 2), 0) AS total,
        concat_ws(' ', first, middle, last) AS name""",
    "forward": """* REPLACE (
        last_value(city IGNORE NULLS) OVER (ROWS UNBOUNDED PRECEDING) AS city,
        last_value(amount IGNORE NULLS) OVER (ROWS UNBOUNDED PRECEDING) AS amount)""",
}

if source.endswith(".jsonl"):
    # Without being told, it would read closed_at as a date.
    reader, writer = "read_ndjson($source, dateformat = 'none')", "FORMAT json"
else:
    reader, writer = """read_csv($source, all_varchar = true, header = true, quote = '"')""", "FORMAT csv"

duckdb.execute(
    f"COPY (SELECT {COLUMNS[job]} FROM {reader}) TO $target ({writer})", {"source": source, "target": target}
)
