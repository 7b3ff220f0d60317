"""Saves a .npy file as a store, in the chunks that its library chooses: SOURCE TARGET CODEC."""

import sys

import h5py
import numpy as np
import zarr


def write(source: str, target: str, codec: str) -> None:
    values = np.load(source, mmap_mode="r")
    if target.endswith(".zarr"):
        zarr.create_array(target, shape=values.shape, dtype=values.dtype)[:] = values
    else:
        with h5py.File(target, "w") as file:
            file.create_dataset("x", data=values, compression=codec or None)


if __name__ == "__main__":
    write(*sys.argv[1:])
