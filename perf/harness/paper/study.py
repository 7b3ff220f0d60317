"""What the experiments share: the servers, the cases and the output folder."""

from argparse import Namespace
from collections.abc import Iterable, Sequence, Sized
from itertools import product
from pathlib import Path

import numpy as np

from harness import BenchmarkError
from harness.data import Store
from harness.paper import methods, metrics
from harness.paper.case import Answer, Case
from harness.paper.methods import Method
from harness.paper.metrics import Score
from harness.server import Servers, has_robpca
from harness.suite import Bench

TUNING_SEED = 1000
# Fits of each of our methods before any is timed, since the JIT compiler needs many. Tuning warms
# the baselines.
WARM_UP_FITS = 300


def over(seeds: Sized) -> str:
    return "1 seed" if len(seeds) == 1 else f"{len(seeds)} seeds"


class Study(Bench):
    def __init__(self, options: Namespace, store: Store, scratch: Path) -> None:
        super().__init__(options, store, scratch)
        self.output: Path = options.output
        self.shape = (200, 60, 4) if self.quick else (1000, 500, 10)
        self.baselines = [m for m in methods.BASELINES if m.server != "r" or has_robpca()]
        self.servers = Servers(self.threads, scratch)
        self.saved: Case | None = None
        self.is_warm = False

    def setup(self) -> list[list[str]]:
        return [
            *super().setup(),
            ["Baselines", str(self.servers.python)],
            ["ROBPCA", "rrcov" if has_robpca() else "Skipped: install R and its package rrcov"],
            ["Synthetic", "{:,} × {} float64 of rank {}, unless stated".format(*self.shape)],
            ["Times", "Inside a warm process, unless stated"],
            ["Metrics", metrics.LEGEND],
            ["Tuning", methods.TUNING],
        ]

    def close(self) -> None:
        self.servers.close()

    def seeds(self, count: int) -> range:
        return range(1 if self.quick else count)

    def data_file(self, name: str) -> Path | None:
        """A file of the data sets. If none were given, the report says that it is skipped."""
        if self.options.data is None:
            self.report.note(f"Skipped: pass --data with a folder that holds {name}.")
            return None
        path: Path = self.options.data / name
        if not path.is_file():
            raise BenchmarkError(
                f"{path}: no such file. docs/evaluation.md lists what --data must hold."
            )
        return path

    def synthetic(
        self,
        seed: int,
        alpha: float = 0.2,
        scale: float = 10,
        kind: str = "gross",
        shape: tuple[int, int, int] | None = None,
    ) -> Case:
        """From the engine's generator; the paper's table by default."""
        m, n, k = shape or self.shape
        sizes = {"rows": m, "columns": n, "rank": k}
        recipe = {"alpha": alpha, "scale": scale, "kind": kind, "seed": seed}
        values = self.servers["engine"].ask({**sizes, **recipe})[1]
        basis, truth, rows = np.split(values[m:].reshape(-1, n), [k, k + m])
        return Case(rows, truth, values[:m] != 0, k, basis, seed)

    def file(self, case: Case) -> Path:
        path = self.scratch / "case.npy"
        if case is not self.saved:
            path.unlink(missing_ok=True)  # A server may still have the last one mapped.
            np.save(path, np.ascontiguousarray(case.rows, "<f8"))
            self.saved = case
        return path

    def request(self, method: Method, case: Case) -> dict[str, object]:
        """A rank of 0 lets the engine choose."""
        request: dict[str, object] = {"input": self.file(case)}
        if case.rank:
            request["rank"] = case.rank
        if method.server == "engine":
            request["seed"] = case.seed
        else:
            request |= zip(("rows", "columns"), case.rows.shape, strict=True)
            request |= {"bad": case.bad.sum(), "center": case.basis is None}
        return {**request, **method.settings}

    def fit(self, method: Method, case: Case) -> Answer:
        if method.server == "engine" and not self.is_warm:
            self.warm_up()
        reply, values = self.servers[method.server].ask(self.request(method, case))
        return Answer.unpack(reply, values, case.rows.shape)

    def scores(self, method: Method, cases: Iterable[Case]) -> list[Score]:
        return [metrics.judge(case, self.fit(method, case)) for case in cases]

    def warm_up(self) -> None:
        self.is_warm = True
        case = self.synthetic(TUNING_SEED)
        for _, method in product(self.seeds(WARM_UP_FITS), methods.OURS):
            self.fit(method, case)

    def tuned(self, method: Method, case: Case) -> tuple[Method, Answer]:
        """The best of the method's settings on this case, and its answer."""
        candidates = method.candidates()[-2 if self.quick else 0 :]
        trials = [(candidate, self.fit(candidate, case)) for candidate in candidates]
        areas = [metrics.auroc(case, answer) for _, answer in trials]
        trials = [t for t, area in zip(trials, areas, strict=True) if area >= max(areas) - 0.001]
        errors = [metrics.judge(case, answer).model_error for _, answer in trials]
        trials = [t for t, error in zip(trials, errors, strict=True) if error <= 1.01 * min(errors)]
        return min(trials, key=lambda trial: trial[1].seconds)

    def compare(
        self, ours: Sequence[Method], tuning: Case, cases: Sequence[Case], names: Sequence[str]
    ) -> dict[str, list[Score]]:
        """Runs these and the tuned baselines, and reports the named figures as a table."""
        found, rows = {}, []
        for method in (*ours, *(self.tuned(baseline, tuning)[0] for baseline in self.baselines)):
            scores = found[method.name] = self.scores(method, cases)
            rows.append([method.name, *metrics.cells(scores, names), method.tuning])
        self.report.table(["Method", *metrics.headings(names), "Tuned to"], rows)
        return found
