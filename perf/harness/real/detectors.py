"""The detectors, each at its defaults, and the fits that score one on one data set."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness.real.faults import GOOD, TRIALS
from harness.real.outcomes import CLEAN, Outcome
from harness.server import Array, ServerName, Servers

# Isolation Forest computes in float32, which a misread byte order overflows.
MOST_DEVIATIONS = 1e6
SETTINGS = (
    "rowsieve gets the float32 rows and no option. The baselines get columns standardised by the"
    f" clean rows' mean and deviation, and limited to ±{MOST_DEVIATIONS:,.0f}. Isolation Forest and"
    " LOF are scikit-learn's. ROBPCA is rrcov's PcaHubert, which takes the rank that explains 80%"
    " of the variance, up to 10. A fit that ends in an error is listed, and left out of the means."
)


@dataclass(frozen=True)
class Detector:
    key: str
    name: str
    server: ServerName

    def prepared(self, rows: Array, clean: Array) -> Array:
        """The faults must not set a baseline's scale: one filler would hide its whole column."""
        stored = rows.astype("<f4", order="C")
        if self.server == "engine":
            return stored
        deviations = np.where(np.ptp(clean, axis=0) > 0, clean.std(axis=0), 1)
        standard = (stored - clean.mean(axis=0)) / deviations
        return np.ascontiguousarray(standard.clip(-MOST_DEVIATIONS, MOST_DEVIATIONS), "<f8")

    def request(self, file: Path, rows: Array) -> dict[str, object]:
        if self.server == "engine":
            return {"input": file}
        return {"input": file, "method": self.key, "rows": len(rows), "columns": rows.shape[1]}


OURS = Detector("rowsieve", "rowsieve", "engine")
ALL = (
    OURS,
    Detector("isolation-forest", "Isolation Forest", "python"),
    Detector("lof", "LOF", "python"),
    Detector("robpca", "ROBPCA", "r"),
)


def score(
    detector: Detector, servers: Servers, clean: Array, seeds: Iterable[int]
) -> list[Outcome]:
    """Fits the clean rows, and then every matrix of every trial for each seed."""

    def fit(trial: str, seed: int, rows: Array, labels: Array) -> Outcome:
        file = servers.scratch / "rows.npy"
        file.unlink(missing_ok=True)  # The server may still have the last one mapped.
        np.save(file, detector.prepared(rows, clean))
        reply, values = servers[detector.server].ask(detector.request(file, rows))
        if "failure" in reply:
            return Outcome(trial, seed, None, {}, failure=reply["failure"])
        flags = values[: len(rows)] != 0
        shares = {str(name): float(flags[labels == name].mean()) for name in np.unique(labels)}
        return Outcome(trial, seed, shares.pop(GOOD), shares, reply.get("sensitivity"))

    outcomes = [fit(CLEAN, 0, clean, np.full(len(clean), GOOD))]
    for seed in seeds:
        for name, trial in TRIALS.items():
            outcomes += [fit(name, seed, *matrix) for matrix in trial.matrices(clean, seed)]
    return outcomes
