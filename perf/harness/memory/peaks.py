"""Runs commands under a budget, and holds their peaks against it."""

import re
import shlex

from harness import ROWSIEVE, BenchmarkError, process
from harness.suite import Bench

MEBIBYTE = 1 << 20
JVM_MEBIBYTES = 80
REFUSED = 4


class Peaks:
    """In MiB. A line is shell text, and its files are in the scratch folder."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.worst = (0.0, "")

    def command(self, line: str, budget: int) -> list[str]:
        if not line.startswith(("inspect", "report")):
            line += f" --quiet --force --threads {self.bench.threads}"
        folder, program = shlex.quote(str(self.bench.scratch)), shlex.quote(ROWSIEVE)
        return ["bash", "-c", f"cd {folder} && exec {program} {line} --memory {budget}m"]

    def measure(self, line: str, budget: int) -> int:
        peak = process.run(self.command(line, budget)).peak_anonymous_bytes / MEBIBYTE
        self.worst = max(self.worst, (peak / budget, line))
        return round(peak)

    def least_budget(self, line: str, tried: int) -> int:
        """The size that the command names when it is given `tried`.

        The refusal must keep that budget too, unless not even the JVM can.
        """
        refused = process.run(self.command(line, tried), exit_code=REFUSED)
        named = re.search(r"Raise --memory to (\d+)m", refused.errors)
        if not named:
            raise BenchmarkError(f"{line} names no budget: {refused.errors}")
        if tried > JVM_MEBIBYTES:
            share = refused.peak_anonymous_bytes / MEBIBYTE / tried
            self.worst = max(self.worst, (share, f"The refusal of {line}"))
        return int(named[1])

    def judge(self, title: str) -> None:
        """Fails if any peak passed its budget."""
        share, line = self.worst
        self.bench.report.target(f"{title}: largest peak / budget", share, "≤", 1)
        if share > 1:
            raise BenchmarkError(f"{line} took {share:.0%} of its budget.")
