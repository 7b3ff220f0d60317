"""Loads a store with its own library, and fits scikit-learn's PCA: PATH RANK."""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from sklearn.decomposition import PCA


def load(path: str) -> NDArray[np.float32]:
    """Imports only the library that it needs."""
    if path.endswith(".zarr"):
        import zarr

        return np.asarray(zarr.open_array(path, mode="r")[:])
    import h5py

    with h5py.File(path) as file:
        return np.asarray(file["x"][:])


if __name__ == "__main__":
    start = time.perf_counter()
    values = load(sys.argv[1])
    print(time.perf_counter() - start)
    PCA(int(sys.argv[2]), random_state=0).fit(values)
