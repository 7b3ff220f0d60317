package dev.rowsieve.cli;

import dev.rowsieve.cli.text.ManPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/// Writes the man page and the shell completion, from the declarations that also make `--help`. The
/// build runs it with the folder `share` and the version.
final class ShellFiles {
  private ShellFiles() {}

  static void main(String[] args) throws IOException {
    Path share = Path.of(args[0]);
    CommandSpec root = Commands.root(Commands.declare()).spec();
    write(share.resolve("man/man1"), "rowsieve.1", ManPage.of(root, args[1]));
    write(
        share.resolve("bash-completion/completions"),
        "rowsieve",
        AutoComplete.bash("rowsieve", new CommandLine(root)));
  }

  private static void write(Path folder, String name, String text) throws IOException {
    Files.writeString(Files.createDirectories(folder).resolve(name), text);
  }
}
