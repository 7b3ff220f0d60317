package dev.rowsieve.cli.text;

import dev.rowsieve.formats.command.ExitCode;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/// All commands as one page of roff.
public final class ManPage {
  private final StringBuilder page = new StringBuilder();

  private ManPage() {}

  public static String of(CommandSpec root, String version) {
    ManPage man = new ManPage();
    man.page.append(".TH ROWSIEVE 1 \"\" \"rowsieve ").append(version).append("\"\n.ad l\n");
    man.page.append(".SH NAME\nrowsieve \\- find a matrix's corrupted rows, and model the rest\n");
    man.command("DESCRIPTION", root);
    for (CommandLine command : root.subcommands().values()) {
      man.command(command.getCommandName().toUpperCase(Locale.ROOT), command.getCommandSpec());
    }
    man.add(".SH", "EXIT STATUS");
    for (ExitCode code : ExitCode.values()) {
      man.entry(Integer.toString(code.value()), code.meaning());
    }
    man.add(".SH", "ENVIRONMENT");
    man.entry("ROWSIEVE_JAVA_HOME", "The Java to use, version 25 or later.");
    man.entry("ROWSIEVE_JAVA_OPTS", "More JVM flags, separated by spaces.");
    man.add(".SH", "SEE ALSO");
    man.add(".PP", "README.md and the folder docs, beside bin, hold the manual.");
    return man.page.toString();
  }

  private void command(String title, CommandSpec command) {
    add(".SH", title);
    add(".B", command.usageMessage().customSynopsis()[0]);
    add(".PP", command.usageMessage().description()[0]);
    for (ArgSpec parameter : command.positionalParameters()) {
      entry(parameter.paramLabel(), parameter.description()[0]);
    }
    for (OptionSpec option : command.options()) {
      String value = option.arity().max() == 0 ? "" : " " + option.paramLabel();
      entry(String.join(", ", option.names()) + value, option.description()[0]);
    }
    add(".PP", "Examples:");
    for (String example : command.usageMessage().footer()[0].split("%n", -1)) {
      add(".br", example);
    }
  }

  private void entry(String name, String description) {
    add(".TP\n.B", name);
    text(description.replace("%%", "%"));
  }

  private void add(String request, String line) {
    page.append(request).append('\n');
    text(line);
  }

  /// `\&` keeps a line that starts with a dot from being a request.
  private void text(String line) {
    page.append("\\&").append(line.replace("\\", "\\e").replace("-", "\\-")).append('\n');
  }
}
