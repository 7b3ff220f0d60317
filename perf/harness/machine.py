"""What Linux says about this machine."""

import os
import platform
from pathlib import Path


def proc_field(file: str, name: str) -> str:
    """The first value called `name` in a file of `name: value` lines, or the empty string."""
    for line in Path(file).read_text().splitlines():
        key, _, value = line.partition(":")
        if key.strip() == name:
            return value.strip()
    return ""


def proc_bytes(file: str, name: str) -> int:
    """A field that is given in kB, or 0."""
    return int(proc_field(file, name).removesuffix("kB") or 0) << 10


def cpu_flags() -> set[str]:
    return set(proc_field("/proc/cpuinfo", "flags").split())


def confine(threads: int) -> None:
    """Gives this process and its children `threads` processors, compiler threads included."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:threads])


def description() -> str:
    name, family, model = (
        proc_field("/proc/cpuinfo", key) for key in ("model name", "cpu family", "model")
    )
    cpu = f"{name} (family {family}, model {model})" if name else platform.machine()
    simd = ", ".join(sorted(cpu_flags() & {"avx2", "avx512f", "fma"})) or "no AVX2"
    memory = proc_bytes("/proc/meminfo", "MemTotal") / 2**30
    return (
        f"{cpu}; {os.cpu_count()} processors; {simd}; {memory:.0f} GiB; Linux {platform.release()}"
    )
