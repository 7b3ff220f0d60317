package dev.rowsieve.engine.fit;

/// The library's log. All of it is at level DEBUG, because the JDK's default logger would print
/// anything higher. What a user must know is in [dev.rowsieve.engine.Fit#warnings].
final class Log {
  private static final System.Logger LOGGER = System.getLogger("dev.rowsieve");

  private Log() {}

  static void debug(String message) {
    LOGGER.log(System.Logger.Level.DEBUG, message);
  }
}
