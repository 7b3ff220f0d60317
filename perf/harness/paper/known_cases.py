"""Each baseline on a case that it is known to solve. A failure ends the run."""

import numpy as np

from harness import BenchmarkError
from harness.paper import methods, metrics
from harness.paper.case import Case
from harness.paper.methods import Method
from harness.paper.study import Study
from harness.server import Array

COLUMNS, RANK = 100, 5


def check(study: Study) -> None:
    study.report.section("Baselines on cases that they are known to solve")
    random = np.random.default_rng(0)
    basis = np.linalg.qr(random.normal(size=(COLUMNS, RANK)))[0].T

    def case(good_count: int, outliers: Array, noise: float = 0) -> Case:
        truth = unit(random.normal(size=(good_count + len(outliers), RANK))) @ basis
        rows = np.vstack([truth[:good_count], outliers])
        rows += noise * random.normal(size=rows.shape)
        return Case(rows, truth, np.arange(len(rows)) >= good_count, RANK, basis)

    def scattered(count: int) -> Array:
        return unit(random.normal(size=(count, COLUMNS)))

    group = case(270, np.repeat(3 * scattered(1), 30, axis=0), noise=0.01)
    trials = [
        (methods.PCA, "Exactly low-rank rows", case(300, scattered(0)), 1e-4),
        (methods.PCA, "The same, with more columns than rows", case(30, scattered(0)), 1e-4),
        (
            methods.OUTLIER_PURSUIT.using(weight=4, tolerance=1e-6),
            "No noise, and 10% random rows of the same norm",
            case(360, scattered(40)),
            1e-4,
        ),
        *(
            (
                methods.COHERENCE_PURSUIT.using(power=power, keep=0.5),
                f"No noise, and 80% random rows of the same norm; p = {power}",
                case(100, scattered(400)),
                1e-4,
            )
            for power in (1, 2)
        ),
        (methods.ROBPCA.using(subset=0.75), "10% of the rows in one far group", group, 3),
        (methods.MCD.using(dimensions=10), "10% of the rows in one far group", group, 3),
        (
            methods.ISOLATION_FOREST.using(subsample=256),
            "5% large random rows",
            case(285, 10 * scattered(15), noise=0.01),
            3,
        ),
    ]
    installed = {baseline.name for baseline in study.baselines}
    study.report.table(
        ["Baseline", "Case", "Recall", "Model angle °", "PCA's angle °"],
        [solve(study, *trial) for trial in trials if trial[0].name in installed],
    )


def solve(study: Study, method: Method, about: str, case: Case, limit: float) -> list[object]:
    answer = study.fit(method, case)
    score, plain = metrics.judge(case, answer), study.scores(methods.PCA, [case])[0]
    solved = score.recall == 1 and score.model_angle <= limit
    if method.name == methods.OUTLIER_PURSUIT.name:
        # The theorem says more than that the bad rows rank last: C is zero in every other row.
        solved &= answer.scores[~case.bad].max() < 1e-3 * answer.scores[case.bad].min()
    if not solved:
        raise BenchmarkError(f"{method.name} fails a case that it should solve ({about}): {score}")
    return [method.name, about, score.recall, score.model_angle, plain.model_angle]


def unit(rows: Array) -> Array:
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)
