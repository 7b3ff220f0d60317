"""Synthetic comparisons: the paper's table, the kinds of corruption, and a race with ROBPCA."""

import shutil
import statistics

import numpy as np

from harness import fitting, process
from harness.paper import methods, metrics, plots
from harness.paper.case import Answer
from harness.paper.study import TUNING_SEED, Study, over
from harness.server import ROBPCA_COMMAND, fields, has_robpca

KINDS = ("gross", "direction", "gain", "block", "cluster", "group")
PAPER_FIGURES = (
    ("error", "≤", 0.006),
    ("angle", "≤", 3.2),
    ("precision", "≥", 1),
    ("recall", "≥", 1),
)


def table(study: Study) -> None:
    report, seeds = study.report, study.seeds(20)
    report.section("The paper's table")
    report.note(f"α = 0.2, outlier scale 10, {over(seeds)}.")
    tuning = study.synthetic(TUNING_SEED)
    cases = [study.synthetic(seed) for seed in seeds]
    found = study.compare(methods.OURS, tuning, cases, metrics.STANDARD)
    report.table(
        ["Medians", *metrics.headings(metrics.STANDARD)],
        [[name, *(metrics.median(s, m) for m in metrics.STANDARD)] for name, s in found.items()],
    )
    robust = [baseline.name for baseline in study.baselines if baseline != methods.PCA]
    fastest = min(metrics.median(found[name], "milliseconds") for name in robust)
    for method in methods.OURS:
        scores = found[method.name]
        for figure, relation, bound in PAPER_FIGURES:
            value = metrics.median(scores, figure)
            report.target(f"Table, {method.name}: median {figure}", value, relation, bound)
        ratio = metrics.median(scores, "milliseconds") / fastest
        report.target(f"Table, {method.name}: time over the fastest robust baseline", ratio, "<", 1)


def kinds(study: Study) -> None:
    seeds, found = study.seeds(3), {}
    study.report.section("Kinds of corruption")
    for kind in KINDS:
        study.report.note(f"`--kind {kind}`, α = 0.2, {over(seeds)}.")
        cases = [study.synthetic(seed, kind=kind) for seed in seeds]
        tuning = study.synthetic(TUNING_SEED, kind=kind)
        found[kind] = study.compare(methods.OURS, tuning, cases, metrics.OF_MODEL)
    names = list(found[KINDS[0]])
    study.report.table(
        ["Mean recall / model angle °", *KINDS],
        [[name, *(recall_and_angle(found[kind][name]) for kind in KINDS)] for name in names],
    )
    with plots.panels(study, "kinds", 1, 1, (8.4, 3.4)) as ((axes,),):
        for i, name in enumerate(names):
            angles = [metrics.mean(found[kind][name], "model_angle") for kind in KINDS]
            axes.bar(np.arange(len(KINDS)) + 0.1 * (i - len(names) / 2), angles, 0.1, label=name)
        axes.set(yscale="log", ylabel="Model angle °", xticks=range(len(KINDS)), xticklabels=KINDS)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def recall_and_angle(scores: list[metrics.Score]) -> str:
    return f"{metrics.mean(scores, 'recall'):.2f} / {metrics.mean(scores, 'model_angle'):.2g}"


def robpca(study: Study) -> None:
    report, shape = study.report, (500, 30, 4) if study.quick else (20_000, 256, 10)
    report.section("Against ROBPCA, as whole processes")
    if not has_robpca():
        report.note("Skipped: install R and its package rrcov.")
        report.target("ROBPCA's time over ours", None, "≥", 5)
        return
    seeds = study.seeds(3)
    report.note("{:,} × {} of rank {}".format(*shape) + f", α = 0.2, scale 10, {over(seeds)}.")
    peer = methods.ROBPCA.using(subset=0.75, output=study.scratch / "answer.f64")
    result, ours, theirs = study.scratch / "result", [], []
    for seed in seeds:
        case = study.synthetic(seed, shape=shape)
        command = fitting.command(study.file(case), case.rank, study.threads, "-o", str(result))
        seconds = process.run(command).seconds
        ours.append(metrics.judge(case, Answer.of_folder(result, seconds)))
        shutil.rmtree(result)
        request = fields(study.request(peer, case))
        reply = {
            "seconds": process.run([*ROBPCA_COMMAND, *request], study.servers.environment).seconds
        }
        values = np.fromfile(study.scratch / "answer.f64", "<f8")
        theirs.append(metrics.judge(case, Answer.unpack(reply, values, case.rows.shape)))
    names = metrics.OF_MODEL
    report.table(
        ["Method", *metrics.headings(names)],
        [["subspace", *metrics.cells(ours, names)], ["ROBPCA", *metrics.cells(theirs, names)]],
    )

    def ratio(name: str) -> float:
        pairs = zip(metrics.values(theirs, name), metrics.values(ours, name), strict=True)
        return statistics.median(a / b for a, b in pairs)

    report.target("ROBPCA's time over ours", ratio("milliseconds"), "≥", 5)
    for name in ("model_error", "model_angle"):
        report.target(f"ROBPCA's {name.replace('_', ' ')} over ours", ratio(name), "≥", 1)
    for name in ("precision", "recall"):
        report.target(f"ROBPCA's {name} over ours", ratio(name), "≤", 1)
