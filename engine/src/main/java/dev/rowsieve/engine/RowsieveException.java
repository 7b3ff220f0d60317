package dev.rowsieve.engine;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A failure that the user can act on. The message gives the cause and the way out.
public final class RowsieveException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /// What has to change.
  public enum Kind {
    /// An option is out of range, or does not suit this input.
    OPTION,
    /// The input cannot be used.
    INPUT,
    /// Memory or disk ran out, or a device failed.
    RESOURCE,
    /// The caller asked to stop.
    CANCELLED
  }

  private final Kind kind;
  private final @Nullable String place;

  public RowsieveException(Kind kind, String message) {
    this(kind, message, null);
  }

  public RowsieveException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
    place = null;
  }

  /// A failure whose message starts with the file or folder that it is about.
  public RowsieveException(Kind kind, String place, String finding, @Nullable Throwable cause) {
    super(place + ": " + finding, cause);
    this.kind = kind;
    this.place = place;
  }

  /// The file or folder that the message starts with, if it does.
  public Optional<String> place() {
    return Optional.ofNullable(place);
  }

  public Kind kind() {
    return kind;
  }
}
