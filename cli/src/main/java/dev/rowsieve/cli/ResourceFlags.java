package dev.rowsieve.cli;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.io.ReadRate;
import java.nio.file.Files;
import java.nio.file.Path;

/// The options that limit what a command takes of the machine. None changes the result.
final class ResourceFlags {
  /// What the JVM takes by itself: its code, its compilers' work and a young generation.
  private static final long JVM_BYTES = 80L << 20;

  private final Option<Long> memory;
  private final Option<IoMode> io;
  private final Option<Long> readRate;

  private final Option<Path> spillDirectory;

  ResourceFlags(Syntax syntax) {
    memory =
        syntax.optional(
            "--memory SIZE",
            Values.SIZE,
            "The budget for the whole process, apart from the page cache, such as 512m or 4g.",
            "60% of the machine's or the container's memory");
    io =
        syntax.optional(
            "--io MODE",
            Values.oneOf(IoMode.values()),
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
            "where the output goes");
  }

  Resources apply(Resources given) {
    Resources resources = given;
    Long budget = memory.given();
    if (budget != null) {
      resources = resources.withMemory(budget, JVM_BYTES);
      HeapKeeper.keepWithin(budget);
    }
    Path folder = spillDirectory.given();
    if (folder != null && !Files.isDirectory(folder)) {
      throw new RowsieveException(
          RowsieveException.Kind.OPTION,
          folder + ": --spill-dir is not a folder. Create it, or name another.");
    }
    return folder == null ? resources : resources.withSpillDirectory(folder);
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
