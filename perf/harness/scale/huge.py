"""The parts that fit more than memory holds, under a fixed budget."""

import shutil
from dataclasses import dataclass, replace

from harness import accuracy, fitting, process
from harness.data import Matrix, Shape
from harness.suite import Bench

BUDGET = "256m"
QUICK_SHRINKAGE = 100


@dataclass(frozen=True)
class Run:
    matrix: Matrix
    repeats: int
    finished: process.Finished
    passes: int
    found: accuracy.Accuracy

    @property
    def megabytes(self) -> float:
        return self.finished.peak_with_page_tables / 1e6


def beyond_memory(bench: Bench) -> None:
    shapes = Shape(780_000, 1024), Shape(7_800_000, 1024)
    runs = [fit(bench, matrix(bench, shape), 1) for shape in shapes]
    compare(bench, "memory", "One file, larger than memory", *runs)


def terabyte(bench: Bench) -> None:
    shard, repeats = matrix(bench, Shape(1_000_000, 1024)), 10 if bench.quick else 250
    runs = fit(bench, shard, repeats // 10), fit(bench, shard, repeats)
    compare(bench, "terabyte", "One terabyte, as one shard repeated", *runs)


def many_rows(bench: Bench) -> None:
    shard, repeats = matrix(bench, Shape(10_000_000, 8, rank=4)), 10 if bench.quick else 215
    runs = [fit(bench, shard, count, "--method", "norm") for count in (repeats // 10, repeats)]
    compare(bench, "rows", "Over 2³¹ rows, as one shard repeated, with --method norm", *runs)


def matrix(bench: Bench, shape: Shape) -> Matrix:
    rows = shape.rows // QUICK_SHRINKAGE if bench.quick else shape.rows
    return bench.store.fetch_uncached(replace(shape, rows=rows))


def fit(bench: Bench, shard: Matrix, repeats: int, *options: str) -> Run:
    folder, result = bench.scratch / "shards", bench.scratch / "result"
    folder.mkdir()
    for i in range(repeats):
        (folder / f"part-{i}.npy").symlink_to(shard.path)
    command = fitting.command(folder, shard.shape.rank, bench.threads, "--memory", BUDGET, *options)
    finished = process.run([*command, "-o", str(result)])
    found = accuracy.require(f"the fit of {repeats} shards", result, shard, repeats)
    passes = fitting.summary(result)["passes"]
    shutil.rmtree(folder)
    shutil.rmtree(result)
    return Run(shard, repeats, finished, passes, found)


def compare(bench: Bench, part: str, title: str, tenth: Run, whole: Run) -> None:
    report = bench.report
    report.section(title)
    report.table(
        ["Rows", "Columns", "GB", "Seconds", "Reads", "Angle °", "Precision", "Recall", "Peak MB"],
        [
            [
                f"{run.repeats * run.matrix.shape.rows:,}",
                run.matrix.shape.columns,
                run.repeats * run.matrix.shape.bytes / 1e9,
                run.finished.seconds,
                run.passes,
                run.found.angle_degrees,
                run.found.precision,
                run.found.recall,
                run.megabytes,
            ]
            for run in (tenth, whole)
        ],
    )
    report.note(f"With --memory {BUDGET}. The peak is of anonymous memory plus page tables.")
    report.target(f"{part}: reads of the input", whole.passes, "≤", 2)
    report.target(f"{part}: peak MB", whole.megabytes, "≤", 400)
    growth = abs(whole.megabytes / tenth.megabytes - 1)
    report.target(f"{part}: change of the peak from a tenth of the rows", growth, "≤", 0.1)
