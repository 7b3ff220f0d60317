package dev.rowsieve.cli;

import dev.rowsieve.cli.text.Wording;
import java.io.PrintStream;
import java.nio.channels.ReadableByteChannel;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/// A command's surroundings.
///
/// @param in opens standard input
/// @param out takes results
/// @param err takes progress, warnings and errors
/// @param terminal whether `err` is a terminal
/// @param interrupted whether the user has asked to stop
record Session(
    Supplier<ReadableByteChannel> in,
    PrintStream out,
    PrintStream err,
    boolean terminal,
    BooleanSupplier interrupted) {
  void warn(List<String> warnings) {
    for (String warning : warnings) {
      tell("warning: " + warning);
    }
  }

  /// Prints one line on `err`.
  void tell(String message) {
    err.println("rowsieve: " + Wording.printable(message));
  }
}
