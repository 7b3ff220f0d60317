package dev.rowsieve.engine;

import static dev.rowsieve.engine.refusal.OutOfRange.require;

/// How many components to keep.
public sealed interface Rank {
  /// Exactly `count` components.
  record Fixed(int count) implements Rank {
    public Fixed {
      require(count >= 1, "rank", "at least 1", count);
    }
  }

  /// The fewest components that explain `fraction` of the retained rows' variance.
  record Variance(double fraction) implements Rank {
    public Variance {
      require(fraction > 0 && fraction < 1, "rank", "a fraction above 0 and below 1", fraction);
    }
  }

  /// The components that stand above the noise floor of the spectrum.
  record Auto() implements Rank {}
}
