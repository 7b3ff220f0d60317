"""The kinds of fault, and the trials that plant them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from harness.server import Array

LEAST_ROWS = 3
FILLER = -9999
GOOD = ""


@dataclass(frozen=True)
class Spoiler:
    """Each fault changes the rows that it is given, in place."""

    clean: Array
    random: np.random.Generator

    @property
    def varying_columns(self) -> Array:
        return np.flatnonzero(np.ptp(self.clean, axis=0))

    def zero(self, rows: Array) -> None:
        rows.fill(0)

    def gain(self, rows: Array) -> None:
        rows *= 10

    def faint(self, rows: Array) -> None:
        rows /= 10

    def shift(self, rows: Array) -> None:
        rows[:] = np.roll(rows, 1, axis=1)

    def cut(self, rows: Array) -> None:
        rows[:, -max(1, rows.shape[1] // 4) :] = 0

    def filler(self, rows: Array) -> None:
        rows[range(len(rows)), self.random.choice(self.varying_columns, len(rows))] = FILLER

    def spike(self, rows: Array) -> None:
        columns = self.random.choice(self.varying_columns, len(rows))
        rows[range(len(rows)), columns] += 3 * np.ptp(self.clean[:, columns], axis=0)

    def noise(self, rows: Array) -> None:
        rows += self.random.normal(0, 2 * self.clean.std(axis=0), rows.shape)

    def mixed(self, rows: Array) -> None:
        donors = self.random.integers(len(self.clean), size=rows.shape)
        rows[:] = np.take_along_axis(self.clean, donors, axis=0)

    def stand_in(self, rows: Array) -> None:
        rows[:] = self.clean.mean(axis=0)

    def frozen(self, rows: Array) -> None:
        length = max(2, rows.shape[1] // 4)
        starts = self.random.integers(rows.shape[1] - length, size=len(rows), endpoint=True)
        for i, start in enumerate(starts):
            rows[i, start : start + length] = rows[i, start]

    def sign(self, rows: Array) -> None:
        rows *= -1

    def swap(self, rows: Array) -> None:
        columns = self.varying_columns
        for i in range(len(rows)):
            a, b = self.random.choice(columns, 2, replace=False)
            rows[i, a], rows[i, b] = rows[i, b], rows[i, a]

    def clip(self, rows: Array) -> None:
        rows.clip(max=np.quantile(rows, 0.7, axis=1, keepdims=True), out=rows)

    def unit(self, rows: Array) -> None:
        for i in np.flatnonzero(rows.any(axis=1)):
            rows[i, self.random.choice(np.flatnonzero(rows[i]))] *= 1000

    def byte_order(self, rows: Array) -> None:
        """NaN and infinity become finite, or they would give the row away."""
        misread = rows.astype("<f4").view(">f4")
        rows[:] = np.nan_to_num(misread, nan=float(np.finfo(np.float32).max))

    def reverse(self, rows: Array) -> None:
        rows[:] = np.fliplr(rows)

    def repeat(self, rows: Array) -> None:
        rows[:] = self.random.choice(self.clean)


Fault = Callable[[Spoiler, Array], None]

# Named as in the summary's `sensitivity`.
MAIN: dict[str, Fault] = {
    "zero": Spoiler.zero,
    "gain": Spoiler.gain,
    "faint": Spoiler.faint,
    "shift": Spoiler.shift,
    "cut": Spoiler.cut,
    "filler": Spoiler.filler,
    "spike": Spoiler.spike,
    "noise": Spoiler.noise,
    "mixed": Spoiler.mixed,
    "stand-in": Spoiler.stand_in,
}
# The gate was not designed on these.
FURTHER: dict[str, Fault] = {
    "frozen": Spoiler.frozen,
    "sign": Spoiler.sign,
    "swap": Spoiler.swap,
    "clip": Spoiler.clip,
    "unit": Spoiler.unit,
    "bytes": Spoiler.byte_order,
    "reverse": Spoiler.reverse,
    "repeat": Spoiler.repeat,
}


@dataclass(frozen=True)
class Trial:
    title: str
    faults: Mapping[str, Fault]
    share: float  # Of the rows, for each fault.
    together: bool  # Whether one matrix holds all faults, or each has its own.

    def matrices(self, clean: Array, seed: int) -> Iterator[tuple[Array, Array]]:
        """Spoiled copies, each with the name of every row's fault, or GOOD."""
        spoiler = Spoiler(clean, np.random.default_rng(seed))
        count = max(LEAST_ROWS, round(self.share * len(clean)))
        for names in [list(self.faults)] if self.together else [[name] for name in self.faults]:
            labels = np.array([*names, GOOD]).repeat(
                [count] * len(names) + [len(clean) - count * len(names)]
            )
            spoiler.random.shuffle(labels)
            rows = clean.copy()
            for name in names:
                victims = rows[labels == name]
                self.faults[name](spoiler, victims)
                rows[labels == name] = victims
            yield rows, labels


TRIALS = {
    "rare": Trial("Ten faults, each in 0.5% of the rows", MAIN, 0.005, together=True),
    "heavy": Trial(
        "One of five faults in 20% of the rows",
        {name: MAIN[name] for name in ("zero", "gain", "shift", "filler", "noise")},
        0.2,
        together=False,
    ),
    "further": Trial("Eight further faults, each in 0.5%", FURTHER, 0.005, together=True),
}
