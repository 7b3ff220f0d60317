"""The labelled outlier sets of the ODDS library."""

import csv
from dataclasses import replace

import numpy as np

from harness.paper import methods, metrics
from harness.paper.case import Case
from harness.paper.study import Study

SCALED = methods.SUBSPACE.variant(scale=True)
OURS = (methods.NORM, methods.NORM.variant(center=True, scale=True), methods.SUBSPACE, SCALED)
PUBLISHED = ("IForest", "MCD", "PCA")
# Coherence Pursuit with p = 1 takes time quadratic in the rows, and ROBPCA is slow too.
MOST_ROWS = 10_000


def detection(study: Study) -> None:
    report = study.report
    report.section("ODDS")
    if not (index := study.data_file("odds/published_auroc.csv")):
        return
    with index.open() as file:
        published = {row["Data"]: row for row in csv.DictReader(file)}
    names = list(published)[: 2 if study.quick else None]
    report.note(
        "AUROC of the scores. rowsieve chooses its own rank. The baselines get standardised"
        " columns, and the rank that `subspace --scale` chose, up to a third of the columns."
        f" Larger sets are cut to {MOST_ROWS:,} random rows. PyOD's figures are from held-out rows,"
        " so they compare only roughly."
    )
    areas: dict[str, list[object]] = {}
    flags: dict[str, list[object]] = {}
    for name in names:
        case = load(study, name)
        answers = {method.name: study.fit(method, case) for method in OURS}
        for method, answer in answers.items():
            areas.setdefault(method, []).append(metrics.auroc(case, answer))
            pair = "{:.2f} / {:.2f}".format(*metrics.detection(case.bad, answer.flags))
            flags.setdefault(method, []).append(pair)
        rank = len(answers[SCALED.name].components)
        scaled = standardised(case, min(rank, case.rows.shape[1] // 3))
        for baseline in study.baselines:
            area = metrics.auroc(scaled, study.tuned(baseline, scaled)[1])
            areas.setdefault(baseline.name, []).append(area)
        for column in PUBLISHED:
            areas.setdefault(f"PyOD's {column}", []).append(float(published[name][column]))
    report.table(
        ["AUROC", *names, "Mean"],
        [[method, *row, float(np.mean(row))] for method, row in areas.items()],
    )
    report.table(["Precision / recall", *names], [[method, *row] for method, row in flags.items()])


def load(study: Study, name: str) -> Case:
    rows, labels = (np.load(str(study.data_file(f"odds/{name}.{part}.npy"))) for part in "Xy")
    chosen = np.random.default_rng(0).permutation(len(rows)) < MOST_ROWS
    rows = rows[chosen].astype(np.float64)
    return Case(rows, rows, labels.ravel()[chosen] != 0, rank=0)


def standardised(case: Case, rank: int) -> Case:
    rows = case.rows[:, case.rows.std(axis=0) > 0]
    rows = (rows - rows.mean(axis=0)) / rows.std(axis=0)
    return replace(case, rows=rows, truth=rows, rank=rank)
