"""What the parts of one run share: its options, data, peers, limits and report."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from harness import contenders
from harness.contenders import Contender, Peers
from harness.data import Matrix, Shape, Store
from harness.race import Standing, race
from harness.suite import Bench

MAIN = Shape(1_000_000, 1024)
QUICK_SHRINKAGE = 200


class Session(Bench):
    def __init__(self, options: Namespace, store: Store, scratch: Path) -> None:
        super().__init__(options, store, scratch)
        self.runs: int = options.runs
        self.with_peers: bool = not options.rowsieve_only
        self.peers = Peers(self.threads)

    def setup(self) -> list[list[str]]:
        rows = super().setup()
        if self.with_peers:
            rows += [
                ["NumPy peers", str(self.peers.numpy)],
                ["scikit-learn peers", str(self.peers.sklearn)],
                ["sgemm", f"{self.sgemm_gflops():.0f} GFLOP/s"],
                ["Memory reads", f"{self.memory_rate() / 1e9:.1f} GB/s"],
            ]
        return [
            *rows,
            ["Times", "Of whole processes, run in turn. Ratio is the time over the first row's"],
            ["Angle", "The largest to the true subspace"],
            ["Answer", "scikit-learn flags no rows, so it counts as wrong at any angle"],
        ]

    def matrices(self, title: str, *shapes: Shape) -> list[Matrix]:
        """Opens a section of the report, with these matrices in the page cache."""
        matrices = self.store.fetch(*map(self.sized, shapes))
        self.report.section(title)
        self.report.note(
            " ".join(
                f"{m.shape} ({m.shape.layout}, {m.shape.bytes / 1e9:.2f} GB,"
                f" {m.huge_share:.0%} cached in huge pages)."
                for m in matrices
            )
        )
        return matrices

    def sized(self, shape: Shape) -> Shape:
        if not self.quick or shape.rows <= MAIN.rows // QUICK_SHRINKAGE:
            return shape
        return replace(shape, rows=shape.rows // QUICK_SHRINKAGE)

    def rowsieve(self, matrix: Matrix, *options: str, name: str = "") -> Contender:
        return contenders.rowsieve(matrix, self.threads, *options, name=name)

    def race(self, entrants: Sequence[Contender]) -> list[Standing]:
        standings = race(entrants, self.runs, self.scratch / "result")
        self.report.race(standings)
        return standings

    def sgemm_gflops(self) -> float:
        order = 1024 if self.quick else 4096
        pythons = {self.peers.numpy, self.peers.sklearn}
        return max(float(p.probe(self.threads, "sgemm", order)["gflops"]) for p in pythons)

    def memory_rate(self) -> float:
        """Bytes a second."""
        probe = self.peers.numpy.probe(1, "memory", self.buffer_mebibytes, self.threads)
        return float(probe["bytes_per_second"])

    @property
    def buffer_mebibytes(self) -> int:
        """What each thread reads in a measurement of memory: far more than the caches hold."""
        return 16 if self.quick else 1024
