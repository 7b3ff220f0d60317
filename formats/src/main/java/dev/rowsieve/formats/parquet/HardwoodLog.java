package dev.rowsieve.formats.parquet;

import java.util.logging.Level;
import java.util.logging.Logger;

/// Keeps Hardwood's notices, such as which vector width it uses, off standard error.
final class HardwoodLog {
  /// Held, since a logger forgets its level once nothing refers to it.
  private static final Logger LOGGER = Logger.getLogger("dev.hardwood");

  private HardwoodLog() {}

  static void silence() {
    LOGGER.setLevel(Level.OFF);
  }
}
