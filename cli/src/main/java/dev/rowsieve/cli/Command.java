package dev.rowsieve.cli;

import java.io.IOException;

/// One subcommand. An instance serves one command line.
interface Command {
  Syntax syntax();

  /// Called once the options of [#syntax] have their values. Any failure is thrown.
  void run(Session session) throws IOException;

  /// What to tell a user who has stopped it.
  default String afterInterruption() {
    return "Nothing was written or replaced.";
  }
}
