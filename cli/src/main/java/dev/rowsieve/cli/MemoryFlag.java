package dev.rowsieve.cli;

import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.command.Argument;
import dev.rowsieve.formats.command.Syntax;
import dev.rowsieve.formats.command.Values;
import java.util.List;

/// `--memory`, which every command takes.
final class MemoryFlag {
  /// What the JVM takes by itself: its code, its compilers' work and a young generation.
  private static final long JVM_BYTES = 80L << 20;

  private final Argument<Long> memory;

  MemoryFlag(Syntax syntax) {
    memory =
        syntax.optional(
            "--memory SIZE",
            Values.SIZE,
            "The budget for the whole process, apart from the page cache, such as 512m or 4g.",
            "60% of the machine's or the container's memory");
  }

  List<String> arguments() {
    return memory.given() == null
        ? List.of()
        : List.of("--memory", memory.spec().originalStringValues().getLast());
  }

  Resources apply(Resources resources) {
    Long budget = memory.given();
    if (budget == null) {
      return resources;
    }
    String text = memory.spec().originalStringValues().getLast();
    if (budget < 1 << 20 && text.matches("[\\d.]+")) {
      throw new RowsieveException(
          RowsieveException.Kind.RESOURCE,
          "not enough memory: --memory "
              + text
              + " has no unit, so it counts bytes. Did you mean "
              + text
              + (budget << 20 > JVM_BYTES ? "m?" : "g?"));
    }
    HeapKeeper.keepWithin(budget);
    return resources.withMemory(budget, JVM_BYTES);
  }
}
