"""Cleans one Parquet file in turn with rowsieve and pyarrow, and checks rowsieve's copy."""

import os
import resource
import shutil
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness import ROWSIEVE, BenchmarkError, fitting, process
from harness.data import Shape
from harness.report import span
from harness.suite import Bench

RUNS = 5
BUDGET_MEBIBYTES = 256
HEADER = ("Command", "Median s", "Min–max s", "CPU s", "Peak MiB", "Output MB")


@dataclass(frozen=True)
class Run:
    seconds: float
    processor_seconds: float
    peak_mebibytes: int
    output_bytes: int


def pyarrow(*arguments: object) -> list[str]:
    python = os.environ.get("ROWSIEVE_TEST_PYTHON")
    if not python:
        raise BenchmarkError("this needs pyarrow. Name a Python with it in ROWSIEVE_TEST_PYTHON.")
    return [python, str(Path(__file__).with_name("with_pyarrow.py")), *map(str, arguments)]


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def timed(command: Sequence[str], output: Path) -> Run:
    """No command pays for deleting an earlier output, or for writing it back."""
    output.unlink(missing_ok=True)
    os.sync()
    before = processor_seconds()
    done = process.run(command)
    used = processor_seconds() - before
    return Run(done.seconds, used, done.peak_anonymous_bytes >> 20, output.stat().st_size)


def median_seconds(runs: Sequence[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def row(name: str, runs: Sequence[Run]) -> list[object]:
    return [
        name,
        median_seconds(runs),
        span([run.seconds for run in runs]),
        statistics.median(run.processor_seconds for run in runs),
        max(run.peak_mebibytes for run in runs),
        runs[-1].output_bytes / 1e6,
    ]


def embeddings(codec: str, bench: Bench) -> None:
    (matrix,) = bench.store.fetch(Shape(2_000 if bench.quick else 460_000, 768))
    if shutil.disk_usage(bench.scratch).free < 3 * matrix.shape.bytes:
        raise BenchmarkError(f"{bench.scratch}: too little room. Pass another --dir.")
    source, copy, result = (bench.scratch / name for name in ("in.parquet", "out.parquet", codec))
    flags = result / "flags.npy"
    version = process.run(pyarrow("make", matrix.path, source, codec)).output.strip()
    process.run(fitting.command(source, matrix.shape.rank, bench.threads, "-o", str(result)))

    ours = [ROWSIEVE, "clean", str(result), str(source), "-o", str(copy)]
    ours += ["--memory", f"{BUDGET_MEBIBYTES}m", "--threads", str(bench.threads)]
    # rowsieve comes last, so that its copy is the one left to check.
    commands = {
        "pyarrow, the whole table": pyarrow("whole", source, flags, copy, codec),
        "pyarrow, in batches": pyarrow("batches", source, flags, copy, codec),
        "rowsieve clean": ours,
    }
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(1 if bench.quick else RUNS):
        for name, command in commands.items():
            runs[name].append(timed(command, copy))
    process.run(pyarrow("check", source, flags, copy))

    bench.report.section(f"Parquet with {codec}")
    bench.report.note(
        f"{matrix.shape}, with an id and a text: {source.stat().st_size / 1e6:,.0f} MB, as pyarrow"
        f" {version} writes it. {np.load(flags).astype(bool).mean():.1%} of the rows are left out."
        " Only rowsieve waits until its output is on the disk."
    )
    bench.report.table(HEADER, [row(name, each) for name, each in runs.items()])
    *peers, own = runs.values()
    ratio = min(map(median_seconds, peers)) / median_seconds(own)
    bench.report.target(f"{codec}: the faster pyarrow / clean", ratio, "≥", 1)
    share = max(run.peak_mebibytes for run in own) / BUDGET_MEBIBYTES
    bench.report.target(f"{codec}: peak / budget", share, "≤", 1)
    source.unlink()
    copy.unlink()
