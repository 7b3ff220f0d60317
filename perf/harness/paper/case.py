"""A matrix with the truth about it, and a method's answer for it."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from harness.server import Array


@dataclass(frozen=True, eq=False)
class Case:
    rows: Array
    truth: Array  # The rows without corruption and, if they are synthetic, without noise.
    bad: Array
    rank: int
    basis: Array | None = None  # Of synthetic rows, which have no mean to remove.
    seed: int = 0

    def reference(self, centred: bool) -> Array:
        """Orthonormal rows: the true subspace, or else that of the good rows alone."""
        if self.basis is not None:
            return np.linalg.qr(self.basis.T)[0].T
        return self.centred_components if centred else self.plain_components

    @cached_property
    def centred_components(self) -> Array:
        good = self.truth[~self.bad]
        return np.linalg.svd(good - good.mean(axis=0), full_matrices=False)[2][: self.rank]

    @cached_property
    def plain_components(self) -> Array:
        return np.linalg.svd(self.truth[~self.bad], full_matrices=False)[2][: self.rank]


@dataclass(frozen=True)
class Answer:
    flags: Array
    scores: Array
    mean: Array
    components: Array
    seconds: float
    facts: dict[str, Any] = field(default_factory=dict)

    @staticmethod
    def unpack(reply: dict[str, Any], values: Array, shape: tuple[int, ...]) -> "Answer":
        rows, columns = shape
        flags, scores, mean, components = np.split(values, [rows, 2 * rows, 2 * rows + columns])
        components = components.reshape(-1, columns)
        return Answer(flags != 0, scores, mean, components, reply["seconds"], reply)

    @staticmethod
    def of_folder(result: Path, seconds: float) -> "Answer":
        names = ("flags", "outlier_scores", "mean", "components")
        flags, scores, mean, components = (np.load(result / f"{name}.npy") for name in names)
        return Answer(flags != 0, scores, mean, components, seconds)

    def project(self, rows: Array) -> Array:
        return self.mean + ((rows - self.mean) @ self.components.T) @ self.components
