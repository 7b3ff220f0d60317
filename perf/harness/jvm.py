"""Builds and runs the Java half of the benchmarks."""

import os
import shutil
from collections.abc import Sequence
from functools import cache

from harness import ROOT, maven, process, tell

JAVA = str(maven.JDK / "bin" / "java")
TARGET = ROOT / "perf" / "target"
FLAGS = (f"@{ROOT / 'scripts' / 'jvm.options'}",)


def command(main_class: str, arguments: Sequence[str], flags: Sequence[str] = ()) -> list[str]:
    """ROWSIEVE_JAVA_OPTS applies here as it does to the launcher."""
    options = [*FLAGS, *os.environ.get("ROWSIEVE_JAVA_OPTS", "").split(), *flags]
    return [JAVA, *options, "-cp", class_path(), main_class, *arguments]


def version() -> str:
    return process.run([JAVA, "--version"]).output.splitlines()[1]


@cache
def class_path() -> str:
    """Builds the benchmarks first, if a source has changed."""
    stamp = TARGET / "lib" / "built"
    if not maven.is_built(stamp, "perf"):
        tell("building the benchmarks")
        shutil.rmtree(stamp.parent, ignore_errors=True)
        maven.build("perf", "-Pharness", "-Dmaven.test.skip=true", "package")
        stamp.touch()
    return f"{TARGET / 'classes'}:{TARGET / 'lib'}/*"
