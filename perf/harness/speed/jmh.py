"""Runs JMH benchmarks and reads their results."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from harness import jvm, process, tell
from harness.speed.session import Session

QUICK_PARAMETERS = {"width": 20, "sketch": "SPARSE:256", "precision": "FLOAT32"}

# What JMH itself allocates for each thread in an iteration, whatever the number of calls.
OWN_BYTES = 4096


@dataclass(frozen=True)
class Score:
    name: str
    parameters: dict[str, str]
    calls_per_second: float  # Over all threads. The fastest iteration, as for the limits.
    spread: float  # The iterations' range over their median.
    allocated_bytes: float  # For each call.

    def number(self, parameter: str) -> int:
        return int(self.parameters[parameter])

    @property
    def values_per_second(self) -> float:
        values = self.number("rows") * int(self.parameters.get("columns", 1))
        return self.calls_per_second * values

    @property
    def bytes_per_second(self) -> float:
        return self.values_per_second * (4 if self.parameters.get("precision") == "FLOAT32" else 8)

    @property
    def gflops(self) -> float | None:
        """Only the products have a count of operations to set against sgemm."""
        if "width" not in self.parameters:
            return None
        return 4 * self.values_per_second * self.number("width") / 1e9


def run(
    session: Session,
    name: str,
    threads: int,
    milliseconds: int,
    parameters: Mapping[str, object],
    jvm_flags: Sequence[str] = (),
) -> list[Score]:
    """Runs one benchmark method in a JVM for each combination, in iterations of `milliseconds`."""
    tell(f"  JMH {name} {' '.join(map(str, [*parameters.values(), *jvm_flags]))}")
    results = session.scratch / "jmh.json"
    warm_ups, iterations, time = ("3", "5", f"{milliseconds}ms")
    if session.quick:
        warm_ups, iterations, time = ("0", "1", "20ms")
        parameters = {**parameters, **QUICK_PARAMETERS}
    arguments = [rf"\.{name}$", "-f", "1", "-t", str(threads), "-foe", "true", "-prof", "gc"]
    arguments += ["-wi", warm_ups, "-w", time, "-i", iterations, "-r", time]
    arguments += ["-rf", "json", "-rff", str(results)]
    for key, value in parameters.items():
        arguments += ["-p", f"{key}={value}"]
    process.run(jvm.command("org.openjdk.jmh.Main", arguments, jvm_flags))

    scores = []
    for result in json.loads(results.read_text()):
        rates = sorted(result["primaryMetric"]["rawData"][0])
        median = rates[len(rates) // 2]
        # The least, because code that is not yet compiled allocates.
        allocated = min(result["secondaryMetrics"]["gc.alloc.rate.norm"]["rawData"][0])
        calls = median * milliseconds / 1000
        allocated = max(0.0, allocated - threads * OWN_BYTES / calls)
        spread = (rates[-1] - rates[0]) / median
        scores.append(Score(name, result["params"], rates[-1], spread, allocated))
    return scores
