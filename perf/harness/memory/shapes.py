"""Awkward shapes, each under the very budget that its refusal names."""

from harness.memory import formats
from harness.memory.peaks import Peaks
from harness.suite import Bench

SHARDS = 5_000

# Room for the JVM and for a small read. With less, a refusal may come before the cause is met.
SMALL_BUDGET = 128


def at_least_budget(bench: Bench, title: str, lines: list[str], tried: int = 1) -> None:
    peaks, table = Peaks(bench), []
    for line in lines:
        budget = peaks.least_budget(line, tried)
        table.append([f"`{line}`", budget, peaks.measure(line, budget)])
    bench.report.section(title)
    bench.report.table(["Command", "Named MiB", "Peak anonymous MiB"], table)
    peaks.judge(title)


def wide(bench: Bench) -> None:
    columns = 2_000 if bench.quick else 100_000
    formats.write("numpy", "sparse", 5_000, columns // 4, bench.scratch / "sparse.npz")
    lines = [
        f"generate -o wide.npy --rows 100  --columns {columns} -k 10",
        "fit wide.npy -k 10 -o model",
        "apply model wide.npy --coordinates --keep kept.npy -o judged",
        "apply model <(cat wide.npy) -o judged",
        "reconstruct model wide.npy -o rows.arrow",
        "report model",
        "convert wide.npy --transpose -o rows.npy",
        f"generate -o table.arrow --arrow-layout table --rows 40 --columns {columns} -k 3",
        "convert table.arrow -o wide.csv",
        "apply model wide.csv -o judged",
        "clean model wide.npy -o retained.npy",
        "convert wide.npy -o rows.parquet",
        # The rank is above the gate's highest, and the whole input is the sample.
        f"generate -o square.npy --rows 4096 --columns {columns // 25} -k 70",
        "fit <(cat square.npy) -k 64 --coordinates -o model",
        "fit sparse.npz -k 10 -o model",
        "apply model sparse.npz --coordinates -o judged",
    ]
    at_least_budget(bench, "Wide rows", lines)


def named(bench: Bench) -> None:
    columns = 60_000 if bench.quick else 100_000
    lines = []
    for ending in "csv", "arrow", "parquet":
        formats.write("pyarrow", "table", 30, columns, bench.scratch / f"named.{ending}")
        lines.append(f"inspect named.{ending}")
        if not bench.quick:
            lines += [
                f"convert named.{ending} -o rows.parquet",
                f"fit named.{ending} -k 3 -o model",
                f"clean model named.{ending} -o retained.{ending}",
            ]
    at_least_budget(bench, "Named columns", lines, SMALL_BUDGET)


def long_lines(bench: Bench) -> None:
    header, rows = "name,a,b,c\n", "".join(f"r{i},{i % 7},{i % 11},{i % 13}\n" for i in range(9000))
    long_row = "x" * (20 << 20) + ",1,2,3\n"
    entries = " ".join(f"{index}:1" for index in range(1, 2_100_000))
    (bench.scratch / "first.csv").write_text(header + long_row + rows)
    (bench.scratch / "late.csv").write_text(header + rows + 5 * long_row)
    (bench.scratch / "line.svm").write_text(f"1 {entries}\n0 1:2\n")
    lines = [
        "inspect first.csv",
        "inspect <(cat first.csv)",
        "convert late.csv -o rows.npy",
        "fit late.csv -k 2 -o model",
        "clean model late.csv -o retained.csv",
        "fit first.csv --id name -k 2 --format arrow -o model",
        "apply model late.csv --id name -o judged",
        "inspect line.svm",
    ]
    at_least_budget(bench, "Long lines", lines, SMALL_BUDGET)


def long(bench: Bench) -> None:
    rows = 20_000 if bench.quick else 1_000_000
    shards = bench.scratch / "shards"
    shards.mkdir()
    formats.write("pyarrow", "table", 20, 16, bench.scratch / "shard.parquet")
    for number in range(SHARDS // (100 if bench.quick else 1)):
        (shards / f"{number}.parquet").hardlink_to(bench.scratch / "shard.parquet")
    lines = [
        f"generate -o narrow.csv --rows {rows} --columns 4 -k 2 --alpha 0.3",
        "fit narrow.csv -k 2 --coordinates --format arrow --keep kept.csv -o model",
        "fit narrow.csv -k 2 --spill never -o model",
        "apply model <(cat narrow.csv) --coordinates --format arrow --keep kept.arrow -o judged",
        "convert narrow.csv -o narrow.npy",
        "reconstruct model narrow.npy -o rows.csv",
        "clean model narrow.csv -o retained.csv --rejected rejected.csv",
        "convert narrow.csv -o narrow.parquet",
        "report model",
        "fit shards -k 10 -o model",
        "clean model shards -o retained",
    ]
    at_least_budget(bench, "Many rows", lines)
