"""Times the reading of compressed Arrow, Parquet, CSV and sparse files."""

import sys
from collections.abc import Callable

from harness import suite
from harness.decoding import sparse, tables
from harness.suite import Bench

PARTS: dict[str, Callable[[Bench], None]] = {
    "columnar": tables.columnar,
    "csv": tables.csv,
    "sparse": sparse.sparse,
}

if __name__ == "__main__":
    sys.exit(suite.main("decoding", __doc__, PARTS))
