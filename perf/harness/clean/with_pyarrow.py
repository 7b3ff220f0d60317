"""pyarrow's side of the benchmark. It runs in the Python that has pyarrow.

Arguments: the name of one of the functions in `STEPS`, and then its own.
"""

import sys
from collections.abc import Callable

import numpy as np
import pyarrow as pa
from pyarrow import parquet

WORDS_IN_TEXT = 60
BATCH_ROWS = 4096


def make(matrix: str, target: str, codec: str) -> None:
    """Gives each row an id and a text, whose words are as unevenly common as those of prose."""
    rows = np.load(matrix)
    random = np.random.default_rng(0)
    letters = list("abcdefghijklmnopqrstuvwxyz")
    words = ["".join(random.choice(letters, random.integers(2, 10))) for _ in range(30_000)]
    places = (len(words) ** random.random((len(rows), WORDS_IN_TEXT))).astype(int)
    columns = {
        "id": np.arange(len(rows)),
        "text": [" ".join([words[place] for place in row.tolist()]) for row in places],
        "embedding": pa.FixedSizeListArray.from_arrays(rows.ravel(), rows.shape[1]),
    }
    parquet.write_table(pa.table(columns), target, compression=codec)
    print(pa.__version__)


def filtered(source: str, flags: str) -> pa.Table:
    return parquet.ParquetFile(source).read().filter(np.load(flags) == 0)


def whole(source: str, flags: str, target: str, codec: str) -> None:
    parquet.write_table(filtered(source, flags), target, compression=codec)


def batches(source: str, flags: str, target: str, codec: str) -> None:
    """Each batch becomes a row group, in which pyarrow would try a dictionary afresh."""
    file = parquet.ParquetFile(source, buffer_size=1 << 20, pre_buffer=False)
    retained, first = np.load(flags) == 0, 0
    with parquet.ParquetWriter(
        target, file.schema_arrow, compression=codec, use_dictionary=False
    ) as writer:
        for batch in file.iter_batches(BATCH_ROWS):
            writer.write_batch(batch.filter(retained[first : first + len(batch)]))
            first += len(batch)


def check(source: str, flags: str, copy: str) -> None:
    if not parquet.ParquetFile(copy).read().equals(filtered(source, flags), check_metadata=True):
        sys.exit(f"{copy} differs from pyarrow's filter of {source}.")


STEPS: dict[str, Callable[..., None]] = {
    "make": make,
    "whole": whole,
    "batches": batches,
    "check": check,
}

if __name__ == "__main__":
    STEPS[sys.argv[1]](*sys.argv[2:])
