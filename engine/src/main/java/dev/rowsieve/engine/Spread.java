package dev.rowsieve.engine;

/// How a gate estimates the standard deviation of a per-row figure. Each is scaled to be right for
/// normal data.
public enum Spread {
  /// The median absolute deviation from the median. Withstands up to half bad rows.
  MAD,
  /// The interquartile range. Withstands a quarter.
  IQR,
  /// The root mean square deviation from the median, without the largest share `alpha` of the
  /// deviations. Withstands that share.
  TRIMMED,
  /// As `TRIMMED`, with the largest deviations clipped instead of left out.
  WINSORIZED
}
