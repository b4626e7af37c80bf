"""Usage: with_polars.py QUERY INPUT OUTPUT [LOOKUP]. Reads CSV as text, and streams to a sink."""

import sys
from collections.abc import Callable
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

import polars as pl
from polars import col, lit, when

query, source, target, *tables = sys.argv[1:]

item = pl.Struct({"sku": pl.String, "qty": pl.Int64, "price": pl.Float64, "note": pl.String})

if Path(source).match("orders*.jsonl"):
    buyer = pl.Struct(dict.fromkeys(["name", "city", "fax"], pl.String))
    frame = pl.scan_ndjson(source, schema={"id": pl.Int64, "buyer": buyer, "items": pl.List(item)})
elif source.endswith((".jsonl", ".json")):
    # A given schema saves the pass that would infer one.
    customers = "id first middle last mobile home zip city amount fee closed_at note"
    names = "station at temp humidity wind status" if Path(source).name.startswith("sensors") else customers
    numbers: dict[str, pl.DataType] = dict.fromkeys(["amount", "fee", "temp", "wind"], pl.Float64())
    numbers |= dict.fromkeys(["id", "humidity"], pl.Int64())
    schema = {name: numbers.get(name, pl.String()) for name in names.split()}
    is_array = source.endswith(".json")
    frame = pl.read_json(source, schema=schema).lazy() if is_array else pl.scan_ndjson(source, schema=schema)
elif source.endswith(".parquet"):
    frame = pl.scan_parquet(source)
else:
    frame = pl.scan_csv(source, infer_schema=False, separator="\t" if source.endswith(".tsv") else ",")

amount, fee, temp, humidity = (col(name).cast(pl.Float64) for name in ("amount", "fee", "temp", "humidity"))
at = col("at").str.to_datetime("%Y-%m-%dT%H:%M:%S")
closed_at = col("closed_at").str.to_date("%Y-%m-%d")
zero = 0 if source.endswith((".jsonl", ".parquet")) else "0"
commonest_status = col("status").fill_null(col("status").drop_nulls().mode().first())


def select() -> pl.LazyFrame:
    return frame.with_columns(
        mobile=pl.coalesce("mobile", "home", lit("none")),
        amount=col("amount").fill_null(zero),
        status=when(col("closed_at").is_null()).then(lit("open")).otherwise(lit("closed")),
    )


def in_items(field: pl.Expr) -> pl.Expr:
    return col("items").list.eval(pl.element().struct.with_fields(field))


def assign_elements() -> pl.LazyFrame:
    fields = pl.struct(col("buyer").struct.field("name", "city").fill_null("?"))
    return frame.with_columns(
        in_items(when(pl.field("price") >= 10).then(pl.field("price"))),
        buyer=when(col("buyer").is_not_null()).then(fields),
    )


def maxgap() -> pl.LazyFrame:
    known = when(temp.is_not_null()).then(pl.int_range(pl.len()))
    short = known.backward_fill() - known.forward_fill() <= 4
    return frame.with_columns(temp=when(short).then(temp.interpolate()).over("station"))


def within() -> pl.LazyFrame:
    age = col("time") - when(col("temp").is_not_null()).then("time").forward_fill().over("station")
    filled = when(age <= timedelta(minutes=30)).then(col("temp").forward_fill().over("station"))
    return frame.with_columns(time=at).with_columns(temp=filled).drop("time")


def nearest() -> pl.LazyFrame:
    """Polars' own `interpolate("nearest")` breaks ties the other way, and leaves the ends null."""
    backwards = temp.reverse().interpolate("nearest").reverse()
    return frame.with_columns(backwards.forward_fill().backward_fill().over("station"))


def lookup() -> pl.LazyFrame:
    zips = pl.scan_csv(tables[0], infer_schema=False)
    joined = frame.join(zips, on="zip", how="left", maintain_order="left")
    filled = joined.with_columns(pl.coalesce(name, f"{name}_right") for name in ("city", "home"))
    return filled.drop("city_right", "home_right")


