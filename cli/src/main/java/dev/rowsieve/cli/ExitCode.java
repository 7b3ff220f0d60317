package dev.rowsieve.cli;

/// How a command ended. Scripts rely on the values.
enum ExitCode {
  DONE(0),
  BUG(1),
  WRONG_CALL(2),
  BAD_INPUT(3),
  /// Out of disk or memory, or an I/O fault.
  RESOURCE(4),
  INTERRUPTED(130);

  private final int value;

  ExitCode(int value) {
    this.value = value;
  }

  int value() {
    return value;
  }
}
