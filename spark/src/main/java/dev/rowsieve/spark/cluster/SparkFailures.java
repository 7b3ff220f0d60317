package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.io.ObjectStreamException;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkThrowable;
import org.jspecify.annotations.Nullable;

/// Finds a failure that the user can act on inside the exceptions in which Spark reports it.
public final class SparkFailures {
  /// The starts of Spark's names for errors that are the input's fault.
  private static final List<String> BAD_FILES =
      List.of("FAILED_READ_FILE", "CANNOT_READ_FILE_FOOTER", "PARQUET_", "UNABLE_TO_INFER_SCHEMA");

  private SparkFailures() {}

  /// Removes the stack traces from a refusal that a task will throw. Spark logs a failed task's
  /// stack, which would bury the message.
  static RowsieveException withoutStack(RowsieveException refusal) {
    for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
      cause.setStackTrace(new StackTraceElement[0]);
    }
    return refusal;
  }

  /// Returns rowsieve's own exception among the causes. It is null if there is none, or if it only
  /// says that Spark stopped a task.
  static @Nullable RowsieveException in(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RowsieveException refusal) {
        return refusal.kind() == RowsieveException.Kind.CANCELLED ? null : refusal;
      }
    }
    return null;
  }

  /// Returns rowsieve's own exception, or one that explains Spark's refusal of a Parquet file of
  /// the `input`, or an I/O fault.
  public static @Nullable RowsieveException in(Throwable failure, NamedInput input) {
    RowsieveException own = in(failure);
    if (own != null) {
      return own;
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SparkThrowable error && isAboutFiles(error)) {
        Map<String, String> facts = error.getMessageParameters();
        return new NamedInput(facts.getOrDefault("path", facts.getOrDefault("file", input.name())))
            .refusal(
                "Spark cannot read this as Parquet ("
                    + firstLine(deepest(cause))
                    + "). Check that every file is whole, is Parquet, and has the columns and types of the others.");
      }
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      boolean isFault = cause instanceof IOException && !(cause instanceof ObjectStreamException);
      if (isFault || cause instanceof OutOfMemoryError) {
        return new RowsieveException(
            RowsieveException.Kind.RESOURCE,
            isFault
                ? "I/O failed (" + firstLine(cause) + "). Check free space and permissions."
                : "out of memory. Raise --driver-memory or --executor-memory, or lower the rank.",
            failure);
      }
    }
    return null;
  }

  private static boolean isAboutFiles(SparkThrowable error) {
    String condition = error.getCondition();
    return condition != null && BAD_FILES.stream().anyMatch(condition::startsWith);
  }

  private static Throwable deepest(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null ? failure : deepest(cause);
  }

  private static String firstLine(Throwable failure) {
    String message = failure.getMessage();
    return message == null ? failure.toString() : message.lines().findFirst().orElse("");
  }
}
