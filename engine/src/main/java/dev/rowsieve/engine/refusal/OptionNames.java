package dev.rowsieve.engine.refusal;

import java.util.function.Supplier;
import java.util.regex.Pattern;

/// Spells the options that a message names in the way that its reader sets them: a host reads
/// `powerIterations`, and the user of a command reads `--power-iterations`.
///
/// Names are spelled while a message is put together and never afterwards, so the file and column
/// names in it stay as they are.
public final class OptionNames {
  private static final ThreadLocal<Boolean> AS_FLAGS = new InheritableThreadLocal<>();

  private OptionNames() {}

  /// Runs a command. Messages name flags on this thread, and on the threads that it starts.
  public static <T> T asFlags(Supplier<T> command) {
    AS_FLAGS.set(true);
    try {
      return command.get();
    } finally {
      AS_FLAGS.remove();
    }
  }

  /// One option, as the subject of a sentence.
  public static String of(String name) {
    return AS_FLAGS.get() == null ? name : flag(name);
  }

  /// `literal` has each option between backticks, with a value after a space if it needs one. It
  /// must hold no text of the user's.
  public static String spell(String literal) {
    return AS_FLAGS.get() == null
        ? literal
        : Pattern.compile("`([^`]+)`").matcher(literal).replaceAll(name -> flag(name.group(1)));
  }

  /// `--two-sided` for `twoSided`.
  public static String flag(String name) {
    StringBuilder flag = new StringBuilder("--");
    for (int i = 0; i < name.length(); i++) {
      char letter = name.charAt(i);
      flag.append(Character.isUpperCase(letter) ? "-" : "").append(Character.toLowerCase(letter));
    }
    return flag.toString();
  }
}
