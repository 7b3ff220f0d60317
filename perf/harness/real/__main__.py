"""Plants faults in real data, and scores rowsieve beside Isolation Forest, LOF and ROBPCA."""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from harness import BenchmarkError, suite, tell
from harness.data import Store
from harness.real import detectors, sets, tables
from harness.real.detectors import Detector
from harness.real.outcomes import Results
from harness.server import Array, Servers, has_robpca

SEEDS = 3
BASELINE_SEEDS = 1  # They are far slower.
QUICK_ROWS = 300


class Comparison(suite.Bench):
    """Each detector's results on each set have a file, so that the work can be done in pieces."""

    def __init__(self, options: argparse.Namespace, store: Store, scratch: Path) -> None:
        super().__init__(options, store, scratch)
        self.names: list[str] = options.sets or list(sets.QUICK if self.quick else sets.ALL)
        self.folder: Path = options.output / ("quick-fits" if self.quick else "fits")
        self.servers = Servers(self.threads, scratch)

    def setup(self) -> list[list[str]]:
        return [*super().setup(), ["Methods", detectors.SETTINGS], ["Figures", tables.LEGEND]]

    def close(self) -> None:
        self.servers.close()

    def file(self, detector: Detector, name: str) -> Path:
        return self.folder / detector.key / f"{name}.json"

    def clean_rows(self, name: str) -> Array:
        try:
            rows = sets.ALL[name](self.options.data)
        except OSError as error:
            raise BenchmarkError(
                f"cannot read the set {name}: {error}. docs/evaluation.md lists what --data must"
                " hold, and --sets chooses among them."
            ) from error
        return np.array(rows[: QUICK_ROWS if self.quick else None], np.float64)

    def measure(self, detector: Detector) -> None:
        if detector.server == "r" and not has_robpca():
            self.report.note("ROBPCA is skipped: install R and its package rrcov.")
            return
        count = 1 if self.quick else SEEDS if detector == detectors.OURS else BASELINE_SEEDS
        for name in self.names:
            tell(f"  {name}")
            clean = self.clean_rows(name)
            outcomes = detectors.score(detector, self.servers, clean, range(1, count + 1))
            Results(len(clean), clean.shape[1], outcomes).save(self.file(detector, name))

    def tabulate(self) -> None:
        grid = {}
        for detector in detectors.ALL:
            files = {name: self.file(detector, name) for name in self.names}
            if absent := [name for name, file in files.items() if not file.exists()]:
                self.report.note(f"{detector.name} is left out: it lacks {', '.join(absent)}.")
            else:
                grid[detector.name] = {name: Results.load(file) for name, file in files.items()}
        if not grid:
            raise BenchmarkError(f"{self.folder} has no method on all sets. Run its part first.")
        tables.write(self.report, grid, self.names)


PARTS: dict[str, Callable[[Comparison], None]] = {
    **{detector.key: partial(Comparison.measure, detector=detector) for detector in detectors.ALL},
    "tables": Comparison.tabulate,
}


def parse_options() -> argparse.Namespace:
    parser = suite.parser("real", __doc__, PARTS)
    add = parser.add_argument
    add("--data", type=Path, required=True, metavar="DIR", help="holds the data sets")
    add(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="DIR",
        help="a method's part replaces its results here, and `tables` reports all that are here",
    )
    add(
        "--sets",
        type=lambda names: names.split(","),
        metavar="A,B",
        help=f"of {', '.join(sets.ALL)}; all by default",
    )
    options = suite.parse(parser, PARTS)
    if unknown := [name for name in options.sets or () if name not in sets.ALL]:
        parser.error(f"no set is called {unknown[0]}. Choose from {', '.join(sets.ALL)}.")
    if not options.data.is_dir():
        parser.error(f"--data: there is no folder {options.data}.")
    try:
        options.output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"-o: cannot make the folder {options.output}: {error.strerror}.")
    if "tables" in (options.parts or PARTS):
        options.markdown = options.output / ("real-quick.md" if options.quick else "real.md")
    return options


if __name__ == "__main__":
    sys.exit(suite.run(parse_options(), Comparison, PARTS))
