"""Fills the files of series.test.ts as pandas and Polars do."""

from typing import Any

import pandas as pd  # type: ignore[import-untyped]
import polars as pl
from calls import serve


def nearest(path: str) -> list[float | None]:
    """pandas' `reindex` gives a tie to the larger position, so the axis is negated."""
    frame = pd.read_csv(path)
    filled = pd.Series(index=frame.index, dtype=float)
    for _, group in frame.groupby("g"):
        known = group.dropna(subset="v")
        by_position = pd.Series(known.v.to_numpy(), index=-known.x).sort_index()
        filled[group.index] = by_position.reindex(-group.x, method="nearest").to_numpy()
    return list(filled)


def nearest_by_row(path: str) -> list[float | None]:
    """Polars gives a tie to the later row, and leaves the ends null."""
    inner = pl.col("v").reverse().interpolate("nearest").reverse()
    return pl.read_csv(path).select(inner.forward_fill().backward_fill().over("g"))["v"].to_list()


def linear(path: str) -> list[float | None]:
    line = pl.col("v").interpolate_by("x").over("g", order_by="x")
    return pl.read_csv(path).select(line)["v"].to_list()


def forward(path: str) -> list[float | None]:
    return pl.read_csv(path).select(pl.col("v").forward_fill(2).over("g", order_by="x"))["v"].to_list()


def left_join(path: str, table: str) -> list[Any]:
    joined = pl.read_csv(path).join(pl.read_csv(table), on=["g", "k"], how="left", maintain_order="left")
    return joined.select(pl.coalesce("v", "v_right"))["v"].to_list()


serve(nearest, nearest_by_row, linear, forward, left_join)
