"""A wide sparse matrix, against scikit-learn's TruncatedSVD. Both load the same .npz file."""

import os

import numpy as np
from scipy import sparse as scipy_sparse

from harness import BenchmarkError
from harness.accuracy import largest_angle
from harness.contenders import Peers
from harness.decoding.turns import fit, in_turn, require_flagged, result_folder
from harness.suite import Bench

COLUMNS = 50_000
TOPICS = 11  # Their differences span ten dimensions.
IN_TOPIC = 40  # Entries of a row that lie in its topic's columns, one in each of so many slots.
SLOT = 3
ELSEWHERE = 10
TOPIC_COLUMNS = IN_TOPIC * SLOT
MOST_DEGREES = 5
PEER = """
import sys, scipy.sparse, sklearn.decomposition
sklearn.decomposition.TruncatedSVD(10, random_state=0).fit(scipy.sparse.load_npz(sys.argv[1]))
"""


def planted(rows: int) -> tuple[scipy_sparse.csr_matrix, np.ndarray]:
    """Documents on topics, 0.1% non-zeros. One in twenty has values ten times too large."""
    random = np.random.default_rng(0)
    first = random.integers(TOPICS, size=(rows, 1), dtype="i4") * TOPIC_COLUMNS
    own = (
        first
        + np.arange(IN_TOPIC, dtype="i4") * SLOT
        + random.integers(SLOT, size=(rows, IN_TOPIC), dtype="i4")
    )
    gap = (COLUMNS - TOPICS * TOPIC_COLUMNS) // ELSEWHERE
    starts = TOPICS * TOPIC_COLUMNS + np.arange(ELSEWHERE, dtype="i4") * gap
    columns = np.hstack([own, starts + random.integers(gap, size=(rows, ELSEWHERE), dtype="i4")])
    values = 1 + random.random(columns.shape, dtype="f4")
    bad = random.random(rows) < 0.05
    values[bad] *= 10
    pointers = np.arange(rows + 1) * columns.shape[1]
    return (
        scipy_sparse.csr_matrix((values.ravel(), columns.ravel(), pointers), (rows, COLUMNS)),
        bad,
    )


def sparse(bench: Bench) -> None:
    rows = 20_000 if bench.quick else 1_000_000
    matrix, bad = planted(rows)
    topics = np.zeros((TOPICS, COLUMNS))
    topics[:, : TOPICS * TOPIC_COLUMNS] = np.kron(np.eye(TOPICS), np.ones(TOPIC_COLUMNS))
    python = Peers(bench.threads).sklearn
    bench.report.section("Sparse")
    bench.report.note(
        f"{rows:,} x {COLUMNS:,} float32, 0.1% non-zeros, with --memory 1g. Peer: {python}."
    )
    path, table = bench.scratch / "data.npz", []
    for name, compressed in ("compressed", True), ("plain", False):
        scipy_sparse.save_npz(path, matrix, compressed)
        os.sync()
        ours, peer = in_turn(
            bench,
            fit(bench, path, "--memory", "1g"),
            [python.python, "-c", PEER, str(path)],
            environment=python.environment(bench.threads),
        )
        require_flagged(bench, path, bad)
        components = np.load(result_folder(bench) / "components.npy").astype(np.float64)
        degrees = largest_angle((topics[1:] - topics[0]).T, components.T)
        if degrees > MOST_DEGREES and not bench.quick:
            raise BenchmarkError(f"the fit of {path.name} is {degrees:.2g} degrees off the topics.")
        table.append(
            [name, ours.seconds, peer.seconds, degrees, ours.peak_megabytes, peer.peak_megabytes]
        )
        bench.report.target(
            f"sparse, {name}: TruncatedSVD / fit", peer.seconds / ours.seconds, "≥", 1
        )
        bench.report.target(f"sparse, {name}: peak MB", ours.peak_megabytes, "≤", 1024)
    path.unlink()
    header = [".npz", "fit, s", "TruncatedSVD, s", "Angle °", "Peak MB", "Peer's peak MB"]
    bench.report.table(header, table)
