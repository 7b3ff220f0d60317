"""Times the disk under one file, which is the limit for a cold pass."""

import mmap
import os
import time
from collections.abc import Callable
from pathlib import Path

from harness import page_cache
from harness.page_cache import READ_BYTES


def rates(path: Path) -> dict[str, list[float]]:
    """Bytes a second for each way to read the evicted file in order, twice in a row as a fit does.

    No way is always fastest, and a virtual disk may not keep up its first rate.
    """
    ways: dict[str, Callable[[], object]] = {
        "O_DIRECT": lambda: read(path, os.O_DIRECT),
        "plain reads": lambda: read(path, 0),
        "a mapping": lambda: page_cache.touch(path),
    }
    return {name: [cold_rate(path, way) for _ in range(2)] for name, way in ways.items()}


def cold_rate(path: Path, way: Callable[[], object]) -> float:
    page_cache.evict(path)
    start = time.perf_counter()
    way()
    return path.stat().st_size / (time.perf_counter() - start)


def read(path: Path, flags: int) -> None:
    descriptor = os.open(path, os.O_RDONLY | flags)
    try:
        with mmap.mmap(-1, READ_BYTES, mmap.MAP_PRIVATE) as aligned:
            page_cache.advise_huge_pages(aligned)  # Fewer, larger requests to the device.
            while os.readv(descriptor, [aligned]) == READ_BYTES:
                pass
    finally:
        os.close(descriptor)
