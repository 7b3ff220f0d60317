"""What each fit found, the figures that follow, and their files."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import fmean

from harness import BenchmarkError

CLEAN = "clean"


@dataclass(frozen=True)
class Outcome:
    trial: str  # Or CLEAN.
    seed: int
    false_share: float | None  # Of the good rows. None if the fit failed.
    recalls: dict[str, float]
    sensitivity: dict[str, float] | None = None
    failure: str | None = None


def mean(values: Iterable[float | None]) -> float | None:
    """Of those that were measured."""
    measured = [value for value in values if value is not None]
    return fmean(measured) if measured else None


@dataclass(frozen=True)
class Results:
    """Of one detector on one data set."""

    rows: int
    columns: int
    outcomes: Sequence[Outcome]

    def of(self, trial: str) -> list[Outcome]:
        return [fit for fit in self.outcomes if fit.trial == trial and fit.failure is None]

    def false_shares(self, trial: str, with_clean: bool) -> list[float]:
        """One for each seed. With the clean matrix, it is the higher of the two shares."""
        fits = self.of(trial)
        least = (mean(fit.false_share for fit in self.of(CLEAN)) or 0) if with_clean else 0
        return [
            max(least, mean(fit.false_share for fit in fits if fit.seed == seed) or 0)
            for seed in sorted({fit.seed for fit in fits})
        ]

    def recall(self, trial: str, faults: Iterable[str]) -> float | None:
        fits = self.of(trial)
        return mean(mean(fit.recalls.get(fault) for fit in fits) for fault in faults)

    def sensitivity_gap(self, trial: str, fault: str) -> float | None:
        """How far the fits' own estimate is from their recall."""
        said = mean(fit.sensitivity[fault] for fit in self.of(trial) if fit.sensitivity)
        measured = self.recall(trial, [fault])
        return None if said is None or measured is None else abs(said - measured)

    def save(self, file: Path) -> None:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(asdict(self), indent=1) + "\n")

    @staticmethod
    def load(file: Path) -> "Results":
        try:
            stored = json.loads(file.read_text())
            outcomes = [Outcome(**outcome) for outcome in stored["outcomes"]]
            return Results(stored["rows"], stored["columns"], outcomes)
        except (ValueError, KeyError, TypeError) as error:
            raise BenchmarkError(
                f"{file} holds no results of this suite ({error}). Delete it, and run that part."
            ) from error
