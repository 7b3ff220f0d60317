"""The command line of a fit, and the summary that it leaves."""

import json
from pathlib import Path
from typing import Any

from harness import ROWSIEVE


def command(path: Path, rank: int, threads: int, *options: str) -> list[str]:
    return [ROWSIEVE, "fit", str(path), "-k", str(rank), "--threads", str(threads), *options]


def summary(result: Path) -> dict[str, Any]:
    return json.loads((result / "summary.json").read_text())
