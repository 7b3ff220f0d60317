package dev.rowsieve.formats.command;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;

/// The value of one option or parameter, once the command line is parsed.
public record Argument<T>(ArgSpec spec) {
  /// Null if the user did not give it.
  public @Nullable T given() {
    return spec.getValue();
  }

  /// The value of a required argument.
  public T value() {
    return Objects.requireNonNull(given());
  }

  public T orElse(T fallback) {
    return Objects.requireNonNullElse(given(), fallback);
  }

  /// This argument if the user gave it, and else the `other`.
  public Argument<T> or(Argument<T> other) {
    return given() == null ? other : this;
  }

  public void ifGiven(Consumer<T> action) {
    if (given() != null) {
      action.accept(value());
    }
  }
}
