"""Moves one file into and out of the page cache."""

import mmap
import os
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
