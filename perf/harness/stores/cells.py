"""A million cells in a sparse .h5ad, fitted once within a budget of 1 GiB."""

import os

import numpy as np

from harness import BenchmarkError, fitting, process
from harness.decoding.turns import result_folder
from harness.stores import scripts
from harness.suite import Bench

RANK = 50


def cells(bench: Bench) -> None:
    bench.store.release()
    count = 3_000 if bench.quick else 1_000_000
    path, labels = bench.scratch / "data.h5ad", bench.scratch / "labels.npy"
    process.run(scripts.command("write_cells", path, labels, count))
    os.sync()
    bench.report.section("Sparse AnnData")
    bench.report.note(f"{count:,} × 20,000 as CSR, 2% non-zeros, k = {RANK}, with --memory 1g.")
    result = result_folder(bench)
    options = "--memory", "1g", "-o", str(result), "--force"
    run = process.run(fitting.command(path, RANK, bench.threads, *options))
    flagged, bad = np.load(result / "flags.npy") != 0, np.load(labels)
    if not flagged[bad].all():
        raise BenchmarkError(f"the fit flagged {flagged[bad].sum()} of {bad.sum()} bad cells.")
    peak = round(run.peak_with_page_tables / 1e6)
    bench.report.table(
        ["MB", "fit, s", "Peak MB", "Good cells flagged, %"],
        [[path.stat().st_size / 1e6, run.seconds, peak, 100 * float(flagged[~bad].mean())]],
    )
    bench.report.target("sparse AnnData: peak MB", peak, "≤", (1 << 30) // 10**6)
    path.unlink()
