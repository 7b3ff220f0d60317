"""The report's tables and targets."""

from collections.abc import Collection, Iterable, Mapping

from harness.real import sets
from harness.real.detectors import OURS
from harness.real.faults import MAIN, TRIALS
from harness.real.outcomes import CLEAN, Results, mean
from harness.report import Report

# By detector, and then by data set. Every detector has the same sets.
Grid = Mapping[str, Mapping[str, Results]]

LEGEND = (
    "False is the share of good rows that are flagged. Where faults are rare, it is the higher of"
    " the shares in the clean and in the spoiled matrix, and else the mean over the faults."
    " Worst is the highest of any set and seed."
    " Recall is the mean over faults, and all sets count alike."
)


def write(report: Report, grid: Grid, names: Collection[str]) -> None:
    groups = {
        title: [name for name in members if name in names] for title, members in sets.GROUPS.items()
    }
    groups = {title: members for title, members in groups.items() if members}
    untouched(report, grid, groups)
    for key, trial in TRIALS.items():
        report.section(trial.title)
        report.table(
            ["Sets", "Method", "False %", "Worst %", "Recall", *trial.faults],
            [
                [f"{title} ({len(members)})", method, *overview([found[n] for n in members], key)]
                for title, members in groups.items()
                for method, found in grid.items()
            ],
        )
        report.table(
            ["False % / recall", *grid],
            [[name, *(pair(found[name], key) for found in grid.values())] for name in names],
        )
        if ours := grid.get(OURS.name):
            report.table(
                [f"Recall of {OURS.name}", *trial.faults],
                [
                    [name, *(fixed(ours[name].recall(key, [fault])) for fault in trial.faults)]
                    for name in names
                ],
            )
    if ours := grid.get(OURS.name):
        sensitivity(
            report, {title: [ours[n] for n in members] for title, members in groups.items()}
        )
        if all(name in ours for name in sets.DESIGN | sets.SET_ASIDE):
            targets(report, [ours[name] for name in sets.DESIGN | sets.SET_ASIDE])
    fits(report, grid)


def fixed(value: float | None, places: int = 2) -> str:
    return "–" if value is None else f"{value:.{places}f}"


def untouched(report: Report, grid: Grid, groups: Mapping[str, Collection[str]]) -> None:
    report.section("No fault")
    rows = []
    for title, members in groups.items():
        for method, found in grid.items():
            false = [100 * s for name in members for s in found[name].false_shares(CLEAN, False)]
            rows.append([title, method, fixed(mean(false)), fixed(max(false, default=None))])
    report.table(["Sets", "Method", "False %", "Worst %"], rows)


def false_percents(results: Iterable[Results], key: str) -> list[float]:
    with_clean = TRIALS[key].together
    return [100 * share for found in results for share in found.false_shares(key, with_clean)]


def recall(results: Iterable[Results], key: str, *faults: str) -> float | None:
    """For all of the trial's faults, if none is named."""
    return mean(found.recall(key, faults or TRIALS[key].faults) for found in results)


def overview(results: Collection[Results], key: str) -> list[str]:
    false = false_percents(results, key)
    return [
        fixed(mean(false)),
        fixed(max(false, default=None)),
        fixed(recall(results, key), 3),
        *(fixed(recall(results, key, fault)) for fault in TRIALS[key].faults),
    ]


def pair(found: Results, key: str) -> str:
    return f"{fixed(mean(false_percents([found], key)), 1)} / {fixed(recall([found], key))}"


def gaps(results: Iterable[Results], fault: str) -> list[float]:
    measured = (found.sensitivity_gap("rare", fault) for found in results)
    return [gap for gap in measured if gap is not None]


def sensitivity(report: Report, groups: Mapping[str, Collection[Results]]) -> None:
    report.section("Distance of `sensitivity` from the measured recall")
    report.note("In the fits with ten rare faults. Each is first averaged over the seeds.")
    rows = []
    for title, results in groups.items():
        by_fault = [gaps(results, fault) for fault in MAIN]
        rows.append([title, "mean", *(fixed(mean(found)) for found in by_fault)])
        rows.append([title, "worst", *(fixed(max(found, default=None)) for found in by_fault)])
    report.table(["Sets", "Over the sets", *MAIN], rows)


def targets(report: Report, results: Collection[Results]) -> None:
    rare, heavy = false_percents(results, "rare"), false_percents(results, "heavy")
    report.target("Rare faults: good rows flagged, %", mean(rare), "≤", 1)
    report.target("Rare faults: good rows flagged on the worst set, %", max(rare), "≤", 3)
    report.target("Rare faults: recall", recall(results, "rare"), "≥", 0.9)
    report.target("Rare faults: recall of zero rows", recall(results, "rare", "zero"), "≥", 1)
    report.target("Faults in 20%: good rows flagged, %", mean(heavy), "≤", 1)
    report.target("Faults in 20%: recall", recall(results, "heavy"), "≥", 0.92)
    means = [gap for fault in MAIN if (gap := mean(gaps(results, fault))) is not None]
    worst = max(means, default=None)
    report.target("Mean distance of `sensitivity`, for the worst fault", worst, "≤", 0.15)


def fits(report: Report, grid: Grid) -> None:
    report.section("Fits")
    rows = []
    for method, by_set in grid.items():
        outcomes = [(name, fit) for name, found in by_set.items() for fit in found.outcomes]
        failures = [f"{name}, {fit.trial}: {fit.failure}" for name, fit in outcomes if fit.failure]
        seeds = max(fit.seed for _, fit in outcomes)
        rows.append([method, seeds, len(outcomes), "; ".join(failures) or "none"])
    report.table(["Method", "Seeds", "Fits", "Failures"], rows)
    shapes = next(iter(grid.values())).items()
    report.note(", ".join(f"{name} {s.rows:,} × {s.columns:,}" for name, s in shapes) + ".")
