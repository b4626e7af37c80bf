"""Usage: with_duckdb.py QUERY INPUT OUTPUT. Reads CSV as text, and copies the query to the output."""

import sys

import duckdb

query, source, target = sys.argv[1:]

# A window that sorts loses the order of the records, so those queries number them first.
NUMBERED = "(SELECT *, row_number() OVER () AS n FROM input)"


def forward(column: str, window: str) -> str:
    return f"last_value({column} IGNORE NULLS) OVER ({window} ROWS UNBOUNDED PRECEDING)"


def in_order(*columns: str) -> str:
    return f"SELECT * EXCLUDE n REPLACE ({', '.join(columns)}) FROM {NUMBERED} ORDER BY n"


BY_STATION = "PARTITION BY station ORDER BY n"
# fill() also extrapolates, so it is used only between two values.
LINEAR = f"""if({forward("temp", BY_STATION)} IS NULL OR {forward("temp", f"{BY_STATION} DESC")} IS NULL,
    NULL, fill(temp::DOUBLE) OVER (PARTITION BY station ORDER BY epoch("at"::TIMESTAMP)))"""

STEPS = f"""datediff('minute', lag(time) OVER ({BY_STATION}), time) // 10"""
COMPLETED = f"""SELECT station, strftime(time - early * INTERVAL 10 MINUTE, '%Y-%m-%dT%H:%M:%S') AS "at",
    if(early = 0, COLUMNS('^(temp|humidity|wind|status)$'), NULL) AS "\\0", n * 1000000 - early AS n
    FROM (SELECT *, unnest(range(steps)) AS early FROM (SELECT *, coalesce({STEPS}, 1) AS steps
        FROM (SELECT *, "at"::TIMESTAMP AS time FROM {NUMBERED})))"""

QUERIES = {
    "select": """SELECT * REPLACE (coalesce(mobile, home, 'none') AS mobile, coalesce(amount, '0') AS amount),
        if(closed_at IS NULL, 'open', 'closed') AS status FROM input""",
    "compute": """SELECT *, coalesce(amount::DECIMAL(10, 2), 0) + coalesce(fee::DECIMAL(10, 2), 0) AS total,
        concat_ws(' ', first, middle, last) AS name FROM input""",
    "dropna": "FROM input WHERE mobile IS NOT NULL AND amount IS NOT NULL",
    "fill-all": "SELECT coalesce(COLUMNS(*), '0') FROM input",
    "select-three": "SELECT id, amount, city FROM input",
    "coalesce-glob": """SELECT *, coalesce(*COLUMNS('^extra')) AS "any" FROM input""",
    "each-column": "SELECT nullif(COLUMNS(*), '7') FROM input",
    "fill-elements": """SELECT * REPLACE (
        [struct_update(item, qty := coalesce(item.qty, 0)) FOR item IN items] AS items) FROM input""",
    "assign-elements": """SELECT * REPLACE (
        [struct_update(item, price := if(item.price < 10, NULL, item.price)) FOR item IN items] AS items,
        if(buyer IS NULL, NULL, {name: coalesce(buyer.name, '?'), city: coalesce(buyer.city, '?')}) AS buyer)
        FROM input""",
    "clean": """SELECT * REPLACE (coalesce(upper(trim(city)), 'UNKNOWN') AS city,
        coalesce(closed_at::DATE, DATE '2030-01-01') AS closed_at) FROM input""",
    "forward": """SELECT * REPLACE (
        last_value(city IGNORE NULLS) OVER (ROWS UNBOUNDED PRECEDING) AS city,
        last_value(amount IGNORE NULLS) OVER (ROWS UNBOUNDED PRECEDING) AS amount) FROM input""",
    "forward-by": in_order(*(f"{forward(name, BY_STATION)} AS {name}" for name in ("temp", "wind"))),
    "backward": in_order(*(f"{forward(name, 'ORDER BY n DESC')} AS {name}" for name in ("temp", "wind"))),
    "linear-by": in_order(f"{LINEAR} AS temp"),
    "complete": f"SELECT * EXCLUDE n REPLACE ({LINEAR} AS temp) FROM ({COMPLETED}) ORDER BY n",
    "mean": """SELECT * REPLACE (coalesce(temp::DOUBLE, (SELECT avg(temp::DOUBLE) FROM input)) AS temp)
        FROM input""",
    "median-by": in_order("coalesce(temp::DOUBLE, median(temp::DOUBLE) OVER (PARTITION BY station)) AS temp"),
    "mode": "SELECT * REPLACE (coalesce(status, (SELECT mode(status) FROM input)) AS status) FROM input",
    "fill-numbers": """SELECT * REPLACE (coalesce(temp, 0) AS temp, coalesce(humidity, 0) AS humidity,
        coalesce(wind, 0) AS wind) FROM input""",
    "total": "SELECT *, coalesce(amount, 0) + coalesce(fee, 0) AS total FROM input",
    "mean-by": in_order("coalesce(temp, avg(temp) OVER (PARTITION BY station)) AS temp"),
    "where": "SELECT * REPLACE (coalesce(fee, 0) AS fee) FROM input WHERE amount > 100 AND city != 'Perth'",
}

if source.endswith(".jsonl"):
    # Without being told, it would read dates and timestamps as such.
    reader = "read_ndjson($source, dateformat = 'none', timestampformat = 'none')"
elif source.endswith(".parquet"):
    reader = "read_parquet($source)"
else:
    reader = """read_csv($source, all_varchar = true, header = true, quote = '"')"""

if target.endswith(".parquet"):
    writer = f"FORMAT parquet, COMPRESSION {'zstd' if source.endswith('.zstd.parquet') else 'snappy'}"
else:
    writer = "FORMAT json" if target.endswith(".jsonl") else "FORMAT csv"

duckdb.execute(
    f"COPY (WITH input AS NOT MATERIALIZED (FROM {reader}) {QUERIES[query]}) TO $target ({writer})",
    {"source": source, "target": target},
)
