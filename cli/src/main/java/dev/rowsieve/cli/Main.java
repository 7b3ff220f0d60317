package dev.rowsieve.cli;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.WarmUp;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/// The `rowsieve` command.
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    if (args.length > 2 && args[0].equals("fit")) {
      // Compiling the kernels overlaps with parsing. Most inputs are float32.
      WarmUp.inBackground(Precision.FLOAT32);
    }
    // Every option has a converter of its own, so picocli need not look for others, or for Groovy.
    System.setProperty("picocli.converters.excludes", ".*");
    System.setProperty("picocli.disable.closures", "true");
    // Java cannot ask whether standard error alone is a terminal, so the launcher tells it.
    boolean terminal = Boolean.getBoolean("rowsieve.terminal");
    Interruption interruption = Interruption.install();
    int code = run(new Session(System.out, System.err, terminal, interruption::requested), args);
    interruption.finished();
    if (code != ExitCode.DONE.value()) {
      System.exit(code);
    }
  }

  /// Runs one command line and returns its exit code.
  static int run(Session session, String... args) {
    try {
      dispatch(session, args);
      if (session.out().checkError()) {
        session.tell("cannot write to standard output. Check where it is redirected.");
        return ExitCode.RESOURCE.value();
      }
      return ExitCode.DONE.value();
    } catch (Exception | Error e) {
      return Failure.report(e, session).value();
    }
  }

  private static void dispatch(Session session, String[] args) throws IOException {
    List<Command> commands = List.of(new FitCommand(), new InspectCommand(), new GenerateCommand());
    CommandLine line = new CommandLine(root(commands));
    line.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    ParseResult parsed = line.parseArgs(args);
    ParseResult chosen = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
    if (parsed.isUsageHelpRequested() || chosen.isUsageHelpRequested()) {
      CommandLine asked = chosen.commandSpec().commandLine();
      session.out().print(asked.getUsageMessage(CommandLine.Help.Ansi.OFF));
    } else if (parsed.isVersionHelpRequested()) {
      String version = Main.class.getPackage().getImplementationVersion();
      session.out().println("rowsieve " + Objects.requireNonNullElse(version, "(unpackaged)"));
    } else if (!parsed.hasSubcommand()) {
      throw new CommandLine.ParameterException(line, "Name a command: fit, inspect or generate");
    } else {
      for (Command command : commands) {
        if (command.syntax().spec().name().equals(chosen.commandSpec().name())) {
          command.run(session);
        }
      }
    }
  }

  private static CommandSpec root(List<Command> commands) {
    Syntax root =
        new Syntax(
            "rowsieve",
            "COMMAND [OPTIONS]",
            "Finds the corrupted rows of a matrix too big for memory, and returns the low-rank"
                + " model of the rest.",
            "rowsieve generate -o data.npy --rows 10000 --columns 200 -k 5",
            "rowsieve fit data.npy -k 5 -o out",
            "rowsieve fit --help");
    CommandSpec spec = root.spec();
    spec.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("Show the version.")
            .build());
    for (Command command : commands) {
      spec.addSubcommand(command.syntax().spec().name(), command.syntax().spec());
    }
    return spec;
  }
}
