"""Norm filter, then PCA from the exact covariance of the retained rows."""

import numpy as np

from peers.job import Array, Job
from peers.norm_filter import flag_large_rows
from peers.threads import over_rows

# syrk blocks for the cache by itself, and tall blocks pay for adding up its n x n result.
BLOCK_ROWS = 16384


def main() -> None:
    job = Job()
    matrix, columns = job.matrix, job.matrix.shape[1]
    flags = flag_large_rows(matrix, job.threads)
    ones = np.ones(BLOCK_ROWS, matrix.dtype)

    def moments(start: int, stop: int) -> Array:
        """The Gram matrix, with the column sums as one more row."""
        sums = np.zeros((columns + 1, columns))
        buffer = np.empty((BLOCK_ROWS, columns), matrix.dtype)
        for first in range(start, stop, BLOCK_ROWS):
            last = min(first + BLOCK_ROWS, stop)
            kept = np.flatnonzero(~flags[first:last])
            # Any mode but the default writes straight into the buffer.
            rows = matrix[first:last].take(kept, axis=0, out=buffer[: len(kept)], mode="clip")
            sums[:-1] += rows.T @ rows  # NumPy calls syrk for this.
            sums[-1] += ones[: len(rows)] @ rows
        return sums

    sums = np.sum(over_rows(moments, len(matrix), job.threads), axis=0)
    scatter = sums[:-1] - np.outer(sums[-1], sums[-1]) / np.count_nonzero(~flags)
    _, vectors = np.linalg.eigh(scatter)
    job.save(components=vectors[:, ::-1][:, : job.rank].T, flags=flags)


if __name__ == "__main__":
    main()
