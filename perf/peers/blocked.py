"""The paper's Algorithm 1 in two reads, blocked by hand for the cache and for OpenBLAS.

OpenBLAS multiplies without packing when m * n * k is at most a million, which is twice as fast for
these thin products. So each block goes to matmul as a stack of such small products: strips of rows
for Y = A Omega, and panels of columns for Y'A. One call a stack also keeps the threads off the GIL.
"""

import numpy as np

from peers.job import Array, Job
from peers.norm_filter import flag_large_rows
from peers.threads import over_rows

OVERSAMPLE = 10
SMALL_PRODUCT = 1_000_000
STRIPS_IN_BLOCK = 8
PANEL_COLUMNS = 64


def range_products(rows: Array, retained: Array, omega: Array) -> Array:
    """Y'A over the retained rows. Zeroing a row of Y drops it, with no copy of A."""
    columns, width = omega.shape
    strip = max(4, SMALL_PRODUCT // omega.size // 4 * 4)
    block = STRIPS_IN_BLOCK * strip
    panel = PANEL_COLUMNS if columns % PANEL_COLUMNS == 0 else columns
    whole = len(rows) // block * block

    strips = rows[:whole].reshape(-1, STRIPS_IN_BLOCK, strip, columns)
    panels = rows[:whole].reshape(-1, block, columns // panel, panel).transpose(0, 2, 1, 3)
    weights = retained[:whole].astype(rows.dtype).reshape(-1, STRIPS_IN_BLOCK, strip, 1)
    y = np.empty((STRIPS_IN_BLOCK, strip, width), rows.dtype)
    y_transposed = y.reshape(block, width).T
    total = np.zeros((columns // panel, width, panel), rows.dtype)
    product = np.empty_like(total)
    for block_strips, block_panels, block_weights in zip(strips, panels, weights):
        np.matmul(block_strips, omega, out=y)
        y *= block_weights
        np.matmul(y_transposed, block_panels, out=product)
        total += product

    rest = rows[whole:][retained[whole:]]
    products: Array = total.transpose(1, 0, 2).reshape(width, columns) + (rest @ omega).T @ rest
    return products


def main() -> None:
    job = Job()
    matrix = job.matrix
    flags = flag_large_rows(matrix, job.threads)
    shape = (matrix.shape[1], job.rank + OVERSAMPLE)
    omega = np.random.default_rng(0).standard_normal(shape, matrix.dtype)
    parts = over_rows(
        lambda start, stop: range_products(matrix[start:stop], ~flags[start:stop], omega),
        len(matrix),
        job.threads,
    )
    products = np.sum(parts, axis=0, dtype=np.float64)

    # Q'A = (Y'Y)^(-1/2) Y'A, and Y'Y = Y'A Omega. Directions lost in rounding are left out.
    gram = products @ omega
    values, vectors = np.linalg.eigh((gram + gram.T) / 2)
    sound = values > values[-1] * 10 * np.finfo(matrix.dtype).eps
    small = (vectors[:, sound] / np.sqrt(values[sound])).T @ products
    job.save(components=np.linalg.svd(small, full_matrices=False)[2][: job.rank], flags=flags)


if __name__ == "__main__":
    main()
