package dev.rowsieve.formats.parquet.encoding;

/// Bytes that cannot be read as Parquet. The caller, who knows the file, makes a refusal of it.
public final class MalformedParquet extends RuntimeException {
  private static final long serialVersionUID = 1;

  private MalformedParquet(String finding) {
    super(finding);
  }

  public static MalformedParquet damaged(String reason) {
    return new MalformedParquet(
        "the Parquet file is damaged or truncated (" + reason + "). Copy or write it again.");
  }

  /// For a feature that the format allows.
  public static MalformedParquet unsupported(String feature, String wayOut) {
    return new MalformedParquet(feature + " cannot be read. " + wayOut);
  }

  /// Throws [#damaged] unless `holds`.
  public static void require(boolean holds, String reason) {
    if (!holds) {
      throw damaged(reason);
    }
  }
}
