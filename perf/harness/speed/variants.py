"""The parts that race rowsieve against itself, with another format or sketch."""

from dataclasses import replace

from harness.speed.session import MAIN, Session


def formats(session: Session) -> None:
    npy, in_list, in_table = session.matrices(
        "Formats and ways to read",
        MAIN,
        replace(MAIN, layout="list"),
        replace(MAIN, layout="table"),
    )
    plain, arrow_list, arrow_table, _, _ = session.race(
        [
            session.rowsieve(npy, name=".npy"),
            session.rowsieve(in_list, name="Arrow, list column"),
            session.rowsieve(in_table, name="Arrow, table of columns"),
            session.rowsieve(npy, "--io", "mmap", name=".npy, --io mmap"),
            session.rowsieve(npy, "--io", "read", name=".npy, --io read"),
        ]
    )
    target = session.report.target
    target("formats: Arrow list / .npy", arrow_list.median / plain.median, "≤", 1.1)
    target("formats: Arrow table / .npy", arrow_table.median / plain.median, "≤", 1.5)


def sketches(session: Session) -> None:
    """Uses --method norm, whose first pass computes the norms and nothing else."""
    (matrix,) = session.matrices("Sketches", MAIN)
    families = ("exact", "sparse", "srht")
    exact, *sketched = session.race(
        [session.rowsieve(matrix, "--method", "norm", "--sketch", family) for family in families]
    )
    for family, standing in zip(families[1:], sketched):
        size = standing.summaries[-1]["sketch"]["size"]
        ratio = standing.step_seconds("pass_one") / exact.step_seconds("pass_one")
        session.report.target(f"sketches: pass one, {family} of size {size} / exact", ratio, "≤", 3)
