"""Runs commands under a budget, and holds their peaks against it."""

import re
import shlex
import subprocess

from harness import ROWSIEVE, BenchmarkError, process
from harness.suite import Bench

MEBIBYTE = 1 << 20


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

    def least_budget(self, line: str) -> int:
        """The size that the command names when it has none to spare."""
        refused = subprocess.run(self.command(line, 1), capture_output=True, text=True, check=False)
        named = re.search(r"Raise --memory to (\d+)m", refused.stderr)
        if refused.returncode != 4 or not named:
            raise BenchmarkError(f"{line} names no budget: {refused.stderr}")
        return int(named[1])

    def judge(self, title: str) -> None:
        """Fails if any peak passed its budget."""
        share, line = self.worst
        self.bench.report.target(f"{title}: largest peak / budget", share, "≤", 1)
        if share > 1:
            raise BenchmarkError(f"{line} took {share:.0%} of its budget.")
