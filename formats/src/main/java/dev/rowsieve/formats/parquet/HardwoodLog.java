package dev.rowsieve.formats.parquet;

/// Keeps Hardwood's notices, such as which vector width it uses, off standard error.
final class HardwoodLog {
  /// Held, since a logger forgets its level once nothing refers to it.
  private static final java.util.logging.Logger LOGGER =
      java.util.logging.Logger.getLogger("dev.hardwood");

  private HardwoodLog() {}

  static void silence() {
    LOGGER.setLevel(java.util.logging.Level.OFF);
  }
}
