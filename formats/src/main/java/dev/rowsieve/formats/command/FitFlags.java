package dev.rowsieve.formats.command;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.option.FitOption;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.engine.refusal.OptionNames;
import java.util.LinkedHashMap;
import java.util.Map;

/// A flag for each [FitOption]. A switch that is not always off by default also gets a `--no-`
/// flag.
public final class FitFlags {
  private final Map<String, Argument<?>> flags = new LinkedHashMap<>();
  private final Map<String, Argument<Boolean>> negations = new LinkedHashMap<>();

  public FitFlags(Syntax syntax) {
    for (FitOption<?> option : FitOption.all()) {
      String flag = OptionNames.flag(option.name());
      Object fallback = option.fallback().orElse(null);
      if (option.label().isEmpty()) {
        flags.put(option.name(), syntax.flag(flag, option.help()));
        if (!Boolean.FALSE.equals(fallback)) {
          negations.put(
              option.name(), syntax.flag("--no" + flag.substring(1), "Turn " + flag + " off."));
        }
      } else {
        String names = (option.equals(FitOption.RANK) ? "-k " : "") + flag + " " + option.label();
        flags.put(option.name(), syntax.optional(names, option.type(), option.help(), fallback));
      }
    }
  }

  /// Throws if a value is out of range, or if flags contradict each other.
  public FitOptions options() {
    FitOptions.Builder options = FitOptions.builder();
    flags.forEach((name, flag) -> flag.ifGiven(value -> options.set(name, ValueType.text(value))));
    for (Map.Entry<String, Argument<Boolean>> negation : negations.entrySet()) {
      if (negation.getValue().orElse(false)) {
        Argument<?> positive = flags.get(negation.getKey());
        if (positive != null && positive.given() != null) {
          String flag = OptionNames.flag(negation.getKey());
          throw new RowsieveException(
              RowsieveException.Kind.OPTION,
              flag + " and --no" + flag.substring(1) + " contradict. Leave one out.");
        }
        options.set(negation.getKey(), "false");
      }
    }
    return options.build();
  }
}
