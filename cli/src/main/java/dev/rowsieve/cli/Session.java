package dev.rowsieve.cli;

import java.io.PrintStream;
import java.util.function.BooleanSupplier;

/// A command's surroundings.
///
/// @param out takes results
/// @param err takes progress, warnings and errors
/// @param terminal whether `err` is a terminal
/// @param interrupted whether the user has asked to stop
record Session(PrintStream out, PrintStream err, boolean terminal, BooleanSupplier interrupted) {
  /// Prints one line on `err`.
  void tell(String message) {
    err.println("rowsieve: " + Wording.printable(message));
  }
}