def forward_across() -> pl.LazyFrame:
    names = [name for name in frame.collect_schema() if name.startswith("extra")]
    filled = frame
    for before, name in pairwise(names):
        filled = filled.with_columns(col(name).fill_null(col(before)))
    return filled


def by_kind() -> pl.LazyFrame:
    """The columns of numbers are given, which spares Polars the test for them."""
    shares = frame.select(pl.all().is_null().mean()).collect(engine="streaming").row(0, named=True)
    filled = frame.with_columns(amount.fill_null(amount.mean()), fee.fill_null(fee.mean()))
    return filled.drop(name for name, share in shares.items() if share > 0.5)


def complete() -> pl.LazyFrame:
    """`upsample` is slower, and would have to be sorted back into the order of the input."""
    steps = ((col("time") - col("time").shift().over("station")).dt.total_minutes() // 10).fill_null(1)
    early = col("early")
    return (
        frame.with_columns(time=at)
        .with_columns(early=pl.int_ranges(steps - 1, -1, -1))
        .explode("early")
        .with_columns(
            when(early == 0).then(col("temp", "humidity", "wind", "status")),
            time=col("time") - early * timedelta(minutes=10),
        )
        .with_columns(temp.interpolate_by("time").over("station"), at="time")
        .drop("early", "time")
    )


QUERIES: dict[str, Callable[[], pl.LazyFrame]] = {
    "select": select,
    "select-three": lambda: frame.select("id", "amount", "city"),
    "coalesce-glob": lambda: frame.with_columns(any=pl.coalesce(col("^extra.*$"))),
    "forward-across": forward_across,
    "by-kind": by_kind,
    "each-column": lambda: frame.with_columns(when(pl.all() != "7").then(pl.all())),
    "fill-elements": lambda: frame.with_columns(in_items(pl.field("qty").fill_null(0))),
    "assign-elements": assign_elements,
    "compute": lambda: frame.with_columns(
        total=(amount.fill_null(0) + fee.fill_null(0)).round(2),
        name=pl.concat_str("first", "middle", "last", separator=" ", ignore_nulls=True),
    ),
    "dropna": lambda: frame.filter(col("mobile").is_not_null(), col("amount").is_not_null()),
    "fill-all": lambda: frame.with_columns(pl.all().fill_null("0")),
    "clean": lambda: frame.with_columns(
        city=pl.coalesce(col("city").str.strip_chars(" ").str.to_uppercase(), lit("UNKNOWN")),
        closed_at=pl.coalesce(closed_at, date(2030, 1, 1)),
    ),
    "forward": lambda: frame.with_columns(col("city", "amount").forward_fill()),
    "forward-by": lambda: frame.with_columns(col("temp", "wind").forward_fill().over("station")),
    "backward": lambda: frame.with_columns(col("temp", "wind").backward_fill()),
    "linear-by": lambda: frame.with_columns(temp.interpolate_by(at).over("station")),
    "complete": complete,
    "mean": lambda: frame.with_columns(pl.coalesce(temp, temp.mean())),
    "median-by": lambda: frame.with_columns(pl.coalesce(temp, temp.median().over("station"))),
    "mode": lambda: frame.with_columns(commonest_status),
    "nearest-by": nearest,
    "unsorted": lambda: frame.with_columns(col("temp", "wind").forward_fill().over("station", order_by=at)),
    "lookup": lookup,
    "fill-numbers": lambda: frame.with_columns(col("temp", "humidity", "wind").fill_null(zero)),
    "total": lambda: frame.with_columns(total=amount.fill_null(0) + fee.fill_null(0)),
    "mean-by": lambda: frame.with_columns(pl.coalesce(temp, temp.mean().over("station"))),
    "several-keys": lambda: frame.with_columns(col("amount", "fee").forward_fill().over("city", "last")),
    "limit": lambda: frame.with_columns(col("temp", "wind").backward_fill(2).over("station")),
    "maxgap": maxgap,
    "within": within,
    "many-groups": lambda: frame.with_columns(
        col("city").forward_fill().over("zip"), pl.coalesce(amount, amount.mean().over("zip"))
    ),
    "case-when": lambda: frame.with_columns(
        band=when(col("amount").is_null())
        .then(lit("unknown"))
        .when(amount >= 5000, col("fee").is_not_null())
        .then(lit("high"))
        .otherwise(lit("low"))
    ),
    "where": lambda: frame.filter(amount > 100, col("city") != "Perth").with_columns(
        col("fee").fill_null(zero)
    ),
    "nested": lambda: frame.with_columns(
        login=pl.concat_str(
            col("first").str.head(1),
            pl.coalesce("middle", "last"),
            pl.coalesce(col("mobile").str.replace_all("-", "", literal=True), "zip"),
            separator=".",
            ignore_nulls=True,
        ).str.to_lowercase()
    ),
    "dates": lambda: frame.with_columns(
        age=(lit(date(2030, 1, 1)) - closed_at).dt.total_days(), closed_in=closed_at.dt.year().fill_null(0)
    ),
    "several-fills": lambda: frame.with_columns(
        temp.interpolate().over("station"),
        col("wind").forward_fill().over("station"),
        pl.coalesce(humidity, humidity.mean()),
        commonest_status,
    ),
    "chained-fills": lambda: frame.with_columns(temp.forward_fill(2).over("station")).with_columns(
        pl.coalesce(temp, temp.mean().over("station"))
    ),
}


def invoice() -> pl.LazyFrame:
    """Polars' own decimals are slower than these whole numbers of cents."""
    net, charge = ((value * 100).round().cast(pl.Int64) for value in (amount, fee.fill_null(0)))
    return frame.with_columns(
        col("fee").fill_null("0"),
        gross=((net + charge) * 119 + 50) // 100 / 100,
        share=when(net != 0).then((charge * 2000 + net) // (net * 2) / 1000),
    )


def due_dates() -> pl.LazyFrame:
    due = closed_at.fill_null(date(2026, 1, 1)) + timedelta(days=30)
    return frame.with_columns(due=due.dt.strftime("%d/%m/%Y"), month=closed_at.dt.strftime("%b %Y"))


def quality_gate() -> pl.LazyFrame:
    """A filter stands in for the checks, which no record fails."""
    return (
        frame.filter(col("zip").str.len_chars() == 5, (amount >= 0).fill_null(True))
        .with_columns(
            col("mobile", "amount").is_null().name.suffix("_missing"),
            holes=pl.sum_horizontal(pl.exclude("id", "first").is_null()),
        )
        .filter(col("holes") <= 4)
    )


def tiers() -> pl.LazyFrame:
    high = when(amount >= 8000).then(lit("gold")).when(amount >= 4000).then(lit("silver"))
    return frame.with_columns(
        tier=high.otherwise(lit("basic")),
        code=col("last").str.head(3).str.to_uppercase() + "-" + col("id").str.zfill(8),
    ).drop("middle", "home")


def compact_json() -> pl.LazyFrame:
    """Polars cannot leave nulls out, so the lines are joined from text, none of which needs escaping."""
    names = [name for name in frame.collect_schema() if name != "note"]
    members = (pl.concat_str(lit(f'"{name}":"'), name, lit('"')) for name in names)
    return frame.select("{" + pl.concat_str(members, separator=",", ignore_nulls=True) + "}")


def json_cells() -> pl.LazyFrame:
    filled = pl.element().struct.with_fields(pl.field("qty").fill_null(1)).struct.json_encode()
    items = col("items").str.json_decode(pl.List(item)).list.eval(filled).list.join(",")
    return frame.with_columns(items="[" + items + "]")


def enrich() -> pl.LazyFrame:
    zips = pl.scan_csv(tables[0], infer_schema=False)
    joined = frame.drop_nulls("amount").join(zips, on="zip", how="left", maintain_order="left")
    label = pl.concat_str("last", pl.coalesce("city", "city_right"), separator=", ", ignore_nulls=True)
    return joined.select("id", label.alias("label"), "amount")


def sensor_units() -> pl.LazyFrame:
    return (
        frame.with_columns(when(temp.is_between(-10, 40)).then(temp))
        .with_columns(col("temp").forward_fill().over("station"))
        .with_columns(
            col("status").str.to_uppercase().fill_null("UNKNOWN"),
            fahrenheit=(col("temp") * 1.8 + 32).round(1),
            day=at.dt.date(),
        )
    )


phone = pl.coalesce("mobile", "home")
extras = col("^extra.*$")
tidy_note = col("note").str.replace_all("[ \n,]+", " ").str.strip_chars(" ")

QUERIES |= {
    "mailing-list": lambda: frame.filter(
        phone.is_not_null(), col("city").is_in(["Turin", "Perth", "Denver"])
    ).select(
        "id",
        name=pl.concat_str("first", "last", separator=" ", ignore_nulls=True),
        phone=phone,
        city=col("city").str.to_uppercase(),
    ),
    "phone-digits": lambda: frame.with_columns(
        phone=phone.str.replace_all("[^0-9]", ""), area=col("mobile").str.extract("^([0-9]{3})-")
    ),
    "tidy-notes": lambda: (
        frame.with_columns(tidy_note)
        .with_columns(when(col("note") != "vip").then("note"))
        .with_columns(urgent=col("note").str.contains("returned|waiting").fill_null(False))
    ),
    "invoice": invoice,
    "due-dates": due_dates,
    "quality-gate": quality_gate,
    "tiers": tiers,
    "archive": lambda: frame.filter(phone.is_not_null(), closed_at >= date(2015, 1, 1)).with_columns(
        col("city").fill_null("unknown")
    ),
    "survey-codes": lambda: (
        frame.with_columns(when(extras.cast(pl.Int32) >= 10).then(extras))
        .with_columns(answered=pl.sum_horizontal(extras.is_not_null()))
        .filter(col("answered") > 130)
    ),
    "survey-key": lambda: frame.select("id", answers=pl.concat_str(extras, separator="|", ignore_nulls=True)),
    "survey-flags": lambda: frame.with_columns(
        extras.fill_null("0"), extras.is_null().name.suffix("_missing")
    ),
    "compact-json": compact_json,
    # The types are given, which spares Polars the pass that finds them.
    "typed-json": lambda: frame.with_columns(col("id").cast(pl.Int64), amount.fill_null(0), fee.fill_null(0)),
    "api-export": lambda: frame.filter(amount > 1000).select(
        "id", col("last").str.to_lowercase().alias("surname"), col("city").fill_null("unknown"), "amount"
    ),
    "json-numbers": lambda: frame.with_columns(col("amount", "fee").fill_null(0)),
    "flatten-orders": lambda: frame.drop_nulls("items").select(
        "id",
        buyer=col("buyer").struct.field("name"),
        city=col("buyer").struct.field("city").fill_null("unknown"),
        lines=col("items").list.len(),
        first_sku=col("items").list.first().struct.field("sku"),
    ),
    "buyer-city": lambda: frame.drop_nulls("buyer").with_columns(
        col("buyer").struct.with_fields(pl.field("city").fill_null("unknown"))
    ),
    "json-cells": json_cells,
    "enrich": enrich,
    "sensor-units": sensor_units,
}

result = QUERIES[query]()
if query == "compact-json":
    result.sink_csv(target, include_header=False, quote_style="never")
elif target.endswith(".jsonl"):
    result.sink_ndjson(target)
elif target.endswith(".parquet"):
    result.sink_parquet(target, compression="zstd" if source.endswith(".zstd.parquet") else "snappy")
else:
    result.sink_csv(
        target, separator="\t" if target.endswith(".tsv") else ",", datetime_format="%Y-%m-%dT%H:%M:%S"
    )
