package dev.rowsieve.cli;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.command.ExitCode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/// Turns whatever a command threw into one line and an exit code. Only a bug gets a stack trace.
final class Failure {
  static final String CLOSED_OUTPUT =
      "cannot write to standard output. Check where it is redirected.";

  private Failure() {}

  static ExitCode report(Throwable thrown, Session session, String afterInterruption) {
    return switch (thrown) {
      case ParameterException e -> {
        String command = e.getCommandLine().getCommandSpec().qualifiedName();
        session.tell(e.getMessage() + "." + suggestion(e) + " See '" + command + " --help'.");
        yield ExitCode.WRONG_CALL;
      }
      case RowsieveException e -> {
        ExitCode code = ExitCode.of(e.kind());
        session.tell(
            code == ExitCode.INTERRUPTED
                ? "interrupted. " + afterInterruption
                : String.valueOf(e.getMessage()));
        yield code;
      }
      case OutOfMemoryError e -> {
        session.tell(
            "out of memory ("
                + e.getMessage()
                + "). Lower --memory to what the machine has, lower the rank, or allow more heap,"
                + " as with ROWSIEVE_JAVA_OPTS=-Xmx8g.");
        yield ExitCode.RESOURCE;
      }
      case UncheckedIOException e -> ioFault(e.getCause() == null ? e : e.getCause(), session);
      case IOException e -> ioFault(e, session);
      // The JVM may deliver a fault in a mapping some time after the copy that met it.
      case InternalError e when String.valueOf(e.getMessage()).contains("unsafe memory access") -> {
        session.tell("a mapped file shrank or its device failed. Check the input and run again.");
        yield ExitCode.RESOURCE;
      }
      default -> {
        session.tell("this is a bug in rowsieve. Please report it with the lines below.");
        thrown.printStackTrace(session.err());
        yield ExitCode.BUG;
      }
    };
  }

  private static ExitCode ioFault(Throwable fault, Session session) {
    String file = fault instanceof FileSystemException e ? e.getFile() + ": " : "";
    session.tell(
        file + "I/O failed (" + Faults.reason(fault) + "). Check free space and permissions.");
    return ExitCode.RESOURCE;
  }

  private static String suggestion(ParameterException e) {
    if (!(e instanceof UnmatchedArgumentException unmatched)
        || unmatched.getUnmatched().isEmpty()) {
      return "";
    }
    CommandSpec command = e.getCommandLine().getCommandSpec();
    boolean wantsCommand = command.parent() == null && !unmatched.isUnknownOption();
    return Spelling.nearest(
            unmatched.getUnmatched().getFirst(),
            wantsCommand ? Commands.NAMES : command.optionsMap().keySet())
        .map(name -> " Did you mean " + name + "?")
        .orElse(wantsCommand ? " Start with a command, such as fit." : "");
  }
}
