package dev.rowsieve.formats.command;

import dev.rowsieve.engine.option.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/// Declares a command's options, in the order of its help, for the command line and for Spark. It
/// builds picocli's model directly, which starts faster than reading annotations.
///
/// In `names`, an option's names and the label of its value are separated by spaces, as in `-o
/// --output DIR`.
public final class Syntax {
  private final CommandSpec spec = CommandSpec.create();

  public Syntax(String name, String synopsis, String description, String... examples) {
    String command = name.contains("rowsieve") ? name : "rowsieve " + name;
    spec.name(name)
        .usageMessage()
        .customSynopsis(command + " " + synopsis)
        .description(description)
        .sortOptions(false)
        .width(100)
        .longOptionsMaxWidth(26)
        .parameterListHeading("%n")
        .optionListHeading("%nOptions:%n")
        .commandListHeading("%nCommands:%n")
        .footerHeading("%nExamples:%n")
        .footer("  " + String.join("%n  ", examples));
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
  }

  public CommandSpec spec() {
    return spec;
  }

  /// Throws a [ParameterException] for a wrong call. Otherwise each [Argument] has its value.
  public ParseResult parse(String... words) {
    return new CommandLine(spec)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .parseArgs(words);
  }

  public static String help(CommandSpec command) {
    return command.commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  /// One line that says what is wrong, and what a mistyped word may have meant.
  public static String explain(ParameterException wrong) {
    CommandSpec command = wrong.getCommandLine().getCommandSpec();
    String suggestion = "";
    if (wrong instanceof UnmatchedArgumentException word && !word.getUnmatched().isEmpty()) {
      boolean wantsCommand = !command.subcommands().isEmpty() && !word.isUnknownOption();
      Set<String> names = (wantsCommand ? command.subcommands() : command.optionsMap()).keySet();
      suggestion =
          NearestName.to(word.getUnmatched().getFirst(), names)
              .map(name -> " Did you mean " + name + "?")
              .orElse(wantsCommand ? " Start with a command, such as fit." : "");
    }
    return wrong.getMessage() + "." + suggestion + " See '" + command.qualifiedName() + " --help'.";
  }

  /// The last parameters, of which there must be one or more.
  public <T> Argument<List<T>> parameters(String label, ValueType<T> type, String description) {
    var builder = PositionalParamSpec.builder().index(spec.positionalParameters().size() + "..*");
    return add(
        builder.arity("1..*").type(List.class).auxiliaryTypes(Object.class),
        label,
        type,
        description);
  }

  /// One parameter, which must come before any [#parameters].
  public Argument<Path> path(String label, String description) {
    return add(
        PositionalParamSpec.builder().index("0").arity("1").type(Path.class),
        label,
        Values.PATH,
        description);
  }

  public Argument<Boolean> flag(String names, String description) {
    return add(
        OptionSpec.builder(names.split(" ", -1)).type(Boolean.class).arity("0"), description);
  }

  public <T> Argument<T> optional(String names, ValueType<T> type, String description) {
    return add(withValue(names, type), description);
  }

  /// An option whose help ends with any `fallback`, which the caller applies.
  public <T> Argument<T> optional(
      String names, ValueType<T> type, String description, @Nullable Object fallback) {
    String ending = fallback == null ? "" : " Default: " + ValueType.text(fallback) + ".";
    return optional(names, type, description + ending.replace(".0.", "."));
  }

  /// An option that may be repeated. [Values#names] splits its values.
  public Argument<List<String>> names(String names, String description) {
    return add(
        withValue(names, Values.NAME)
            .converters(text -> text)
            .type(List.class)
            .auxiliaryTypes(String.class),
        description);
  }

  public <T> Argument<T> required(String names, ValueType<T> type, String description) {
    return add(withValue(names, type).required(true), description);
  }

  private static OptionSpec.Builder withValue(String names, ValueType<?> type) {
    int label = names.lastIndexOf(' ');
    return OptionSpec.builder(names.substring(0, label).split(" ", -1))
        .paramLabel(names.substring(label + 1))
        .type(Object.class)
        .arity("1")
        .completionCandidates(type.words().isEmpty() ? null : type.words())
        .converters(text -> convert(text, type));
  }

  private static Object convert(String text, ValueType<?> type) {
    Object value = type.read(text);
    if (value == null) {
      throw new CommandLine.TypeConversionException("'" + text + "' is not " + type.expected());
    }
    return value;
  }

  private <T> Argument<T> add(OptionSpec.Builder builder, String description) {
    // picocli takes a description for a format string.
    OptionSpec option = builder.description(description.replace("%", "%%")).build();
    spec.addOption(option);
    return new Argument<>(option);
  }

  private <T> Argument<T> add(
      PositionalParamSpec.Builder builder, String label, ValueType<?> type, String description) {
    builder.required(true).paramLabel(label).description(description);
    PositionalParamSpec parameter = builder.converters(text -> convert(text, type)).build();
    spec.addPositional(parameter);
    return new Argument<>(parameter);
  }
}
