"""The part that times the warm kernels with JMH, against the machine's limits."""

from harness import machine
from harness.speed import jmh
from harness.speed.jmh import Score
from harness.speed.session import Session

# One call handles one block of rows, on each of JMH's threads.
KERNELS = ("product", "residuals", "norms", "affine", "sketch")
# One call is a whole step, on the engine's threads.
STEPS = ("rangePass", "selection")
BENCHMARKS = KERNELS + STEPS

# Vector code is slow until it is compiled, so it gets longer iterations than scalar code.
LONG_MILLISECONDS = 500
MEDIUM_MILLISECONDS = 300
SHORT_MILLISECONDS = 100
SMALLEST_OBJECT_BYTES = 16


def kernels(session: Session) -> None:
    chosen = session.options.benchmark or BENCHMARKS
    sgemm, bandwidth = session.sgemm_gflops(), session.memory_rate()
    scores = [score for name in chosen for score in measure(session, name)]
    narrow = []
    if "product" in chosen and "avx512f" in machine.cpu_flags():
        judged = {"lanes": "vector", "precision": "FLOAT32"}
        flags = ["-XX:UseAVX=2"]
        narrow = jmh.run(session, "product", session.threads, LONG_MILLISECONDS, judged, flags)
    # Again, so that a slow moment of the machine does not lower the bar.
    sgemm, bandwidth = max(sgemm, session.sgemm_gflops()), max(bandwidth, session.memory_rate())

    report = session.report
    report.section("Kernels")
    report.note(
        f"Limits on {session.threads} threads: sgemm {sgemm:.0f} GFLOP/s, memory"
        f" {bandwidth / 1e9:.1f} GB/s. A kernel call is one block in cache, except for norms, which"
        " reads from memory. Limits and kernels are each the best of several tries. Allocation"
        " leaves out JMH's own."
    )
    report.table(
        ["Benchmark", "Type", "Lanes", "GB/s of input", "GFLOP/s", "Spread", "Bytes a call"],
        [row(score) for score in scores] + [row(score, "vector, AVX2") for score in narrow],
    )

    vector = [score for score in scores if score.parameters.get("lanes") == "vector"]
    single = [score for score in vector if score.parameters["precision"] == "FLOAT32"]
    for score in single:
        if score.gflops is not None:
            report.target(f"kernels: {label(score)} / sgemm", score.gflops / sgemm, "≥", 0.7)
        if score.name == "norms":
            share = score.bytes_per_second / bandwidth
            report.target("kernels: exact norms / memory bandwidth", share, "≥", 0.8)
    for score in narrow:
        full = next(other for other in single if label(other) == label(score))
        share = score.calls_per_second / full.calls_per_second
        report.target(f"kernels: {label(score)}, AVX2 / AVX-512", share, "≥", 0.45)
    if vector:
        most = max(score.allocated_bytes for score in vector + narrow)
        claim = "kernels: most bytes allocated in a vector kernel's call, against one object"
        report.target(claim, most, "<", SMALLEST_OBJECT_BYTES)


def measure(session: Session, name: str) -> list[Score]:
    if name in STEPS:
        small = {"rows": 1000} if session.quick else {}
        return jmh.run(session, name, 1, LONG_MILLISECONDS, {"threads": session.threads, **small})

    fixed = {"mebibytes": session.buffer_mebibytes} if name == "norms" else {}
    cases = [("vector", "FLOAT32", LONG_MILLISECONDS)]
    if not (session.quick or session.options.vector_only):
        cases.append(("vector", "FLOAT64", MEDIUM_MILLISECONDS))
        cases.append(("scalar", "FLOAT32,FLOAT64", SHORT_MILLISECONDS))
    scores = []
    for lanes, precision, milliseconds in cases:
        parameters: dict[str, object] = {"lanes": lanes, "precision": precision, **fixed}
        scores += jmh.run(session, name, session.threads, milliseconds, parameters)
    return sorted(scores, key=lambda score: (label(score), score.parameters["precision"]))


def label(score: Score) -> str:
    if "width" in score.parameters:
        return f"{score.name}, l = {score.number('width')}"
    return f"{score.name} {score.parameters.get('sketch', '').lower()}".strip()


def row(score: Score, lanes: str | None = None) -> list[object]:
    return [
        label(score),
        score.parameters.get("precision", "FLOAT64").lower(),
        lanes or score.parameters.get("lanes"),
        score.bytes_per_second / 1e9,
        score.gflops,
        f"{score.spread:.0%}",
        score.allocated_bytes,
    ]
