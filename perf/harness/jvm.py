"""Builds and runs the Java half of the benchmarks."""

import os
import shutil
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from harness import ROOT, process, tell

JDK = Path(os.environ["PERF_JDK"])
TARGET = ROOT / "perf" / "target"
FLAGS = (f"@{ROOT / 'scripts' / 'jvm.options'}",)


def command(main_class: str, arguments: Sequence[str], flags: Sequence[str] = ()) -> list[str]:
    """ROWSIEVE_JAVA_OPTS applies here as it does to the launcher."""
    options = [*FLAGS, *os.environ.get("ROWSIEVE_JAVA_OPTS", "").split(), *flags]
    return [str(JDK / "bin" / "java"), *options, "-cp", class_path(), main_class, *arguments]


def version() -> str:
    return process.run([str(JDK / "bin" / "java"), "--version"]).output.splitlines()[1]


@cache
def class_path() -> str:
    """Builds the benchmarks first, if a source has changed."""
    stamp = TARGET / "lib" / "built"
    sources = [ROOT / "pom.xml"]
    for module in (ROOT / "engine", ROOT / "formats", ROOT / "perf"):
        sources += [module / "pom.xml", *(module / "src" / "main").rglob("*")]
    if not stamp.exists() or any(s.stat().st_mtime > stamp.stat().st_mtime for s in sources):
        tell("building the benchmarks")
        shutil.rmtree(stamp.parent, ignore_errors=True)
        maven = ["mvn", "-B", "-q", "-f", str(ROOT / "pom.xml"), "-pl", "perf", "-am", "-Pharness"]
        variables = {"MAVEN_OPTS": "-XX:TieredStopAtLevel=1", **os.environ, "JAVA_HOME": str(JDK)}
        process.run([*maven, "-Dmaven.test.skip=true", "package"], variables)
        stamp.touch()
    return f"{TARGET / 'classes'}:{TARGET / 'lib'}/*"
