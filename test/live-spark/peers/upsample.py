"""What pandas and Polars make of a CSV file of series, once they have upsampled and interpolated each."""

import pandas as pd  # type: ignore[import-untyped]
import polars as pl
from calls import serve


def with_pandas(file: str, frequency: str, zone: str) -> object:
    table = pd.read_csv(file)
    table["at"] = pd.to_datetime(table["at"], utc=True).dt.tz_convert(zone)
    return [
        [key, int(at.timestamp()), value]
        for key, series in table.groupby("key")
        for at, value in series.set_index("at")["value"].asfreq(frequency).interpolate("time").items()
    ]


def with_polars(file: str, every: str, zone: str) -> object:
    at = pl.col("at")
    return (
        pl.read_csv(file)
        .with_columns(at.str.to_datetime(time_zone="UTC").dt.convert_time_zone(zone))
        .sort("key", "at")
        .upsample("at", every=every, group_by="key", maintain_order=True)
        .with_columns(pl.col("key").forward_fill())
        .select("key", at.dt.epoch("s"), pl.col("value").interpolate_by("at").over("key"))
        .rows()
    )


serve(with_pandas, with_polars)
