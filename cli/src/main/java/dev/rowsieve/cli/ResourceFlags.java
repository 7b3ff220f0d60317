package dev.rowsieve.cli;

import dev.rowsieve.engine.Checkpoints;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.Spill;
import dev.rowsieve.formats.io.IoMode;
import dev.rowsieve.formats.io.IoOptions;
import dev.rowsieve.formats.io.ReadRate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/// The options that limit what a fit takes of the machine. None changes the result.
final class ResourceFlags {
  /// What the JVM takes by itself: its code, its compilers' work and a young generation.
  private static final long JVM_BYTES = 80L << 20;

  private final Option<Long> memory;
  private final Option<IoMode> io;
  private final Option<Long> readRate;
  private final Option<Spill> spill;
  private final Option<Path> spillDirectory;
  private final Option<Duration> checkpointInterval;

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
    spill =
        syntax.optional(
            "--spill WHEN",
            Values.oneOf(Spill.values()),
            "Read the input once, into a temporary file: always, never, or auto for a pipe.",
            Resources.defaults().spill());
    spillDirectory =
        syntax.optional(
            "--spill-dir DIR",
            Values.PATH,
            "An existing folder for spilled rows and per-row figures.",
            "inside the result folder");
    checkpointInterval =
        syntax.optional(
            "--checkpoint-interval S",
            Values.SECONDS,
            "The least seconds between two checkpoints within a pass.",
            new Checkpoints(Path.of(""), "").interval().toSeconds());
  }

  Resources apply(Resources given) {
    Resources resources = given.withSpill(spill.orElse(given.spill()));
    Long budget = memory.given();
    if (budget != null) {
      resources = resources.withMemory(budget, JVM_BYTES);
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

  Checkpoints timed(Checkpoints checkpoints) {
    return new Checkpoints(
        checkpoints.directory(),
        checkpoints.inputId(),
        checkpointInterval.orElse(checkpoints.interval()));
  }
}
