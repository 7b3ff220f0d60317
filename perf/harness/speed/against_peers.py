"""The parts that race rowsieve against its peers, as whole processes."""

import statistics
from dataclasses import replace

from harness import ROWSIEVE, process
from harness.contenders import MOST_COVARIANCE_COLUMNS
from harness.data import Shape
from harness.speed.session import MAIN, Session

LARGE = Shape(4_000_000, 1024)
PAPER = Shape(1000, 500)
SHAPES = {
    "narrow": Shape(30_000_000, 32),
    "tall": Shape(10_000_000, 100),
    "wide": Shape(50_000, 20_000),
    "rank100": replace(MAIN, rank=100),
    "float64": Shape(500_000, 1024, dtype="f64"),
}


def main(session: Session) -> None:
    (matrix,) = session.matrices("Against every peer", MAIN)
    ours = [session.rowsieve(matrix), session.rowsieve(matrix, "--method", "norm")]
    if not session.with_peers:
        session.race(ours)
        return
    peers, target = session.peers, session.report.target
    default, norm, blocked, covariance, randomized, _ = session.race(
        [
            *ours,
            peers.blocked(matrix),
            replace(peers.covariance(matrix), most_runs=3),
            peers.randomized_svd(matrix, most_runs=2),
            peers.incremental_pca(matrix),
        ]
    )
    target("main: randomized_svd / default fit", randomized.median / default.median, "≥", 6)
    target("main: filter + covariance / default fit", covariance.median / default.median, "≥", 2)
    target("main: hand-blocked NumPy / --method norm", blocked.median / norm.median, "≥", 1)


def large(session: Session) -> None:
    (matrix,) = session.matrices("Four times the rows", LARGE)
    ours = session.rowsieve(matrix, "--method", "norm")
    if not session.with_peers:
        session.race([ours])
        return
    norm, blocked = session.race([ours, session.peers.blocked(matrix)])
    claim = "large: hand-blocked NumPy / --method norm"
    session.report.target(claim, blocked.median / norm.median, "≥", 1.5)


def shapes(session: Session) -> None:
    for name in session.options.shape or SHAPES:
        other_shape(session, name)


def other_shape(session: Session, name: str) -> None:
    (matrix,) = session.matrices(f"Other shapes: {name}", SHAPES[name])
    entrants, peers = [session.rowsieve(matrix)], session.peers
    if not session.with_peers:
        session.race(entrants)
        return
    columns = matrix.shape.columns
    if columns <= MOST_COVARIANCE_COLUMNS:
        entrants.append(replace(peers.covariance(matrix), most_runs=3))
    else:
        session.report.note(
            f"Exact covariance is left out: its matrix takes {8 * columns**2 / 1e9:.1f} GB, and"
            f" syrk alone {matrix.shape.rows * columns**2 / 1e12:.1f} TFLOP."
        )
    entrants.append(replace(peers.randomized_svd(matrix, most_runs=1), may_be_stopped=True))
    entrants.append(peers.incremental_pca(matrix))
    ours, *theirs = session.race(entrants)
    fastest = min(theirs, key=lambda standing: standing.median)
    claim = f"shapes, {name}: fastest peer ({fastest.contender.name}) / default fit"
    session.report.target(claim, fastest.median / ours.median, "≥", 1)


def startup(session: Session) -> None:
    (matrix,) = session.matrices("Start-up, and the paper's small case", PAPER)
    helps = [process.run([ROWSIEVE, "--help"]).seconds for _ in range(2 * session.runs + 1)]
    median = statistics.median(helps)
    session.report.note(
        f"`rowsieve --help`: {median:.3f} s ({min(helps):.3f}–{max(helps):.3f}, {len(helps)} runs)."
    )
    session.report.target("startup: --help, seconds", median, "≤", 0.3)
    if not session.with_peers:
        session.race([session.rowsieve(matrix)])
        return
    ours, theirs = session.race(
        [session.rowsieve(matrix), session.peers.randomized_svd(matrix, most_runs=None)]
    )
    claim = "startup: default fit / randomized_svd at 1000 × 500"
    session.report.target(claim, ours.median / theirs.median, "≤", 1)
