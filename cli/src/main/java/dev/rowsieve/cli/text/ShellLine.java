package dev.rowsieve.cli.text;

import java.util.List;
import java.util.StringJoiner;

/// Writes a call of rowsieve as it could be typed into a shell.
public final class ShellLine {
  private static final int MOST_ARGUMENTS = 60;

  private ShellLine() {}

  public static String of(List<String> arguments) {
    StringJoiner line = new StringJoiner(" ", "rowsieve ", "");
    for (int i = 0; i < arguments.size(); i++) {
      String argument = arguments.get(i);
      // The options come last, after what may be thousands of shards.
      if (i < MOST_ARGUMENTS / 2 || i >= arguments.size() - MOST_ARGUMENTS / 2) {
        line.add(
            argument.matches("[\\w./,:=@%+-]+")
                ? argument
                : "'" + argument.replace("'", "'\\''") + "'");
      } else if (i == MOST_ARGUMENTS / 2) {
        line.add("…");
      }
    }
    return line.toString();
  }
}
