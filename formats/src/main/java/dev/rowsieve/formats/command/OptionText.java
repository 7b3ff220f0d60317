package dev.rowsieve.formats.command;

import dev.rowsieve.engine.Rank;
import dev.rowsieve.engine.RowsieveException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Reads the values that `rowsieve` and the Spark command must spell alike.
public final class OptionText {
  /// What [#rank] takes, for a message.
  public static final String RANKS =
      "a count of at least 1, a fraction below 1 such as 0.95, or auto";

  private OptionText() {}

  /// The names in lists such as `a,b`. A backslash makes the next comma part of a name.
  public static List<String> names(List<String> lists) {
    List<String> names = new ArrayList<>();
    for (String list : lists) {
      for (String name : list.split("(?<!\\\\),", -1)) {
        names.add(name.replace("\\,", ","));
      }
    }
    return names;
  }

  /// Null unless `text` is one of the [#RANKS].
  public static @Nullable Rank rank(String text) {
    if (text.equalsIgnoreCase("auto")) {
      return new Rank.Auto();
    }
    try {
      return text.contains(".")
          ? new Rank.Variance(Double.parseDouble(text))
          : new Rank.Fixed(Integer.parseInt(text));
    } catch (NumberFormatException | RowsieveException _) {
      return null;
    }
  }
}
