"""What the benchmark suites share: data, timed processes, checks and the report."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ROWSIEVE = str(ROOT / "rowsieve")


class BenchmarkError(Exception):
    """The run cannot go on, or its figures would mean nothing."""


def tell(message: str) -> None:
    """Progress goes to standard error, so that standard output is the report alone."""
    print(message, file=sys.stderr, flush=True)
