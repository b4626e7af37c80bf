"""What scikit-learn's SimpleImputer makes of one CSV file, once it is fitted on another."""

import numpy as np
from calls import serve
from sklearn.impute import SimpleImputer


def impute(strategy: str, training: str, later: str) -> object:
    fitted, filled = (np.genfromtxt(file, delimiter=",", skip_header=1) for file in (training, later))
    imputer = SimpleImputer(strategy=strategy)  # type: ignore[no-untyped-call]
    return imputer.fit(fitted).transform(filled).tolist()


serve(impute)
