"""Times `clean` on Parquet embeddings, against pyarrow's reading, filtering and writing."""

import sys
from collections.abc import Callable
from functools import partial

from harness import suite
from harness.clean import parquet
from harness.suite import Bench

PARTS: dict[str, Callable[[Bench], None]] = {
    codec: partial(parquet.embeddings, codec) for codec in ("snappy", "zstd")
}

if __name__ == "__main__":
    sys.exit(suite.main("clean", __doc__, PARTS))
