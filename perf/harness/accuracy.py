"""Checks a result folder against the truth about a generated matrix."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness import BenchmarkError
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


def largest_angle(first: np.ndarray, second: np.ndarray) -> float:
    """In degrees, from the span of the first's columns to that of the second's."""
    first, second = np.linalg.qr(first)[0], np.linalg.qr(second)[0]
    sine = float(np.linalg.norm(first - second @ (second.T @ first), 2))
    return math.degrees(math.asin(min(1.0, sine)))


def check(result: Path, matrix: Matrix, repeats: int = 1) -> Accuracy:
    """The input was `matrix`, so many times. A folder without flags.npy flags nothing."""
    basis = np.load(matrix.basis)
    components = np.load(result / "components.npy").astype(np.float64)
    angle = 90.0
    if components.shape == basis.shape and np.isfinite(components).all():
        angle = largest_angle(basis.T, components.T)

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


def require(name: str, result: Path, matrix: Matrix, repeats: int = 1) -> Accuracy:
    """As `check`, but a wrong answer ends the run."""
    found = check(result, matrix, repeats)
    if not found.right:
        raise BenchmarkError(
            f"{name} gave a wrong answer on {matrix.shape}: {found}."
            f" The angle may be {angle_limit(matrix.shape.rows):.2g} degrees at most."
        )
    return found
