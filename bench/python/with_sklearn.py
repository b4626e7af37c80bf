"""Prints the column y of a CSV file, filled by one of scikit-learn's imputers.

Usage: with_sklearn.py knn|iterative FILE
"""

import csv
import sys
from datetime import datetime

import numpy as np
from numpy.typing import NDArray
from sklearn import impute
from sklearn.experimental import enable_iterative_imputer  # noqa: F401

IMPUTERS: dict[str, tuple[str, dict[str, object]]] = {
    "knn": ("KNNImputer", {"weights": "distance"}),
    "iterative": ("IterativeImputer", {"random_state": 0}),
}


def features(cells: tuple[str, ...]) -> NDArray[np.float64]:
    """Numbers and times are standardised, and a category gets a column for each value."""
    for parse in (float, lambda text: datetime.fromisoformat(text).timestamp()):
        try:
            numbers = np.array([parse(cell) for cell in cells], dtype=np.float64)
        except ValueError:
            continue
        return np.array((numbers - numbers.mean()) / numbers.std(), dtype=np.float64).reshape(-1, 1)
    return np.array(np.equal.outer(np.array(cells), np.unique(cells)), dtype=np.float64)


def main(method: str, path: str) -> None:
    with open(path, newline="") as file:
        *others, last = zip(*list(csv.reader(file))[1:], strict=True)
    y = np.array([float(cell or "nan") for cell in last])
    name, settings = IMPUTERS[method]
    imputer = getattr(impute, name)(**settings)
    filled = imputer.fit_transform(np.column_stack([*map(features, others), y]))
    print("y", *filled[:, -1], sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
