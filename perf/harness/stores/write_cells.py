"""Writes a sparse .h5ad of counts, and which cells are bad: TARGET LABELS CELLS.

A cell has one gene in each slot. Its type prefers one gene of every slot. One cell in twenty has
counts that are ten times too large.
"""

import sys

import anndata
import h5py
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

GENES = 20_000
SLOT = 50
TYPES = 60
BLOCK = 20_000


def block(
    random: np.random.Generator, liked: NDArray[np.int64], bad: NDArray[np.bool_]
) -> sparse.csr_matrix:
    shape = len(bad), GENES // SLOT
    own = liked[random.integers(TYPES, size=len(bad))]
    chosen = np.where(random.random(shape, "f4") < 0.5, own, random.integers(SLOT, size=shape))
    genes = (chosen + np.arange(shape[1]) * SLOT).astype("i4")
    counts = random.integers(1, 4, shape).astype("f4")
    counts[bad] *= 10
    starts = np.arange(len(bad) + 1, dtype="i4") * shape[1]
    return sparse.csr_matrix((counts.ravel(), genes.ravel(), starts), (len(bad), GENES))


def write(target: str, labels: str, cells: int) -> None:
    random = np.random.default_rng(0)
    liked = random.integers(SLOT, size=(TYPES, GENES // SLOT))
    bad = random.random(cells) < 0.05
    np.save(labels, bad)
    anndata.AnnData(
        obs=pd.DataFrame(index=[f"cell{i}" for i in range(cells)]),
        var=pd.DataFrame(index=[f"gene{j}" for j in range(GENES)]),
    ).write_h5ad(target)
    with h5py.File(target, "a") as file:
        anndata.io.write_elem(file, "X", block(random, liked, bad[:BLOCK]))
        matrix = anndata.io.sparse_dataset(file["X"])
        for start in range(BLOCK, cells, BLOCK):
            matrix.append(block(random, liked, bad[start : start + BLOCK]))


if __name__ == "__main__":
    write(sys.argv[1], sys.argv[2], int(sys.argv[3]))
