"""Runs a whole process, and measures its wall time and peak anonymous memory."""

import shlex
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from harness import BenchmarkError

POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Finished:
    seconds: float
    peak_anonymous_bytes: int
    peak_with_page_tables: int
    output: str
    stopped: bool  # At the time limit, before it had an answer.
    errors: str


class Watcher(threading.Thread):
    """Polls RssAnon, which leaves out mapped files, and enforces the time limit."""

    def __init__(self, process: "subprocess.Popen[bytes]", limit: float | None) -> None:
        super().__init__(daemon=True)
        self.process = process
        self.deadline = None if limit is None else time.perf_counter() + limit
        self.done = threading.Event()
        self.peak_bytes = 0
        self.peak_with_page_tables = 0
        self.stopped = False

    def run(self) -> None:
        status = Path(f"/proc/{self.process.pid}/status")
        while not self.done.wait(POLL_SECONDS):
            with suppress(OSError, IndexError):  # The process has just ended.
                text = status.read_bytes()
                anonymous, tables = (
                    int(text.split(key)[1].split(maxsplit=1)[0]) << 10
                    for key in (b"RssAnon:", b"VmPTE:")
                )
                self.peak_bytes = max(self.peak_bytes, anonymous)
                self.peak_with_page_tables = max(self.peak_with_page_tables, anonymous + tables)
            if self.deadline is not None and time.perf_counter() > self.deadline:
                self.stopped = True
                self.process.kill()
                return


def run(
    command: Sequence[str],
    environment: Mapping[str, str] | None = None,
    limit: float | None = None,
    exit_code: int = 0,
) -> Finished:
    """Raises BenchmarkError, with the end of the process's output, if it exits in another way."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        with subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
        ) as process:
            watcher = Watcher(process, limit)
            watcher.start()
            try:
                code = process.wait()
                seconds = time.perf_counter() - start
            finally:
                process.terminate()  # If we are interrupted. It then removes its partial files.
                watcher.done.set()
                watcher.join()
        output.seek(0)
        errors.seek(0)
        if code != exit_code and not watcher.stopped:
            said = output.read()[-3000:] + errors.read()[-3000:]
            raise BenchmarkError(f"exit code {code} from {shlex.join(command)}\n{said}")
        peaks = watcher.peak_bytes, watcher.peak_with_page_tables
        return Finished(seconds, *peaks, output.read(), code != exit_code, errors.read())
