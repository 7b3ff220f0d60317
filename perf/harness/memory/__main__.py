"""Checks that every command keeps its memory budget, on every format and on awkward shapes."""

import sys
from collections.abc import Callable
from functools import partial

from harness import suite
from harness.memory import formats, shapes
from harness.suite import Bench

PARTS: dict[str, Callable[[Bench], None]] = {
    **{writer: partial(formats.files_of, writer) for writer in formats.FILES},
    "generate": formats.generated,
    "named": shapes.named,
    "lines": shapes.long_lines,
    "wide": shapes.wide,
    "long": shapes.long,
}

if __name__ == "__main__":
    sys.exit(suite.main("memory", __doc__, PARTS))
