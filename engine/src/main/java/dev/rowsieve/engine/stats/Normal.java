package dev.rowsieve.engine.stats;

/// The standard normal distribution.
public final class Normal {
  private Normal() {}

  public static double density(double z) {
    return StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  /// The chance of a value above `z`, for `z` of at least 0.
  public static double tail(double z) {
    if (z < 3) {
      // Φ(z) − ½ = φ(z) · (z + z³/3 + z⁵/(3·5) + …)
      double sum = 0;
      double term = z;
      for (int odd = 3; term > 1e-17; odd += 2) {
        sum += term;
        term *= z * z / odd;
      }
      return 0.5 - density(z) * sum;
    }
    // Laplace's continued fraction for the ratio of tail to density.
    double denominator = z;
    for (int level = 60; level > 0; level--) {
      denominator = z + level / denominator;
    }
    return density(z) / denominator;
  }

  /// What Student's t exceeds with this chance, by Wallace's bound (1959).
  public static double studentExceededWith(double chance, double freedom) {
    double z = exceededWith(chance);
    double degrees = Math.max(1, freedom);
    return Math.sqrt(degrees * StrictMath.expm1(Math.min(z * z / (degrees - 0.5), 100)));
  }

  /// The value that is exceeded with this chance, or 0 for a chance above a half.
  public static double exceededWith(double chance) {
    double low = 0;
    double high = 40;
    while (high - low > 1e-12) {
      double middle = (low + high) / 2;
      if (tail(middle) > chance) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
