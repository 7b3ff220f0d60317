package dev.rowsieve.engine.sketch;

import java.util.SplittableRandom;

/// The random choices of a fit. Each has a stream of its own, so a fit that is resumed, and a model
/// that is loaded, can draw one again without the others. The order is part of stored formats.
public enum RandomStream {
  SAMPLE,
  PILOT,
  SKETCH,
  START,
  WIDENING,
  SELF_CHECK,
  CELLS;

  @SuppressWarnings("EnumOrdinal")
  public SplittableRandom from(long seed) {
    SplittableRandom root = new SplittableRandom(seed);
    for (int earlier = 0; earlier < ordinal(); earlier++) {
      root.split();
    }
    return root.split();
  }
}
