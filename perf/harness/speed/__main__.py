"""Times rowsieve against its peers and against the machine's limits."""

import argparse
import sys
from collections.abc import Callable

from harness import suite
from harness.speed import against_peers, cold, kernels, scaling, use, variants
from harness.speed.session import Session

# In an order that generates each file once.
PARTS: dict[str, Callable[[Session], None]] = {
    "startup": against_peers.startup,
    "kernels": kernels.kernels,
    "main": against_peers.main,
    "use": use.use,
    "sketches": variants.sketches,
    "formats": variants.formats,
    "cold": cold.cold,
    "scaling": scaling.scaling,
    "large": against_peers.large,
    "shapes": against_peers.shapes,
}


def parse_options() -> argparse.Namespace:
    parser = suite.parser("speed", __doc__, PARTS)
    add = parser.add_argument
    add("--runs", type=int, metavar="N", help="5 by default; slow peers get fewer")
    add("--rowsieve-only", action="store_true", help="run no peers")
    add("--shape", action="append", choices=against_peers.SHAPES, help="for shapes; may repeat")
    add("--benchmark", action="append", choices=kernels.BENCHMARKS, help="for kernels; may repeat")
    add("--vector-only", action="store_true", help="for kernels: only vector float32")
    add(
        "--pages",
        choices=("huge", "as-found"),
        default="huge",
        help="cache files in huge pages, the best case for all (default), or as they were written",
    )
    options = suite.parse(parser, PARTS)
    if options.runs is None:
        options.runs = 1 if options.quick else 5
    if options.runs < 1:
        parser.error("--runs must be at least 1.")
    return options


if __name__ == "__main__":
    sys.exit(suite.run(parse_options(), Session, PARTS))
