package dev.rowsieve.spark;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.command.OptionText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What the command was asked to do. The flags are spelt as for `rowsieve fit`.
final class Arguments {
  private static final String USAGE =
      """
      Usage: spark-submit [SPARK OPTIONS] rowsieve-spark.jar INPUT... -o DIR [-k RANK] [OPTIONS]
      Flag the corrupted rows of Parquet files, and fit a low-rank model to the rest.

        -o, --output DIR              the result folder, which every executor can write to
        --select A,B                  the columns of the matrix; by default, chosen by type
        --id A,B                      columns to carry into rows.parquet
        --coordinates                 also write every row's coordinates
        --whiten                      write them divided by their deviations
        --cache                       decode the input once, and keep it on the executors
        --force                       replace an earlier result, once the new one is whole
        --json                        print summary.json in place of the readable summary
        -h, --help                    print this
        --no-center                   do not subtract the mean
      """;

  private static final String EXAMPLE =
      """

      Example:
        spark-submit --master 'local[2]' rowsieve-spark.jar rows -k 10 --id id -o out
      """;

  private static final Set<String> SWITCHES =
      Set.of("--coordinates", "--whiten", "--cache", "--force", "--json");

  private final List<String> inputs = new ArrayList<>();
  private final List<String> select = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private final Set<String> given = new HashSet<>();
  private final FitOptions options;
  private String output = "";

  /// Throws if the call is wrong.
  Arguments(List<String> words) {
    FitOptions.Builder builder = FitOptions.builder();
    Deque<String> rest = new ArrayDeque<>(words);
    while (!rest.isEmpty()) {
      String word = rest.pop();
      int equals = word.startsWith("-") ? word.indexOf('=') : -1;
      if (word.isEmpty()) {
        throw wrong("an input's name is empty");
      } else if (!word.startsWith("-")) {
        inputs.add(word);
      } else if (equals < 0) {
        take(word, null, rest, builder);
      } else {
        take(word.substring(0, equals), word.substring(equals + 1), rest, builder);
      }
    }
    if (inputs.isEmpty() || output.isEmpty()) {
      throw wrong(inputs.isEmpty() ? "no input is named" : "-o is missing");
    }
    if (has("--center") && has("--no-center")) {
      throw wrong("--center and --no-center contradict");
    }
    options = builder.build();
  }

  private void take(
      String word, @Nullable String attached, Deque<String> rest, FitOptions.Builder builder) {
    String flag = word.equals("-k") ? "--rank" : word.equals("-o") ? "--output" : word;
    Setting setting = settingOf(flag.equals("--no-center") ? "--center" : flag);
    boolean isList = flag.equals("--select") || flag.equals("--id");
    boolean isSwitch = SWITCHES.contains(flag) || (setting != null && setting.isSwitch());
    if (setting == null && !isList && !isSwitch && !flag.equals("--output")) {
      throw wrong("there is no option " + word);
    } else if (!given.add(flag) && !isList) {
      throw wrong(word + " is given twice");
    } else if (isSwitch ? attached != null : attached == null && rest.isEmpty()) {
      throw wrong(word + (isSwitch ? " takes no value" : " needs a value"));
    }
    String value =
        isSwitch
            ? Boolean.toString(!flag.equals("--no-center"))
            : attached == null ? rest.pop() : attached;
    if (setting != null) {
      setting.apply(builder, value);
    } else if (isList) {
      (flag.equals("--id") ? ids : select).addAll(OptionText.names(List.of(value)));
    } else if (!isSwitch) {
      output = value;
    }
  }

  private static @Nullable Setting settingOf(String flag) {
    for (Setting setting : Setting.values()) {
      if (setting.flag().equals(flag)) {
        return setting;
      }
    }
    return null;
  }

  private static RowsieveException wrong(String finding) {
    return new RowsieveException(RowsieveException.Kind.OPTION, finding + ". See --help.");
  }

  static String help() {
    StringBuilder text = new StringBuilder(USAGE);
    for (Setting setting : Setting.values()) {
      String flag = (setting == Setting.RANK ? "-k, " : "") + setting.flag();
      text.append(
          "  %-29s %s%s%n"
              .formatted(
                  setting.isSwitch() ? flag : flag + " VALUE",
                  setting.meaning(),
                  setting
                      .fallback()
                      .filter(_ -> !setting.isSwitch())
                      .map(value -> " (default: " + value + ")")
                      .orElse("")));
    }
    return text.append(EXAMPLE).toString();
  }

  List<String> inputs() {
    return inputs;
  }

  String output() {
    return output;
  }

  List<String> select() {
    return select;
  }

  List<String> ids() {
    return ids;
  }

  FitOptions options() {
    return options;
  }

  /// Whether this flag was given.
  boolean has(String flag) {
    return given.contains(flag);
  }

  boolean coordinates() {
    return has("--coordinates") || has("--whiten");
  }
}
