"""Runs fits and their peers in turn as whole processes, and checks the fits' flags."""

import json
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness import ROWSIEVE, BenchmarkError, fitting, process
from harness.suite import Bench

RANK = 10
RUNS = 3
MOST_GOOD_FLAGGED = 0.01


@dataclass(frozen=True)
class Median:
    seconds: float
    peak_megabytes: int
    outputs: list[str]

    def step_seconds(self, step: str) -> float:
        """Of a command from `fit`."""
        return statistics.median(float(json.loads(text)["timings"][step]) for text in self.outputs)


def result_folder(bench: Bench) -> Path:
    return bench.scratch / "result"


def fit(bench: Bench, path: Path, *options: str) -> list[str]:
    output = "-o", str(result_folder(bench)), "--force", "--json"
    return fitting.command(path, RANK, bench.threads, *options, *output)


def require_flagged(bench: Bench, path: Path, bad: np.ndarray) -> None:
    """The last fit, which was of `path`, must have flagged every bad row and few others."""
    flagged = np.load(result_folder(bench) / "flags.npy") != 0
    if not flagged[bad].all() or flagged[~bad].mean() > MOST_GOOD_FLAGGED:
        raise BenchmarkError(
            f"the fit of {path.name} flagged {flagged[bad].sum()} of {bad.sum()} bad rows,"
            f" and {flagged[~bad].sum()} good ones."
        )


def in_turn(
    bench: Bench, *commands: Sequence[str], environment: Mapping[str, str] | None = None
) -> list[Median]:
    turns = [
        [
            process.run(command, None if command[0] == ROWSIEVE else environment)
            for command in commands
        ]
        for _ in range(1 if bench.quick else RUNS)
    ]
    return [
        Median(
            statistics.median(run.seconds for run in runs),
            round(max(run.peak_with_page_tables for run in runs) / 1e6),
            [run.output for run in runs],
        )
        for runs in zip(*turns)
    ]
