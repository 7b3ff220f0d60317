"""Builds a module for the benchmarks, and knows when that is needed."""

import os
from collections.abc import Iterable
from pathlib import Path

from harness import ROOT, process

JDK = Path(os.environ["PERF_JDK"])


def is_built(stamp: Path, module: str, more_sources: Iterable[Path] = ()) -> bool:
    """Whether `stamp` is as new as the sources of the module and of the two that it uses."""
    sources = [ROOT / "pom.xml", *more_sources]
    for folder in (ROOT / "engine", ROOT / "formats", ROOT / module):
        sources += [folder / "pom.xml", *(folder / "src" / "main").rglob("*")]
    return stamp.exists() and all(s.stat().st_mtime <= stamp.stat().st_mtime for s in sources)


def build(module: str, *arguments: str) -> None:
    command = ["mvn", "-B", "-q", "-f", str(ROOT / "pom.xml"), "-pl", module, "-am", *arguments]
    variables = {"MAVEN_OPTS": "-XX:TieredStopAtLevel=1", **os.environ, "JAVA_HOME": str(JDK)}
    process.run(command, variables)
