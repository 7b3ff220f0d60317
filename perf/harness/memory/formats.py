"""Every command on the files that other tools write, at one and at ten times the rows."""

import os
import shutil
from pathlib import Path

from harness import BenchmarkError, process
from harness.memory.peaks import Peaks
from harness.suite import Bench

BUDGET = 256
# At ten times as many, the values of a binary file pass the budget.
ROWS = 30_000
COLUMNS = 256
TEXT_COLUMNS = 64
SPARSE_COLUMNS = 2_000

PARQUET = (("parquet", "list"), ("parquet", "table"))
ARROW = (("arrow", "list"), ("arrow", "table"))
CSV = (("csv", "table"),)
FILES = {
    "pyarrow": PARQUET + ARROW + CSV,
    "polars": PARQUET + ARROW + CSV,
    "duckdb": PARQUET + CSV,
    "numpy": (("npy", "table"), ("npz", "sparse")),
}
# In a command, {} stands for the ending of the input.
COMMANDS = {
    "fit": "fit data.{} -k 10 -o model",
    "apply": "apply model data.{} -o judged",
    "clean": "clean model data.{0} -o retained.{0} --rejected rejected.{0}",
    "reconstruct": "reconstruct model data.{} -o rows.npy",
    "convert": "convert data.{} -o rows.npy",
    "convert to Parquet": "convert data.{} -o rows.parquet",
    "inspect": "inspect data.{}",
    "report": "report model",
}
GENERATED = ("npy", "arrow", "parquet", "csv")


def write(tool: str, layout: str, rows: int, columns: int, path: Path) -> None:
    python = os.environ.get("ROWSIEVE_TEST_PYTHON")
    if not python:
        raise BenchmarkError(
            "this suite needs pyarrow, polars, DuckDB and SciPy."
            " Name a Python with them in ROWSIEVE_TEST_PYTHON."
        )
    script = Path(__file__).with_name("write.py")
    process.run([python, str(script), tool, layout, str(rows), str(columns), str(path)])


def empty(folder: Path) -> None:
    shutil.rmtree(folder)
    folder.mkdir()


def files_of(tool: str, bench: Bench) -> None:
    peaks, table = Peaks(bench), []
    for ending, layout in FILES[tool]:
        rows, columns = ROWS // (30 if bench.quick else 1), COLUMNS
        if layout == "sparse":
            rows, columns = rows // 5, SPARSE_COLUMNS
        elif ending == "csv":
            columns = TEXT_COLUMNS
        path, found = bench.scratch / f"data.{ending}", []
        for times in (1, 10):
            write(tool, layout, times * rows, columns, path)
            found.append([peaks.measure(c.format(ending), BUDGET) for c in COMMANDS.values()])
        empty(bench.scratch)
        pairs = [f"{once} / {tenfold}" for once, tenfold in zip(*found, strict=True)]
        table.append([f"{ending}, {layout}", f"{rows:,} × {columns:,}", *pairs])
    bench.report.section(f"Files from {tool}")
    bench.report.note(f"Peak anonymous MiB under --memory {BUDGET}m, at 1 / 10 times the rows.")
    bench.report.table(["File", "Shape", *COMMANDS], table)
    peaks.judge(f"Files from {tool}")


def generated(bench: Bench) -> None:
    peaks, table = Peaks(bench), []
    for ending in GENERATED:
        rows = ROWS // (30 if bench.quick else 1)
        columns = TEXT_COLUMNS if ending == "csv" else COLUMNS
        line = f"generate -o made.{ending} --columns {columns} -k 10 --rows "
        once, tenfold = (peaks.measure(f"{line}{times * rows}", BUDGET) for times in (1, 10))
        empty(bench.scratch)
        table.append([ending, f"{rows:,} × {columns:,}", f"{once} / {tenfold}"])
    bench.report.section("Generated files")
    bench.report.note(f"Peak anonymous MiB under --memory {BUDGET}m, at 1 / 10 times the rows.")
    bench.report.table(["File", "Shape", "generate"], table)
    peaks.judge("Generated files")
