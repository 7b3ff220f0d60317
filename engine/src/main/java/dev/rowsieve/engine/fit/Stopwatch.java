package dev.rowsieve.engine.fit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/// The seconds that each step of a fit took.
final class Stopwatch {
  private final Map<String, Double> laps = new LinkedHashMap<>();
  private long start = System.nanoTime();

  /// Ends a step, and starts the next.
  void lap(String step) {
    long now = System.nanoTime();
    laps.put(step, Math.rint((double) (now - start) / 1e3) / 1e6);
    start = now;
  }

  Map<String, Double> laps() {
    return Collections.unmodifiableMap(laps);
  }
}
