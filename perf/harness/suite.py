"""The frame of a suite: its common options, its data folder, its report and its exit code."""

import argparse
import json
import os
import shlex
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Collection, Mapping
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import TypeVar

from harness import ROOT, ROWSIEVE, BenchmarkError, jvm, machine, process, tell
from harness.data import Store
from harness.report import Report


class Bench:
    """What the parts of one run share."""

    def __init__(self, options: argparse.Namespace, store: Store, scratch: Path) -> None:
        self.options = options
        self.threads: int = options.threads
        self.quick: bool = options.quick
        self.store = store
        self.scratch = scratch
        self.report = Report()

    def setup(self) -> list[list[str]]:
        """The rows of the report's first table."""
        return [
            ["Machine", machine.description()],
            ["Java", jvm.version()],
            ["Threads", f"{self.threads}, on as many processors, for every command"],
        ]

    def close(self) -> None:
        """Ends any processes that the parts left running."""


B = TypeVar("B", bound=Bench)


def parser(name: str, about: str | None, parts: Collection[str]) -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(
        f"perf/run {name}",
        description=about,
        epilog="Exits with 1 for a failed command or a wrong answer, but not for a missed target.",
    )
    add = common.add_argument
    add("parts", nargs="*", metavar="PART", help=f"{', '.join(parts)}; all by default")
    add("--dir", type=Path, default=ROOT / "perf" / "data", help="for data; perf/data by default")
    add("--keep", action="store_true", help="leave the data in DIR, where later runs find it")
    add("--threads", type=int, default=2, metavar="N", help="2 by default")
    add("--quick", action="store_true", help="tiny data and one run, to show that all parts work")
    add("--json", type=Path, metavar="FILE", help="also write the figures here")
    common.set_defaults(command=common.prog, pages="huge", markdown=None)
    return common


def parse(command: argparse.ArgumentParser, parts: Collection[str]) -> argparse.Namespace:
    options = command.parse_intermixed_args()
    if unknown := [part for part in options.parts if part not in parts]:
        command.error(f"no part is called {unknown[0]}. Choose from {', '.join(parts)}.")
    if not 1 <= options.threads <= len(os.sched_getaffinity(0)):
        command.error(f"--threads must be from 1 to {len(os.sched_getaffinity(0))} here.")
    if options.json and not options.json.parent.is_dir():
        command.error(f"--json: there is no folder {options.json.parent}.")
    return options


def main(name: str, about: str | None, parts: Mapping[str, Callable[[Bench], None]]) -> int:
    """Runs a suite that has only the common options, and returns the exit code."""
    return run(parse(parser(name, about, parts), parts), Bench, parts)


def run(
    options: argparse.Namespace, kind: type[B], parts: Mapping[str, Callable[[B], None]]
) -> int:
    """Returns the exit code."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    machine.confine(options.threads)
    store = Store(options.dir.resolve(), options.keep, options.pages == "huge")
    try:
        store.folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="scratch-", dir=store.folder) as scratch:
            with closing(kind(options, store, Path(scratch))) as bench:
                run_parts(bench, parts)
        return 0
    except (BenchmarkError, OSError) as error:
        tell(f"perf/run: {error}")
        return 1
    except KeyboardInterrupt:
        return 130
    finally:
        store.release()


def run_parts(bench: B, parts: Mapping[str, Callable[[B], None]]) -> None:
    options, report, start = bench.options, bench.report, time.monotonic()
    process.run([ROWSIEVE, "--help"])  # Builds it, if need be, outside any timing.
    command = f"{options.command} {shlex.join(sys.argv[1:])}".strip()
    report.section("Set-up")
    report.table(["What", "Found"], [["Command", command], *bench.setup()])
    if bench.quick:
        report.note("A quick run shows only that the parts work: its figures mean nothing.")
    try:
        for name, part in parts.items():
            if name in (options.parts or parts):
                tell(f"[{time.monotonic() - start:.0f} s] {name}")
                part(bench)
    finally:
        report.verdicts(judged=not bench.quick)
        if options.markdown:
            options.markdown.write_text("\n".join(report.lines))
        if options.json:
            targets = [] if bench.quick else report.targets
            figures = {
                "sections": report.sections,
                "targets": [{**asdict(target), "verdict": target.verdict} for target in targets],
            }
            options.json.write_text(json.dumps(figures, indent=1, ensure_ascii=False) + "\n")
    tell(f"[{time.monotonic() - start:.0f} s] done")
