"""The Intel Lab's sensor readings, which come without labels."""

import shutil
from dataclasses import replace

import numpy as np

from harness import fitting, process
from harness.paper import methods, metrics
from harness.paper.case import Answer, Case
from harness.paper.study import Study, over
from harness.server import Array

RANK = 3
OURS = (
    methods.NORM,
    methods.NORM.variant(two_sided=True),
    methods.NORM.variant(center=True),
    methods.SUBSPACE,
)


def sensors(study: Study) -> None:
    report = study.report
    report.section("Intel Lab")
    if not (case := readings(study, "q8calibVolt.dat")):
        return
    report.note(
        f"Voltage, k = {RANK}. The labels are made by rule: a row is bad if it holds an exact 0,"
        f" as {case.bad.mean():.1%} of {len(case.rows):,} rows do. Seeds are the engine's."
    )
    seeded = [replace(case, seed=seed) for seed in study.seeds(3)]
    found = study.compare(OURS, case, seeded, metrics.OF_MODEL)
    ours = found["subspace"]
    gain = 1 - metrics.median(ours, "model_error") / metrics.median(found["PCA"], "model_error")
    report.target("Intel voltage: precision", metrics.median(ours, "precision"), "≥", 0.92)
    report.target("Intel voltage: recall", metrics.median(ours, "recall"), "≥", 0.88)
    report.target("Intel voltage: error on good rows, share below PCA's", gain, "≥", 0.4)

    cases = [with_faults(case.rows[~case.bad], seed) for seed in study.seeds(3)]
    report.note(
        f"Voltage, the {len(cases[0].rows):,} rows without a 0, with faults injected into 10%;"
        f" {over(cases)}. In equal shares: one mote is off by 0.5 V, a quarter of the motes"
        " are 0.2 V high, or a quarter of the motes read as at another time."
    )
    study.compare(OURS, cases[0], cases, metrics.OF_MODEL)
    untouched = study.fit(methods.SUBSPACE, replace(cases[0], rows=cases[0].truth))
    report.note(
        f"With no fault injected, subspace flags {untouched.flags.mean():.1%} of these rows."
    )

    if light := readings(study, "q8calibLight.dat"):
        past_breakdown(study, light)


def readings(study: Study, name: str) -> Case | None:
    if not (file := study.data_file(f"intel-lab/{name}")):
        return None
    rows = np.loadtxt(file)[:: 10 if study.quick else 1]
    return Case(rows, rows, (rows == 0).any(axis=1), RANK)


def with_faults(truth: Array, seed: int) -> Case:
    random, rows = np.random.default_rng(seed), truth.copy()
    bad = random.permutation(len(rows)) < len(rows) // 10
    for i, row in enumerate(np.flatnonzero(bad)):
        motes = random.permutation(rows.shape[1])[: rows.shape[1] // 4]
        if i % 3 == 0:
            rows[row, motes[0]] += random.choice((-0.5, 0.5))
        elif i % 3 == 1:
            rows[row, motes] += 0.2
        else:
            rows[row, motes] = truth[random.integers(len(truth)), motes]
    return Case(rows, truth, bad, RANK, seed=seed)


def past_breakdown(study: Study, case: Case) -> None:
    result = study.scratch / "result"
    process.run(fitting.command(study.file(case), RANK, study.threads, "-o", str(result)))
    flags = Answer.of_folder(result, 0).flags
    precision, recall = metrics.detection(case.bad, flags)
    warnings = fitting.summary(result)["warnings"]
    shutil.rmtree(result)
    study.report.note(
        f"Light: {case.bad.mean():.1%} of the rows hold a 0, which is past the breakdown point."
        f" `rowsieve fit -k {RANK}` flags {flags.mean():.1%}, with precision {precision:.2f} and"
        f" recall {recall:.2f}. Its warnings:"
    )
    study.report.note("\n>\n".join(f"> {warning}" for warning in warnings) or "None.")
