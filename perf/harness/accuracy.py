"""Checks a result folder against the truth about a generated matrix."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness.data import Matrix

LEAST_RECALL = 0.999
# Three robust deviations leave a few of the largest clean rows above the threshold.
LEAST_PRECISION = 0.9


@dataclass(frozen=True)
class Accuracy:
    angle_degrees: float  # The largest principal angle to the true subspace.
    precision: float | None  # None if no row is flagged.
    recall: float
    right: bool


def angle_limit(rows: int) -> float:
    """In degrees. The generator's noise alone turns the subspace by about 0.07 / sqrt(rows) rad."""
    return math.degrees(0.5 / math.sqrt(rows))


def check(result: Path, matrix: Matrix, repeats: int = 1) -> Accuracy:
    """The input was `matrix`, so many times. A folder without flags.npy flags nothing."""
    truth = np.linalg.qr(np.load(matrix.basis).T)[0]
    components = np.load(result / "components.npy").astype(np.float64)
    angle = 90.0
    if components.T.shape == truth.shape and np.isfinite(components).all():
        found = np.linalg.qr(components.T)[0]
        sine = float(np.linalg.norm(truth - found @ (found.T @ truth), 2))
        angle = math.degrees(math.asin(min(1.0, sine)))

    bad = np.load(matrix.labels) != 0
    flags = result / "flags.npy"
    caught = alarms = 0
    if flags.exists():
        for part in np.load(flags, mmap_mode="r").reshape(repeats, len(bad)):
            caught += int(np.count_nonzero(part[bad]))
            alarms += int(np.count_nonzero(part))
    precision = caught / alarms if alarms else None
    recall = caught / (repeats * int(np.count_nonzero(bad)))
    right = (
        angle <= angle_limit(matrix.shape.rows)
        and recall >= LEAST_RECALL
        and (precision or 0) >= LEAST_PRECISION
    )
    return Accuracy(angle, precision, recall, right)
