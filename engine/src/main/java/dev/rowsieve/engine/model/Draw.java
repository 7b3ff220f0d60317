package dev.rowsieve.engine.model;

import java.util.SplittableRandom;

/// The random choices of a fit. Each has a stream of its own, so a fit that is resumed, and a model
/// that is loaded, can draw one again without the others. The order is part of stored formats.
public enum Draw {
  SAMPLE,
  PILOT,
  SKETCH,
  START,
  WIDENING;

  public SplittableRandom from(long seed) {
    SplittableRandom root = new SplittableRandom(seed);
    for (Draw draw : values()) {
      SplittableRandom stream = root.split();
      if (draw == this) {
        return stream;
      }
    }
    throw new AssertionError(this);
  }
}
