"""Moves one file into and out of the page cache, and times the disk under it."""

import mmap
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from harness import machine

READ_BYTES = 16 << 20


def evict(path: Path) -> None:
    """Other files stay cached."""
    with path.open("rb") as file:
        os.fsync(file.fileno())  # Dirty pages cannot be dropped.
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def load(path: Path, huge: bool) -> float:
    """Caches the file, written back, and returns the share of it that lies in huge pages.

    Mapping small pages can cost more than the arithmetic. The size is fixed when a page enters the
    cache, so `huge` reads a file again that came in otherwise.
    """
    with path.open("rb") as file:
        os.fsync(file.fileno())
    share = touch(path)
    if huge and share < 0.9:
        evict(path)
        share = touch(path)
    return share


def touch(path: Path) -> float:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ) as mapping:
        advise_huge_pages(mapping)
        before = huge_mapped_bytes()
        for start in range(0, len(mapping), READ_BYTES):
            _ = mapping[start : start + READ_BYTES : mmap.PAGESIZE]
        return (huge_mapped_bytes() - before) / len(mapping)


def advise_huge_pages(mapping: mmap.mmap) -> None:
    with suppress(OSError):  # A kernel without them.
        mapping.madvise(mmap.MADV_HUGEPAGE)


def huge_mapped_bytes() -> int:
    return machine.proc_bytes("/proc/self/smaps_rollup", "FilePmdMapped")


def disk_rates(path: Path) -> dict[str, list[float]]:
    """Bytes a second for each way to read the evicted file in order, twice in a row as a fit does.

    No way is always fastest, and a virtual disk may not keep up its first rate.
    """
    ways: dict[str, Callable[[], object]] = {
        "O_DIRECT": lambda: read(path, os.O_DIRECT),
        "plain reads": lambda: read(path, 0),
        "a mapping": lambda: touch(path),
    }
    return {name: [cold_rate(path, way) for _ in range(2)] for name, way in ways.items()}


def cold_rate(path: Path, way: Callable[[], object]) -> float:
    evict(path)
    start = time.perf_counter()
    way()
    return path.stat().st_size / (time.perf_counter() - start)


def read(path: Path, flags: int) -> None:
    descriptor = os.open(path, os.O_RDONLY | flags)
    try:
        with mmap.mmap(-1, READ_BYTES, mmap.MAP_PRIVATE) as aligned:
            advise_huge_pages(aligned)  # Fewer, larger requests to the device.
            while os.readv(descriptor, [aligned]) == READ_BYTES:
                pass
    finally:
        os.close(descriptor)
