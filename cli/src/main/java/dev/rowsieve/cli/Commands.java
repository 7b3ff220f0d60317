package dev.rowsieve.cli;

import dev.rowsieve.formats.command.Syntax;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.OptionSpec;

/// The list of commands.
final class Commands {
  static final List<String> NAMES =
      List.of("fit", "clean", "apply", "reconstruct", "report", "inspect", "convert", "generate");

  private Commands() {}

  /// The one that is named, since declaring options takes time, or else all of them.
  static List<Command> declare(String... args) {
    List<String> names = args.length > 0 && NAMES.contains(args[0]) ? List.of(args[0]) : NAMES;
    List<Command> commands = new ArrayList<>();
    for (String name : names) {
      commands.add(
          switch (name) {
            case "fit" -> new FitCommand(List.of(args));
            case "clean" -> new CleanCommand();
            case "apply" -> new ApplyCommand();
            case "reconstruct" -> new ReconstructCommand();
            case "report" -> new ReportCommand();
            case "inspect" -> new InspectCommand();
            case "convert" -> new ConvertCommand();
            case "generate" -> new GenerateCommand();
            default -> throw new AssertionError(name);
          });
    }
    return commands;
  }

  static Syntax root(List<Command> commands) {
    Syntax root =
        new Syntax(
            "rowsieve",
            "COMMAND [OPTIONS]",
            "Finds the corrupted rows of a matrix too big for memory, and returns the low-rank"
                + " model of the rest.",
            "rowsieve generate -o data.npy --rows 10000 --columns 200 -k 5",
            "rowsieve fit data.npy -k 5 -o out",
            "rowsieve clean out data.npy -o data-clean.npy",
            "rowsieve fit --help");
    var version = OptionSpec.builder("-V", "--version").description("Show the version.");
    root.spec().addOption(version.versionHelp(true).build());
    for (Command command : commands) {
      root.spec().addSubcommand(command.syntax.spec().name(), command.syntax.spec());
    }
    return root;
  }
}
