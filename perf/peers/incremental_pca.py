"""scikit-learn's IncrementalPCA on the first rows; their count is the extra argument."""

import time

import numpy as np
from sklearn.decomposition import IncrementalPCA

from peers.job import Job


def batch_rows(columns: int, rank: int) -> int:
    """Each batch costs an SVD, so wide rows are faster in small batches than in the default 5n."""
    return 4096 if columns <= 256 else max(40, 2 * rank)


def main() -> None:
    job = Job()
    rows = job.matrix[: int(job.extra[0])]
    model = IncrementalPCA(job.rank)
    start = time.perf_counter()
    for batch in np.array_split(rows, max(1, len(rows) // batch_rows(rows.shape[1], job.rank))):
        model.partial_fit(batch)
    job.save(components=model.components_, slice_seconds=np.array(time.perf_counter() - start))


if __name__ == "__main__":
    main()
