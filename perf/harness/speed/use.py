"""What comes after a fit: apply, and the report."""

import json
import statistics

import numpy as np

from harness import ROWSIEVE, accuracy, fitting, process
from harness.speed.session import MAIN, Session


def use(session: Session) -> None:
    (matrix,) = session.matrices("Using a result", MAIN)
    model, judged = session.scratch / "model", session.scratch / "judged"
    output = "--force", "--json", "-o"
    fit_command = fitting.command(matrix.path, matrix.shape.rank, session.threads, *output)
    apply_command = [ROWSIEVE, "apply", str(model), str(matrix.path)]
    apply_command += ["--threads", str(session.threads), *output]
    fits, applies = [], []
    for _ in range(session.runs):
        fits.append(process.run([*fit_command, str(model)]))
        accuracy.require("the fit", model, matrix)
        applies.append(process.run([*apply_command, str(judged)]))
    fit, apply = (statistics.median(run.seconds for run in runs) for runs in (fits, applies))
    report = statistics.median(json.loads(run.output)["timings"]["report"] for run in fits)
    same = (np.load(model / "flags.npy") != 0) == (np.load(judged / "flags.npy") != 0)
    session.report.table(["fit, s", "apply, s", "report, s"], [[fit, apply, report]])
    session.report.target("use: apply / fit", apply / fit, "≤", 0.6)
    session.report.target("use: report / the rest of the fit", report / (fit - report), "≤", 0.05)
    session.report.target(
        "use: rows that apply judges as the fit did", float(same.mean()), "≥", 0.999
    )
