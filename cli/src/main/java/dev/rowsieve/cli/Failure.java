package dev.rowsieve.cli;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.disk.Faults;
import dev.rowsieve.formats.command.ExitCode;
import dev.rowsieve.formats.command.Syntax;
import dev.rowsieve.formats.command.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import picocli.CommandLine.ParameterException;

/// Turns whatever a command threw into one line and an exit code. Only a bug gets a stack trace.
final class Failure {
  static final String CLOSED_OUTPUT =
      "cannot write to standard output. Check where it is redirected.";

  private Failure() {}

  static ExitCode report(Throwable thrown, Session session, String afterInterruption) {
    return switch (thrown) {
      case ParameterException e -> {
        session.tell(Syntax.explain(e));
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
      case InvalidPathException e -> {
        session.tell(Values.undecodable(e.getInput()) + ".");
        yield ExitCode.WRONG_CALL;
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
}
