"""scikit-learn's outlier detectors, as row scores or as verdicts at their defaults."""

import warnings

from sklearn.covariance import MinCovDet
from sklearn.ensemble import IsolationForest
from sklearn.neighbors import LocalOutlierFactor

from baselines import Array, pca


def default_flags(rows: Array, method: str) -> Array:
    detectors = {"isolation-forest": IsolationForest(random_state=0), "lof": LocalOutlierFactor()}
    flags: Array = detectors[method].fit_predict(rows) < 0
    return flags


def isolation_forest(rows: Array, subsample: int) -> Array:
    forest = IsolationForest(max_samples=min(subsample, len(rows)), random_state=0)
    return -forest.fit(rows).score_samples(rows)


def mcd(rows: Array, dimensions: int) -> Array:
    """MCD needs many more rows than columns, so wider rows go in by their leading components."""
    if rows.shape[1] > dimensions:
        rows = rows - rows.mean(axis=0)
        rows = rows @ pca.components(rows, dimensions).T
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of singular subsets, which discrete columns bring.
        return MinCovDet(random_state=0).fit(rows).mahalanobis(rows)
