"""The estimator's fit against RowMatrix.computeSVD, in turns within one session."""

import json
import statistics
from collections import defaultdict
from typing import Any

from harness import BenchmarkError
from harness.report import STEPS, span
from harness.spark import submit
from harness.suite import Bench

COLUMNS, RANK, PARTITIONS, ROUNDS = 512, 10, 8, 5
# Room for the DataFrame and for MLlib's copy of it, 2 GB each.
HEAP = "10g"

Runs = dict[str, list[dict[str, Any]]]


def dirty(bench: Bench) -> None:
    """The default matrix of `rowsieve generate`, whose bad rows MLlib has no way to leave out."""
    race(bench, "a tenth of the rows bad", 0.1)


def clean(bench: Bench) -> None:
    """With no bad rows, both must find the same singular values."""
    runs = race(bench, "no bad rows", 0)
    ours, theirs = (runs[name][-1]["singular_values"] for name in ("rowsieve", "mllib"))
    errors = [abs(a / b - 1) for a, b in zip(ours, theirs, strict=True)]
    bench.report.note(f"The singular values differ from MLlib's by at most {max(errors):.1e}.")
    if not all(error <= 1e-4 for error in errors):  # NaN fails too.
        raise BenchmarkError("rowsieve and MLlib disagree on clean data.")


def race(bench: Bench, title: str, alpha: float) -> Runs:
    rows, rounds = (10_000, 1) if bench.quick else (500_000, ROUNDS)
    arguments = [str(value) for value in (rows, COLUMNS, RANK, alpha, PARTITIONS, rounds)]
    output = submit.run("dev.rowsieve.spark.Race", arguments, bench.threads, HEAP, bench.scratch)
    runs: Runs = defaultdict(list)
    for run in (json.loads(line) for line in output.splitlines() if line.startswith("{")):
        runs[run["name"]].append(run)
    summaries = [json.loads(run["summary"]) for run in runs["rowsieve"]]
    check(summaries[-1], runs["transform"][-1]["flagged"], round(alpha * rows))

    seconds = {name: [run["seconds"] for run in named] for name, named in runs.items()}
    solving = [run["seconds"] - run["copy_seconds"] for run in runs["mllib_on_copy"]]
    ours = statistics.median(seconds["rowsieve"])
    report = bench.report
    report.section(f"{rows:,} × {COLUMNS} dense vectors, k = {RANK}, {title}")
    report.table(
        ["What", "Runs", "Median s", "First s", "Min–max s", "Ratio"],
        [
            line("rowsieve fit", seconds["rowsieve"], ours),
            line("computeSVD on the DataFrame", seconds["mllib"], ours),
            line("computeSVD, after caching the rows as an RDD", seconds["mllib_on_copy"], ours),
            line("The same, without the time to cache them", solving, ours),
            line("rowsieve transform", seconds["transform"], ours),
        ],
    )
    steps = [statistics.median(s["timings"][step] for s in summaries) for step in STEPS]
    last = summaries[-1]
    report.table(
        ["Median s in each step", *STEPS, "planning and counting", "Spark jobs", "Kernels"],
        [["rowsieve fit", *steps, ours - sum(steps), last["spark"]["jobs"], last["kernels"]]],
    )
    for name, rows_from in (("mllib", "the DataFrame"), ("mllib_on_copy", "its own cached copy")):
        ratio = statistics.median(seconds[name]) / ours
        report.target(f"computeSVD on {rows_from} over the fit, {title}", ratio, "≥", 3)
    return runs


def check(summary: dict[str, Any], flagged_by_transform: int, planted: int) -> None:
    for flagged in (summary["rows_flagged"], flagged_by_transform):
        if not planted <= flagged <= planted + summary["rows"] // 10_000:
            raise BenchmarkError(f"{flagged} rows were flagged, and {planted} are bad.")


def line(name: str, seconds: list[float], ours: float) -> list[object]:
    median = statistics.median(seconds)
    return [name, len(seconds), median, seconds[0], span(seconds), median / ours]
