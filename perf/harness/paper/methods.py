"""The methods under test, and the settings among which each baseline is tuned."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from harness.server import ServerName


@dataclass(frozen=True)
class Method:
    name: str
    server: ServerName
    settings: Mapping[str, object]
    grid: Mapping[str, tuple[object, ...]] = field(default_factory=dict)

    def using(self, **settings: object) -> "Method":
        return replace(self, settings={**self.settings, **settings})

    def variant(self, **options: object) -> "Method":
        """Of the engine, named by its command-line options."""
        words = [
            f"--{key.replace('_', '-')}" + ("" if value is True else f" {value}")
            for key, value in options.items()
        ]
        return replace(self.using(**options), name=" ".join([self.name, *words]))

    def candidates(self) -> list["Method"]:
        choices = product(*self.grid.values())
        return [self.using(**dict(zip(self.grid, choice, strict=True))) for choice in choices]

    @property
    def tuning(self) -> str:
        return ", ".join(f"{key} {self.settings[key]}" for key in self.grid)


NORM = Method("norm", "engine", {"method": "norm"})
SUBSPACE = Method("subspace", "engine", {"method": "subspace"})
OURS = (NORM, SUBSPACE)

PCA = Method("PCA", "python", {"method": "pca"})
OUTLIER_PURSUIT = Method(
    "Outlier Pursuit",
    "python",
    {"method": "outlier-pursuit"},
    {"weight": (1, 4, 8, 16), "tolerance": (1e-2, 1e-4)},
)
COHERENCE_PURSUIT = Method(
    "Coherence Pursuit",
    "python",
    {"method": "coherence-pursuit"},
    {"power": (1, 2), "keep": (1, 0.5)},
)
ROBPCA = Method("ROBPCA", "r", {}, {"subset": (0.5, 0.75, 0.9)})
ISOLATION_FOREST = Method(
    "Isolation Forest", "python", {"method": "isolation-forest"}, {"subsample": (64, 256, 1024)}
)
MCD = Method("MCD", "python", {"method": "mcd"}, {"dimensions": (20, 50)})
BASELINES = (PCA, OUTLIER_PURSUIT, COHERENCE_PURSUIT, ROBPCA, ISOLATION_FOREST, MCD)

TUNING = (
    "Each robust baseline is told the number of bad rows, which rowsieve is not, and flags that"
    " many. ROBPCA gives its own model; the others get the exact PCA of the rows that they keep."
    " Settings are chosen by AUROC, then by model error, then by time: for synthetic data on a"
    " matrix of another seed, and for real data on the labels of the test itself. rowsieve runs"
    " with its defaults, but for the rank and the options named."
)
