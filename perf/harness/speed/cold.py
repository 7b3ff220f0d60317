"""The part that reads from the disk."""

import statistics
from dataclasses import replace

from harness import page_cache
from harness.race import race
from harness.speed import disk, steady
from harness.speed.session import MAIN, Session

MOST_COLD_FITS = 3
# A pass that fetched less of the file from the disk was not cold, and is not judged.
LEAST_FROM_DISK = 0.98


def cold(session: Session) -> None:
    (matrix,) = session.matrices("From a cold cache", MAIN)
    report, size = session.report, matrix.shape.bytes
    warm_requests = [f"warm:{session.threads}"] * session.runs
    cold_requests = [f"cold:{session.threads}"] * min(session.runs, MOST_COLD_FITS)
    # The heap limit is what rowsieve takes for the cache's size.
    small_cache = [f"-Xmx{max(size // 2, 64 << 20) >> 20}m"]
    fits = steady.fits(session, matrix, warm_requests + cold_requests, small_cache)
    warm_fits, cold_fits = fits[: session.runs], fits[session.runs :]
    by_way = disk.rates(matrix.path)
    disk_rate = max(map(max, by_way.values()))
    ways = "; ".join(
        f"{first / 1e6:,.0f} and {second / 1e6:,.0f} MB/s by {way}"
        for way, (first, second) in by_way.items()
    )

    report.note(
        f"The disk reads this file at {ways}. The highest is the limit. The passes run in a"
        " warm JVM, as for a file larger than memory: it is evicted as each begins, and the heap"
        f" limit is half its size (cold fits: {len(cold_fits)})."
    )
    rows = []
    medians = zip(steady.pass_medians(warm_fits), steady.pass_medians(cold_fits))
    for index, (warm_seconds, cold_seconds) in enumerate(medians):
        from_disk = statistics.median(fit.pass_disk_bytes[index] for fit in cold_fits) / size
        warm_rate, cold_rate = size / warm_seconds, size / cold_seconds
        share = cold_rate / min(disk_rate, warm_rate)
        rates = warm_rate, cold_rate, 1 / (1 / disk_rate + 1 / warm_rate)
        rows.append([index + 1, *(rate / 1e6 for rate in rates), f"{from_disk:.0%}", share])
        claim = f"cold: pass {index + 1}'s rate / the lower of the disk's and its warm rate"
        report.target(claim, share if from_disk >= LEAST_FROM_DISK else None, "≥", 0.85)
    in_turn = "MB/s if disk and processors took turns"
    report.table(
        ["Pass", "Warm MB/s", "Cold MB/s", in_turn, "Read from disk", "Of the limit"], rows
    )

    whole = replace(session.rowsieve(matrix), name="rowsieve, file evicted once before it starts")
    report.race(race([whole], 1, session.scratch / "result", lambda: page_cache.evict(matrix.path)))
