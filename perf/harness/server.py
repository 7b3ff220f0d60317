"""A process that stays warm and answers requests, so that times leave out start-up.

A request is a line of tab-separated `key=value` fields. The server writes little-endian float64
values to the file named by `output`, and then replies with a line of JSON. For a fit, `input` is a
.npy file, and the values are the rows' flags, the rows' scores, the mean and the components. A
baseline that is not told the number of `bad` rows runs at its defaults and writes the flags alone.
If it cannot, it writes nothing and replies with the `failure`.
"""

import json
import shlex
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np

from harness import ROOT, BenchmarkError, jvm, process
from harness.contenders import Peers
from harness.interpreters import Interpreter

Array = np.ndarray[Any, Any]
ServerName = Literal["engine", "python", "r"]
ROBPCA_COMMAND = ("Rscript", str(ROOT / "perf" / "baselines" / "robpca.R"))


@cache
def has_robpca() -> bool:
    try:
        return bool(shutil.which("Rscript") and process.run(["Rscript", "-e", "library(rrcov)"]))
    except BenchmarkError:
        return False


def fields(request: Mapping[str, object]) -> list[str]:
    return [
        f"{key}={str(value).lower() if isinstance(value, bool) else value}"
        for key, value in request.items()
    ]


class Server:
    def __init__(
        self, command: Sequence[str], environment: Mapping[str, str] | None, stem: Path
    ) -> None:
        self.command = command
        self.output = stem.with_suffix(".f64")
        self.errors = stem.with_suffix(".log")
        with self.errors.open("w") as errors:
            pipe = subprocess.PIPE
            self.process = subprocess.Popen(
                command, env=environment, stdin=pipe, stdout=pipe, stderr=errors, text=True
            )

    def ask(self, request: Mapping[str, object]) -> tuple[dict[str, Any], Array]:
        assert self.process.stdin and self.process.stdout
        line = "\t".join(fields({**request, "output": self.output}))
        with suppress(BrokenPipeError):
            print(line, file=self.process.stdin, flush=True)
        if not (reply := self.process.stdout.readline()):
            said = self.errors.read_text()[-3000:]
            raise BenchmarkError(f"{shlex.join(self.command)} failed on {line}\n{said}")
        return json.loads(reply), np.fromfile(self.output, "<f8")

    def close(self) -> None:
        self.process.terminate()
        self.process.wait()


class Servers:
    """Starts each server when it is first asked for."""

    def __init__(self, threads: int, scratch: Path) -> None:
        self.threads = threads
        self.scratch = scratch
        self.started: dict[ServerName, Server] = {}

    @cached_property
    def python(self) -> Interpreter:
        return Peers(self.threads).sklearn

    @property
    def environment(self) -> Mapping[str, str]:
        """Of the baselines. R uses the same OpenBLAS as Python."""
        return self.python.environment(self.threads)

    def __getitem__(self, name: ServerName) -> Server:
        if name not in self.started:
            self.started[name] = self.start(name)
        return self.started[name]

    def start(self, name: ServerName) -> Server:
        stem = self.scratch / name
        if name == "engine":
            arguments = [str(self.threads), str(self.scratch)]
            return Server(jvm.command("dev.rowsieve.perf.FitServer", arguments), None, stem)
        command = ROBPCA_COMMAND if name == "r" else (self.python.python, "-m", "baselines.serve")
        return Server(command, self.environment, stem)

    def close(self) -> None:
        for server in self.started.values():
            server.close()
