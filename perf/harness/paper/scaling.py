"""Time against the number of rows."""

import statistics

import numpy as np

from harness import BenchmarkError, accuracy
from harness.data import BAD_SHARE, Matrix, Shape
from harness.paper import methods, metrics, plots
from harness.paper.case import Answer
from harness.paper.methods import Method
from harness.paper.study import Study

ROW_COUNTS = (1000, 3000, 10_000, 30_000, 100_000, 200_000, 500_000, 1_000_000)
SLOPE_FROM = ROW_COUNTS.index(100_000)


def time_against_rows(study: Study) -> None:
    _, columns, rank = study.shape
    counts = [rows // 100 + 200 for rows in ROW_COUNTS] if study.quick else ROW_COUNTS
    runs = study.seeds(9)
    study.report.section("Time against m")
    study.report.note(
        f"{columns} float64 columns of rank {rank}, α = {BAD_SHARE}, from a cached .npy file."
        f" Medians of {len(runs)} fits. The sizes take turns."
    )
    matrices = study.store.fetch(*(Shape(rows, columns, rank, "f64") for rows in counts))
    seconds, pilots = {}, {}
    for method in methods.OURS:
        for _ in study.seeds(10):
            fit(study, method, matrices[SLOPE_FROM])
        answers = [[fit(study, method, matrix) for matrix in matrices] for _ in runs]
        by_size = list(zip(*answers, strict=True))
        seconds[method.name] = [statistics.median(a.seconds for a in size) for size in by_size]
        pilots[f"{method.name}, pilot alone"] = [
            statistics.median(a.facts["pilot_seconds"] for a in size) for size in by_size
        ]
    study.store.release()
    series = {**seconds, **pilots}
    study.report.table(
        ["m", *(f"{name}, ms" for name in series)],
        [[f"{m:,}", *(1000 * s[i] for s in series.values())] for i, m in enumerate(counts)],
    )
    for name, times in seconds.items():
        slope = float(np.polyfit(np.log(counts[SLOPE_FROM:]), np.log(times[SLOPE_FROM:]), 1)[0])
        study.report.target(f"Log-log slope from 10⁵ rows, {name}", slope, "≥", 0.9)
        study.report.target(f"Log-log slope from 10⁵ rows, {name}", slope, "≤", 1.1)
    with plots.panels(study, "scaling", 1, 1, (5.2, 3.6)) as ((axes,),):
        for name, times in seconds.items():
            axes.loglog(counts, times, "o-", label=name)
        linear = seconds["norm"][-1] * np.array(counts) / counts[-1]
        axes.loglog(counts, linear, ":", color="grey", label="slope 1")
        axes.set(xlabel="Rows", ylabel="Seconds")
        axes.legend()


def fit(study: Study, method: Method, matrix: Matrix) -> Answer:
    shape = matrix.shape
    request = {"input": matrix.path, "rank": shape.rank, **method.settings}
    answer = Answer.unpack(*study.servers["engine"].ask(request), (shape.rows, shape.columns))
    recall = metrics.detection(np.load(matrix.labels) != 0, answer.flags)[1]
    angle = accuracy.largest_angle(np.load(matrix.basis).T, answer.components.T)
    if recall < accuracy.LEAST_RECALL or angle > accuracy.angle_limit(shape.rows):
        raise BenchmarkError(f"{method.name} is wrong on {shape}: recall {recall}, angle {angle}°.")
    return answer
