"""Runs whole processes in turn, and keeps each one's median."""

import json
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import ROWSIEVE, fitting, process
from harness.suite import Bench

RANK = 10
RUNS = 3


@dataclass(frozen=True)
class Median:
    seconds: float
    peak_megabytes: int
    outputs: list[str]

    def step_seconds(self, step: str) -> float:
        """Of a command from `fit`."""
        return statistics.median(float(json.loads(text)["timings"][step]) for text in self.outputs)


def fit(bench: Bench, path: Path, *options: str) -> list[str]:
    result = ["-o", str(bench.scratch / "result"), "--force", "--json"]
    return fitting.command(path, RANK, bench.threads, *options, *result)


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
