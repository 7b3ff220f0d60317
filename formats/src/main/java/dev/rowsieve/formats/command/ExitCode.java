package dev.rowsieve.formats.command;

import dev.rowsieve.engine.RowsieveException;

/// How a command ended. Scripts rely on the values.
public enum ExitCode {
  DONE(0, "Done, perhaps with warnings."),
  BUG(1, "A bug in rowsieve."),
  WRONG_CALL(2, "A wrong call: an unknown option, a value out of range, an output that exists."),
  BAD_INPUT(3, "Bad input: missing, empty, truncated, damaged or unsupported."),
  RESOURCE(4, "Out of disk or memory, an I/O fault, or no Java 25."),
  INTERRUPTED(130, "Interrupted by Ctrl-C or SIGTERM.");

  private final int value;
  private final String meaning;

  ExitCode(int value, String meaning) {
    this.value = value;
    this.meaning = meaning;
  }

  public static ExitCode of(RowsieveException.Kind kind) {
    return switch (kind) {
      case OPTION -> WRONG_CALL;
      case INPUT -> BAD_INPUT;
      case RESOURCE -> RESOURCE;
      case CANCELLED -> INTERRUPTED;
    };
  }

  public int value() {
    return value;
  }

  public String meaning() {
    return meaning;
  }
}
