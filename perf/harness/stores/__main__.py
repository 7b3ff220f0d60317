"""Times fits of HDF5, Zarr and AnnData against a .npy file and against their Python libraries."""

import sys
from collections.abc import Callable

from harness import suite
from harness.stores import cells, dense
from harness.suite import Bench

PARTS: dict[str, Callable[[Bench], None]] = {
    "contiguous": dense.contiguous,
    "chunked": dense.chunked,
    "cells": cells.cells,
}

if __name__ == "__main__":
    sys.exit(suite.main("stores", __doc__, PARTS))
