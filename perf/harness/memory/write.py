"""Writes a matrix as a tool does by default. It runs in the Python that has those tools.

Arguments: the tool, the layout (list, table or sparse), the rows, the columns and the file.
"""

import sys

import numpy as np
import pyarrow as pa
import scipy.sparse
from numpy.typing import NDArray

RANK = 10
ENTRIES_IN_ROW = 40


def dense(rows: int, columns: int) -> NDArray[np.float32]:
    """Of low rank with noise, and every tenth row far too large."""
    random = np.random.default_rng(0)
    weights = random.standard_normal((rows, RANK), np.float32)
    matrix = weights @ random.standard_normal((RANK, columns), np.float32)
    matrix += random.random((rows, columns), np.float32) / 10
    matrix[::10] *= 30
    return matrix


def sparse(rows: int, columns: int) -> scipy.sparse.csr_array:
    """As in text, a few columns hold most of the entries."""
    random = np.random.default_rng(0)
    count = rows * ENTRIES_IN_ROW
    places = np.arange(count) // ENTRIES_IN_ROW, (columns * random.random(count) ** 3).astype(int)
    return scipy.sparse.csr_array((random.random(count, np.float32), places), (rows, columns))


def table(matrix: NDArray[np.float32], layout: str) -> pa.Table:
    if layout == "list":
        return pa.table({"v": pa.FixedSizeListArray.from_arrays(matrix.ravel(), matrix.shape[1])})
    return pa.table({f"c{j}": column for j, column in enumerate(np.ascontiguousarray(matrix.T))})


def write(tool: str, layout: str, rows: int, columns: int, path: str) -> None:
    ending = path.rpartition(".")[2]
    if layout == "sparse":
        scipy.sparse.save_npz(path, sparse(rows, columns))
    elif tool == "numpy":
        np.save(path, dense(rows, columns))
    elif tool == "pyarrow":
        from pyarrow import csv, feather, parquet

        save = {
            "parquet": parquet.write_table,
            "arrow": feather.write_feather,
            "csv": csv.write_csv,
        }
        save[ending](table(dense(rows, columns), layout), path)
    elif tool == "polars":
        import polars

        frame = polars.from_arrow(table(dense(rows, columns), layout))
        getattr(frame, "write_ipc" if ending == "arrow" else f"write_{ending}")(path)
    else:
        import duckdb

        getattr(duckdb.from_arrow(table(dense(rows, columns), layout)), f"write_{ending}")(path)


if __name__ == "__main__":
    write(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]), sys.argv[5])
