package dev.rowsieve.cli;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.option.ValueType;
import dev.rowsieve.formats.bytes.IoMode;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.bytes.ReadRate;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.Syntax;
import dev.rowsieve.formats.command.Values;
import dev.rowsieve.formats.output.OutputPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/// The options that limit what a command takes of the machine.
final class ResourceFlags {
  private final MemoryFlag memory;
  private final Argument<IoMode> io;
  private final Argument<Long> readRate;
  private final Argument<Path> spillDirectory;

  ResourceFlags(Syntax syntax) {
    memory = new MemoryFlag(syntax);
    io =
        syntax.optional(
            "--io MODE",
            ValueType.oneOf(IoMode.values()),
            "read for positional reads, mmap to map the file, or auto.",
            IoMode.AUTO);
    readRate =
        syntax.optional(
            "--max-read-rate SIZE",
            Values.SIZE,
            "The most bytes to read from the input in a second, such as 200m.");
    spillDirectory =
        syntax.optional(
            "--spill-dir DIR",
            Values.PATH,
            "An existing folder for temporary files.",
            "where the output goes, if there is one");
  }

  Resources apply(Resources given) {
    Resources resources = memory.apply(given);
    Path folder = spillDirectory.given();
    if (folder != null && !Files.isDirectory(folder)) {
      throw OutputPaths.refusal(folder, "--spill-dir is not a folder. Create it, or name another.");
    }
    return folder == null ? resources : resources.withSpillDirectory(folder);
  }

  /// `--memory` as it was typed, or nothing.
  List<String> memoryArguments() {
    return memory.arguments();
  }

  IoOptions io(Resources resources) {
    Long rate = readRate.given();
    return IoOptions.of(
        io.orElse(IoMode.AUTO),
        rate == null ? ReadRate.UNLIMITED : ReadRate.of(rate, resources.cancellation()),
        resources);
  }

  /// With temporary files in `folder`, unless the user named another.
  Resources spillingTo(Path folder, Resources resources) {
    return resources.withSpillDirectory(spillDirectory.orElse(folder));
  }
}
