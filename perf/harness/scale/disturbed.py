"""The parts that kill, stop and slow down a run."""

import filecmp
import random
import shlex
import shutil
import signal
import subprocess
import time
from collections import Counter
from collections.abc import Collection
from pathlib import Path

from harness import BenchmarkError, fitting, process
from harness.data import Shape
from harness.suite import Bench

KILLS = 30
RATE_MEBIBYTES = 100
# The command's own exit code, and the JVM's and the launcher's if SIGTERM comes before it has begun.
TERMINATED = (130, 128 + signal.SIGTERM, -signal.SIGTERM)
# What tells of the run, and not of its result.
RUN_KEYS = ("timings", "run", "bytes_read", "passes", "command")


def fit_command(bench: Bench) -> list[str]:
    (matrix,) = bench.store.fetch(Shape(20_000 if bench.quick else 1_000_000, 256))
    options = "--checkpoint-interval", "0"
    return fitting.command(matrix.path, matrix.shape.rank, bench.threads, *options)


def start(command: list[str]) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def was_stopped(run: "subprocess.Popen[bytes]", codes: Collection[int]) -> bool:
    """Whether it ended with one of `codes`. It may have finished first, but not failed."""
    if run.returncode != 0 and run.returncode not in codes:
        raise BenchmarkError(f"exit code {run.returncode} from {shlex.join(run.args)}")
    return run.returncode != 0


def require_same(result: Path, whole: Path) -> None:
    timed = ("summary.json", "report.html")
    names = [file.name for file in whole.iterdir() if file.name not in timed]
    _, different, missing = filecmp.cmpfiles(result, whole, names, shallow=False)
    ours, theirs = fitting.summary(result), fitting.summary(whole)
    different += [key for key in theirs if key not in RUN_KEYS and ours[key] != theirs[key]]
    if different or missing:
        raise BenchmarkError(f"a resumed result differs in {', '.join(different + missing)}")


def kills(bench: Bench) -> None:
    """Every third run spills."""
    whole, result = bench.scratch / "whole", bench.scratch / "result"
    fit, moments, found = fit_command(bench), random.Random(0), Counter[str]()
    modes = [[], [], ["--spill", "always"]]
    seconds = [process.run([*fit, *mode, "-o", str(whole), "--force"]).seconds for mode in modes]
    while found.total() < (3 if bench.quick else KILLS):
        turn = found.total() % len(modes)
        command = [*fit, *modes[turn], "-o", str(result)]
        with start(command) as doomed:
            time.sleep(moments.uniform(0, seconds[turn]))
            doomed.kill()
        if complete := (result / "summary.json").exists():
            require_same(result, whole)
        if was_stopped(doomed, [-signal.SIGKILL]):
            process.run([*command, "--resume"])
            require_same(result, whole)
            place = fitting.summary(result)["run"]["resumed"]
            went_on_from = f"pass {place['pass']}" if place else "the start"
            found["complete" if complete else went_on_from] += 1
        shutil.rmtree(result)
    shutil.rmtree(whole)
    bench.report.section("kill -9 at random moments, then --resume")
    bench.report.table(["Went on from", "Runs, all with the same bytes"], sorted(found.items()))


def limits(bench: Bench) -> None:
    result, report = bench.scratch / "result", bench.report
    fit = [*fit_command(bench), "-o", str(result), "--force"]
    seconds = process.run(fit).seconds
    stops = []
    for tenths in range(1, 10):
        with start(fit) as run:
            time.sleep(seconds * tenths / 10)
            asked = time.perf_counter()
            run.terminate()
        waited = time.perf_counter() - asked
        if was_stopped(run, TERMINATED):
            stops.append(waited)
    process.run([*fit, "--max-read-rate", f"{RATE_MEBIBYTES}m"])
    figures = fitting.summary(result)
    rate = figures["bytes_read"] / sum(figures["timings"].values()) / 2**20
    shutil.rmtree(result)
    report.section("Limits")
    report.note(f"--max-read-rate {RATE_MEBIBYTES}m gave {rate:.1f} MiB/s over the whole fit.")
    report.target("limits: the read rate's error", abs(rate / RATE_MEBIBYTES - 1), "≤", 0.1)
    claim = f"limits: seconds from SIGTERM to exit, the longest of {len(stops)}"
    report.target(claim, max(stops, default=None), "≤", 2)
