"""Row ranges on Python threads. With one BLAS thread each, this beats BLAS's own threading."""

from collections.abc import Callable
from threading import Thread
from typing import TypeVar

Result = TypeVar("Result")


def over_rows(work: Callable[[int, int], Result], rows: int, threads: int) -> list[Result]:
    """Calls `work(start, stop)` for an equal share of the rows on each thread."""
    results: dict[int, Result] = {}

    def run(share: int) -> None:
        results[share] = work(rows * share // threads, rows * (share + 1) // threads)

    others = [Thread(target=run, args=(share,)) for share in range(1, threads)]
    for thread in others:
        thread.start()
    run(0)
    for thread in others:
        thread.join()
    return [results[share] for share in range(threads)]
