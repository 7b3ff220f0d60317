package dev.rowsieve.cli;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OutOfRange;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/// The value of one option or parameter, once the command line is parsed.
final class Option<T> {
  private final ArgSpec spec;

  Option(ArgSpec spec) {
    this.spec = spec;
  }

  /// Null if the user did not give it.
  @Nullable T given() {
    return spec.getValue();
  }

  /// The value of a required option.
  T value() {
    return Objects.requireNonNull(given());
  }

  T orElse(T fallback) {
    T value = given();
    return value == null ? fallback : value;
  }

  /// A refusal of the value names the option.
  void ifGiven(Consumer<T> action) {
    T value = given();
    if (value != null) {
      try {
        action.accept(value);
      } catch (RowsieveException e) {
        throw named(e);
      }
    }
  }

  /// As [#ifGiven], for a `target` that is immutable.
  <R> R applyTo(R target, BiFunction<R, T, R> with) {
    T value = given();
    try {
      return value == null ? target : with.apply(target, value);
    } catch (RowsieveException e) {
      throw named(e);
    }
  }

  private RowsieveException named(RowsieveException e) {
    return spec instanceof OptionSpec option && e.getCause() instanceof OutOfRange range
        ? range.refusal(option.longestName())
        : e;
  }
}
