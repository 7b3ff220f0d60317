"""Every command on the files that other tools write, at one and at ten times the rows."""

import os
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
COMMANDS = {
    "fit": "fit {} -k 10 -o model",
    "apply": "apply model {} -o judged",
    "reconstruct": "reconstruct model {} -o rows.npy",
    "convert": "convert {} -o rows.npy",
    "inspect": "inspect {}",
}


def write(tool: str, layout: str, rows: int, columns: int, path: Path) -> None:
    python = os.environ.get("ROWSIEVE_TEST_PYTHON")
    if not python:
        raise BenchmarkError(
            "this suite needs pyarrow, polars, DuckDB and SciPy."
            " Name a Python with them in ROWSIEVE_TEST_PYTHON."
        )
    script = Path(__file__).with_name("write.py")
    process.run([python, str(script), tool, layout, str(rows), str(columns), str(path)])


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
            found.append([peaks.measure(c.format(path.name), BUDGET) for c in COMMANDS.values()])
        path.unlink()
        pairs = [f"{once} / {tenfold}" for once, tenfold in zip(*found, strict=True)]
        table.append([f"{ending}, {layout}", f"{rows:,} × {columns:,}", *pairs])
    bench.report.section(f"Files from {tool}")
    bench.report.note(f"Peak anonymous MiB under --memory {BUDGET}m, at 1 / 10 times the rows.")
    bench.report.table(["File", "Shape", *COMMANDS], table)
    peaks.judge(f"Files from {tool}")
