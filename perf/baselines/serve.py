"""Answers the fit requests of harness.server with the Python baselines."""

import json
import sys
import time

import numpy as np

from baselines import Array, coherence_pursuit, detectors, outlier_pursuit, pca


def rank_rows(rows: Array, request: dict[str, str]) -> Array:
    """Higher is more suspect."""
    match request["method"]:
        case "outlier-pursuit":
            weight, tolerance = float(request["weight"]), float(request["tolerance"])
            return outlier_pursuit.scores(rows, int(request["bad"]), weight, tolerance)
        case "coherence-pursuit":
            return coherence_pursuit.scores(rows, int(request["power"]))
        case "isolation-forest":
            return detectors.isolation_forest(rows, int(request["subsample"]))
        case "mcd":
            return detectors.mcd(rows, int(request["dimensions"]))
    raise ValueError(f"no baseline is called {request['method']}")


def fit(rows: Array, request: dict[str, str]) -> tuple[float, list[Array]]:
    """A robust baseline flags its worst rows, and its model is the exact PCA of the best."""
    start = time.perf_counter()
    if "bad" not in request:
        flags = detectors.default_flags(rows, request["method"])
        return time.perf_counter() - start, [flags]
    centred = request["center"] == "true"
    flags, scores, kept = np.zeros(len(rows)), None, rows
    if request["method"] != "pca":
        scores = rank_rows(rows - np.median(rows, axis=0) if centred else rows, request)
        order, good = np.argsort(scores, kind="stable"), len(rows) - int(request["bad"])
        flags[order[good:]] = 1
        kept = rows[order[: round(good * float(request.get("keep", 1)))]]
    mean = kept.mean(axis=0) if centred else np.zeros(rows.shape[1])
    components = pca.components(kept - mean if centred else kept, int(request["rank"]))
    seconds = time.perf_counter() - start
    if scores is None:
        scores = pca.residuals(rows - mean, components)
    return seconds, [flags, scores, mean, components.ravel()]


if __name__ == "__main__":
    for line in sys.stdin:
        asked = dict(field.split("=", 1) for field in line.rstrip("\n").split("\t"))
        elapsed, arrays = fit(np.load(asked["input"]), asked)
        np.concatenate(arrays).astype("<f8").tofile(asked["output"])
        print(json.dumps({"seconds": elapsed}), flush=True)
