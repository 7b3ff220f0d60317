"""How good an answer is, and its figures over seeds."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sklearn.metrics import roc_auc_score

from harness.accuracy import largest_angle
from harness.paper.case import Answer, Case
from harness.server import Array

LEGEND = (
    "Error and angle are the paper's. They compare the good rows with their reconstruction, in"
    " which a flagged row is zero; the angle is the largest between the two column spaces. Model"
    " error projects every good row, and model angle is the largest between the components and the"
    " true ones, so these two judge the model alone. Cells give the mean and standard deviation"
    " over seeds. Precision is 1 if no row is flagged."
)
HEADINGS = {
    "precision": "Precision",
    "recall": "Recall",
    "false_flags": "Good rows flagged, %",
    "error": "Error",
    "angle": "Angle °",
    "model_error": "Model error",
    "model_angle": "Model angle °",
    "milliseconds": "ms",
}
STANDARD = ("precision", "recall", "error", "angle", "model_error", "model_angle", "milliseconds")
OF_MODEL = ("precision", "recall", "model_error", "model_angle", "milliseconds")


@dataclass(frozen=True)
class Score:
    precision: float
    recall: float
    false_flags: float
    error: float
    angle: float
    model_error: float
    model_angle: float
    milliseconds: float


def judge(case: Case, answer: Answer) -> Score:
    good = ~case.bad
    truth, projected = case.truth[good], answer.project(case.rows[good])
    kept = projected * ~answer.flags[good, None]
    size = np.linalg.norm(truth)
    reference = case.reference(centred=bool(answer.mean.any()))
    precision, recall = detection(case.bad, answer.flags)
    # The kept rows lie in this span, so their column space is that of a thin matrix.
    span = np.linalg.qr(np.vstack([answer.components, answer.mean]).T)[0]
    columns = np.linalg.svd(kept @ span, full_matrices=False)[0][:, : case.rank]
    return Score(
        precision,
        recall,
        100 * float(answer.flags[good].mean()),
        float(np.linalg.norm(truth - kept) / size),
        largest_angle(truth @ reference.T, columns),
        float(np.linalg.norm(truth - projected) / size),
        largest_angle(reference.T, answer.components.T),
        1000 * answer.seconds,
    )


def detection(bad: Array, flags: Array) -> tuple[float, float]:
    """Precision and recall."""
    caught = int((bad & flags).sum())
    return (
        caught / int(flags.sum()) if flags.any() else 1.0,
        caught / int(bad.sum()) if bad.any() else 1.0,
    )


def auroc(case: Case, answer: Answer) -> float:
    return float(roc_auc_score(case.bad, answer.scores))


def values(scores: Sequence[Score], name: str) -> list[float]:
    return [getattr(score, name) for score in scores]


def median(scores: Sequence[Score], name: str) -> float:
    return statistics.median(values(scores, name))


def mean(scores: Sequence[Score], name: str) -> float:
    return statistics.fmean(values(scores, name))


def spread(figures: Sequence[float]) -> str:
    """The mean to three digits, and the deviation to as many places if it reaches them."""
    centre = statistics.fmean(figures)
    places = min(6, max(0, 2 - math.floor(math.log10(abs(centre))))) if centre else 0
    deviation = round(statistics.stdev(figures), places) if len(figures) > 1 else 0
    return f"{centre:,.{places}f}" + (f" ± {deviation:,.{places}f}" if deviation else "")


def headings(names: Sequence[str]) -> list[str]:
    return [HEADINGS[name] for name in names]


def cells(scores: Sequence[Score], names: Sequence[str]) -> list[str]:
    return [spread(values(scores, name)) for name in names]
