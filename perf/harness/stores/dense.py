"""A dense matrix in HDF5 and Zarr. Each fit must flag the planted rows."""

import os
import shutil
import statistics
from pathlib import Path

import numpy as np

from harness import page_cache, process
from harness.data import Matrix, Shape
from harness.decoding.turns import RANK, fit, in_turn, require_flagged
from harness.stores import scripts
from harness.suite import Bench

MEMORY = ("--memory", "256m")
CHUNKED = (("HDF5, gzip", "data.h5", "gzip"), ("Zarr 3, zstd", "data.zarr", "zstd"))


def written(bench: Bench, matrix: Matrix, name: str, codec: str) -> Path:
    path = bench.scratch / name
    process.run(scripts.command("write_dense", matrix.path, path, codec))
    os.sync()
    return path


def contiguous(bench: Bench) -> None:
    (matrix,) = bench.store.fetch(Shape(5_000 if bench.quick else 1_000_000, 1024))
    bench.report.section("Contiguous HDF5")
    bench.report.note(f"{matrix.shape}, with both files cached alike.")
    path = written(bench, matrix, "data.h5", "")
    page_cache.load(path, bench.store.huge_pages)
    plain, ours = in_turn(bench, fit(bench, matrix.path), fit(bench, path))
    require_flagged(bench, path, np.load(matrix.labels) != 0)
    path.unlink()
    bench.report.table([".npy, s", "HDF5, s"], [[plain.seconds, ours.seconds]])
    bench.report.target("contiguous HDF5 / .npy", ours.seconds / plain.seconds, "≤", 1.2)


def chunked(bench: Bench) -> None:
    (matrix,) = bench.store.fetch(Shape(5_000 if bench.quick else 1_000_000, 384))
    bench.report.section("Compressed chunks")
    bench.report.note(
        f"{matrix.shape}, in each library's default chunks, with {' '.join(MEMORY)}."
        " The peer loads it whole, and fits scikit-learn's PCA."
    )
    rows = []
    for title, name, codec in CHUNKED:
        path = written(bench, matrix, name, codec)
        ours, peer = in_turn(
            bench,
            fit(bench, path, *MEMORY),
            scripts.command("peer", path, RANK),
            environment=scripts.environment(bench),
        )
        require_flagged(bench, path, np.load(matrix.labels) != 0)
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
        loading = statistics.median(map(float, peer.outputs))
        own = [ours.seconds, ours.step_seconds("spill"), ours.peak_megabytes]
        rows.append([title, *own, peer.seconds, loading, peer.peak_megabytes])
        bench.report.target(f"{title}: peer / fit", peer.seconds / ours.seconds, "≥", 1)
        bench.report.target(f"{title}: peak MB", ours.peak_megabytes, "≤", (256 << 20) // 10**6)
    header = ["Store", "fit, s", "Decoding, s", "Peak MB", "Peer, s", "Loading, s", "Peer's MB"]
    bench.report.table(header, rows)
