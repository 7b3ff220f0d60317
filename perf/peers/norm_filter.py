"""The paper's gate on exact norms: flag a row above median + 3 * 1.4826 * MAD."""

import numpy as np

from peers.job import Array
from peers.threads import over_rows


def flag_large_rows(matrix: Array, threads: int) -> Array:
    norms = np.empty(len(matrix), matrix.dtype)

    def measure(start: int, stop: int) -> None:
        rows, out = matrix[start:stop], norms[start:stop]
        np.matmul(rows[:, None, :], rows[:, :, None], out=out[:, None, None])
        np.sqrt(out, out=out)

    over_rows(measure, len(matrix), threads)
    median = upper_median(norms.copy())
    return norms > median + 3 * 1.4826 * upper_median(np.abs(norms - median))


def upper_median(values: Array) -> float:
    """Reorders `values`. One partition is several times as fast as np.median's two or three."""
    values.partition(len(values) // 2)
    return float(values[len(values) // 2])
