package dev.rowsieve.cli;

import dev.rowsieve.formats.command.Syntax;
import java.io.IOException;

/// One subcommand. An instance serves one command line.
abstract class Command {
  /// Each field of a subclass declares its options here.
  final Syntax syntax;

  Command(String name, String synopsis, String description, String... examples) {
    syntax = new Syntax(name, synopsis, description, examples);
  }

  /// Called once the options of [#syntax] have their values. Any failure is thrown.
  abstract void run(Session session) throws IOException;

  /// What to tell a user who has stopped it.
  String afterInterruption() {
    return "Nothing was written or replaced.";
  }
}
