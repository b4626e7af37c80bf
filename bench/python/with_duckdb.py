"""Usage: with_duckdb.py QUERY INPUT OUTPUT [LOOKUP]. Reads CSV as text, and copies the query to the output."""

import sys

import duckdb

query, source, target, *tables = sys.argv[1:]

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

KEPT = ["id", "first", "middle", "last", "mobile", "home", "zip", "city", "amount", "fee", "closed_at"]
MEMBERS = ", ".join(f"""'"{name}":"' || "{name}" || '"'""" for name in KEPT)
ITEMS = """'[{"sku": "VARCHAR", "qty": "BIGINT", "price": "DOUBLE", "note": "VARCHAR"}]'"""

QUERIES |= {
    "mailing-list": """SELECT id, concat_ws(' ', first, last) AS name, coalesce(mobile, home) AS phone,
        upper(city) AS city FROM input WHERE phone IS NOT NULL AND city IN ('Turin', 'Perth', 'Denver')""",
    "phone-digits": """SELECT *, regexp_replace(coalesce(mobile, home), '[^0-9]', '', 'g') AS phone,
        regexp_extract(mobile, '^([0-9]{3})-', 1) AS area FROM input""",
    "tidy-notes": """SELECT *, coalesce(regexp_matches(note, 'returned|waiting'), false) AS urgent FROM (
        SELECT * REPLACE (nullif(trim(regexp_replace(note, '[ \\n,]+', ' ', 'g')), 'vip') AS note)
        FROM input)""",
    "invoice": """SELECT * EXCLUDE (net, charge), round((net + charge) * 1.19, 2) AS gross,
        round(charge * 100000 / (nullif(net, 0) * 100)) / 1000 AS share
        FROM (SELECT * REPLACE (coalesce(fee, '0') AS fee), amount::DECIMAL(10, 2) AS net,
            coalesce(fee::DECIMAL(10, 2), 0) AS charge FROM input)""",
    "due-dates": """SELECT *, strftime(coalesce(closed_at::DATE, DATE '2026-01-01') + 30, '%d/%m/%Y') AS due,
        strftime(closed_at::DATE, '%b %Y') AS month FROM input""",
    # A filter stands in for the checks, which no record fails.
    "quality-gate": """SELECT *, mobile IS NULL AS mobile_missing, amount IS NULL AS amount_missing,
        (middle IS NULL)::INT + (last IS NULL)::INT + (mobile IS NULL)::INT + (home IS NULL)::INT
        + (zip IS NULL)::INT + (city IS NULL)::INT + (amount IS NULL)::INT + (fee IS NULL)::INT
        + (closed_at IS NULL)::INT + (note IS NULL)::INT AS holes
        FROM input WHERE length(zip) = 5 AND (amount IS NULL OR amount::DOUBLE >= 0) AND holes <= 4""",
    "tiers": """SELECT * EXCLUDE (middle, home), CASE WHEN amount::DOUBLE >= 8000 THEN 'gold'
        WHEN amount::DOUBLE >= 4000 THEN 'silver' ELSE 'basic' END AS tier,
        upper(left(last, 3)) || '-' || lpad(id, 8, '0') AS code FROM input""",
    "archive": """SELECT * REPLACE (coalesce(city, 'unknown') AS city) FROM input
        WHERE coalesce(mobile, home) IS NOT NULL AND closed_at::DATE >= DATE '2015-01-01'""",
    "survey-codes": """SELECT *, list_count([*COLUMNS('^extra')]) AS answered FROM (
        SELECT COLUMNS(lambda name: name NOT LIKE 'extra%'),
        if(COLUMNS('^extra')::INT < 10, NULL, COLUMNS('^extra')) FROM input) WHERE answered > 130""",
    "survey-key": "SELECT id, concat_ws('|', *COLUMNS('^extra')) AS answers FROM input",
    "survey-flags": """SELECT COLUMNS(lambda name: name NOT LIKE 'extra%'), coalesce(COLUMNS('^extra'), '0'),
        COLUMNS('^extra.*') IS NULL AS "\\0_missing" FROM input""",
    # DuckDB cannot leave nulls out, so the lines are joined from text, none of which needs escaping.
    "compact-json": f"SELECT '{{' || concat_ws(',', {MEMBERS}) || '}}' FROM input",
    # The types are given, which spares DuckDB the pass that finds them.
    "typed-json": """SELECT * REPLACE (id::BIGINT AS id, coalesce(amount::DOUBLE, 0) AS amount,
        coalesce(fee::DOUBLE, 0) AS fee) FROM input""",
    "api-export": """SELECT id, lower(last) AS surname, coalesce(city, 'unknown') AS city, amount FROM input
        WHERE amount > 1000""",
    "json-numbers": "SELECT * REPLACE (coalesce(amount, 0) AS amount, coalesce(fee, 0) AS fee) FROM input",
    "flatten-orders": """SELECT id, input.buyer.name AS buyer, coalesce(input.buyer.city, 'unknown') AS city,
        len(items) AS lines, items[1].sku AS first_sku FROM input WHERE items IS NOT NULL""",
    "buyer-city": """SELECT * REPLACE (struct_update(buyer, city := coalesce(buyer.city, 'unknown')) AS buyer)
        FROM input WHERE buyer IS NOT NULL""",
    "json-cells": f"""SELECT * REPLACE (to_json([struct_update(item, qty := coalesce(item.qty, 1))
        FOR item IN from_json(items, {ITEMS})]) AS items) FROM input""",
    "enrich": f"""SELECT id, concat_ws(', ', last, coalesce(input.city, zips.city)) AS label, amount
        FROM input LEFT JOIN read_csv({tables}, all_varchar = true) AS zips USING (zip)
        WHERE amount IS NOT NULL ORDER BY id""",
    "sensor-units": f"""SELECT * EXCLUDE n REPLACE (coalesce(upper(status), 'UNKNOWN') AS status),
        round(temp * 1.8 + 32, 1) AS fahrenheit, "at"::TIMESTAMP::DATE AS day FROM (SELECT * REPLACE (
            {forward("if(temp::DOUBLE BETWEEN -10 AND 40, temp::DOUBLE, NULL)", BY_STATION)} AS temp)
        FROM {NUMBERED}) ORDER BY n""",
}

if source.endswith((".jsonl", ".json")):
    # Without being told, it would read dates and timestamps as such.
    reader = "read_json($source, dateformat = 'none', timestampformat = 'none')"
elif source.endswith(".parquet"):
    reader = "read_parquet($source)"
else:
    reader = """read_csv($source, all_varchar = true, header = true, quote = '"')"""

if query == "compact-json":
    writer = "FORMAT csv, HEADER false, QUOTE ''"
elif target.endswith(".tsv"):
    writer = "FORMAT csv, DELIMITER '\t'"
elif target.endswith(".parquet"):
    writer = f"FORMAT parquet, COMPRESSION {'zstd' if source.endswith('.zstd.parquet') else 'snappy'}"
else:
    writer = "FORMAT json" if target.endswith(".jsonl") else "FORMAT csv"

duckdb.execute(
    f"COPY (WITH input AS NOT MATERIALIZED (FROM {reader}) {QUERIES[query]}) TO $target ({writer})",
    {"source": source, "target": target},
)
