"""Times rowsieve against its peers and against the machine's limits."""

import argparse
import json
import os
import shlex
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from harness import ROOT, ROWSIEVE, BenchmarkError, jvm, machine, process, tell
from harness.data import Store
from harness.speed import against_peers, cold, kernels, scaling, variants
from harness.speed.session import Session

# In an order that generates each file once.
PARTS: dict[str, Callable[[Session], None]] = {
    "startup": against_peers.startup,
    "kernels": kernels.kernels,
    "main": against_peers.main,
    "sketches": variants.sketches,
    "formats": variants.formats,
    "cold": cold.cold,
    "scaling": scaling.scaling,
    "large": against_peers.large,
    "shapes": against_peers.shapes,
}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "perf/run speed",
        description=__doc__,
        epilog="Exits with 1 for a failed command or a wrong answer, but not for a missed target.",
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; all by default")
    add("--dir", type=Path, default=ROOT / "perf" / "data", help="for data; perf/data by default")
    add("--keep", action="store_true", help="leave the data in DIR, where later runs find it")
    add("--runs", type=int, metavar="N", help="5 by default; slow peers get fewer")
    add("--threads", type=int, default=2, metavar="N", help="2 by default")
    add("--quick", action="store_true", help="tiny data and one run, to show that all parts work")
    add("--json", type=Path, metavar="FILE", help="also write the figures here")
    add("--rowsieve-only", action="store_true", help="run no peers")
    add("--shape", action="append", choices=against_peers.SHAPES, help="for shapes; may repeat")
    add("--benchmark", action="append", choices=kernels.BENCHMARKS, help="for kernels; may repeat")
    add("--vector-only", action="store_true", help="for kernels: only vector float32")
    add(
        "--pages",
        choices=("huge", "as-found"),
        default="huge",
        help="cache files in huge pages, the best case for all (default), or as they were written",
    )
    options = parser.parse_intermixed_args()
    if unknown := [part for part in options.parts if part not in PARTS]:
        parser.error(f"no part is called {unknown[0]}. Choose from {', '.join(PARTS)}.")
    if options.runs is None:
        options.runs = 1 if options.quick else 5
    if options.runs < 1:
        parser.error("--runs must be at least 1.")
    if not 1 <= options.threads <= len(os.sched_getaffinity(0)):
        parser.error(f"--threads must be from 1 to {len(os.sched_getaffinity(0))} on this machine.")
    if options.json and not options.json.parent.is_dir():
        parser.error(f"--json: there is no folder {options.json.parent}.")
    return options


def describe_setup(session: Session) -> None:
    rows = [
        ["Command", shlex.join(["perf/run", "speed", *sys.argv[1:]])],
        ["Machine", machine.description()],
        ["Java", jvm.version()],
        ["Threads", f"{session.threads}, on as many processors, for every command"],
    ]
    if session.with_peers:
        rows += [
            ["NumPy peers", str(session.peers.numpy)],
            ["scikit-learn peers", str(session.peers.sklearn)],
            ["sgemm", f"{session.sgemm_gflops():.0f} GFLOP/s"],
            ["Memory reads", f"{session.memory_rate() / 1e9:.1f} GB/s"],
        ]
    session.report.section("Set-up")
    session.report.table(["What", "Found"], rows)
    session.report.note(
        "Times are of whole processes, run in turn. Slow peers get fewer runs, as the tables show."
        " Ratio is the time over the first row's. Angle is the largest to the true subspace."
        " scikit-learn flags no rows, so its answer counts as wrong at any angle."
    )
    if session.quick:
        session.report.note("A quick run shows only that the parts work: its times mean nothing.")


def run_parts(session: Session) -> None:
    options, report, start = session.options, session.report, time.monotonic()
    process.run([ROWSIEVE, "--help"])  # Builds it, if need be, outside any timing.
    describe_setup(session)
    try:
        for name, part in PARTS.items():
            if name in (options.parts or PARTS):
                tell(f"[{time.monotonic() - start:.0f} s] {name}")
                part(session)
    finally:
        report.verdicts(judged=not session.quick)
        if options.json:
            targets = [] if session.quick else report.targets
            figures = {
                "sections": report.sections,
                "targets": [{**asdict(target), "verdict": target.verdict} for target in targets],
            }
            options.json.write_text(json.dumps(figures, indent=1, ensure_ascii=False) + "\n")
    tell(f"[{time.monotonic() - start:.0f} s] done")


def main() -> int:
    options = parse_options()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    machine.confine(options.threads)
    store = Store(options.dir.resolve(), options.keep, options.pages == "huge")
    try:
        store.folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="scratch-", dir=store.folder) as scratch:
            run_parts(Session(options, store, Path(scratch)))
        return 0
    except (BenchmarkError, OSError) as error:
        tell(f"perf/run: {error}")
        return 1
    except KeyboardInterrupt:
        return 130
    finally:
        store.release()


if __name__ == "__main__":
    sys.exit(main())
