package dev.rowsieve.formats.output;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;

/// Keeps what a run writes away from what it reads, and from what is there already.
public final class OutputPaths {
  private OutputPaths() {}

  /// Resolves all links in a path, whether or not the file exists yet.
  public static Path resolved(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    return parent == null || Files.exists(absolute)
        ? absolute.toRealPath()
        : resolved(parent).resolve(absolute.getFileName()).normalize();
  }

  /// `output` must be no input, and lie in no folder of shards, where the next run would read it.
  public static void requireApart(Path output, List<Path> inputs) throws IOException {
    Path place = resolved(output);
    for (Path input : inputs) {
      if (!Files.isDirectory(input)) {
        if (Files.isRegularFile(output) && Files.isSameFile(output, input)) {
          throw refusal(output, "the result would replace the input. Choose another name.");
        }
      } else if (place.startsWith(input.toRealPath())
          && !isSkipped(input.toRealPath().relativize(place))) {
        throw refusal(
            output,
            "this is inside the input folder "
                + input
                + ", where it would be taken for shards. Choose a place outside, or start its name with _.");
      }
    }
  }

  /// Nothing by this name may exist, unless the user has said to `replace` it.
  public static void requireFree(Path output, boolean replace) {
    if (!replace && Files.exists(output, LinkOption.NOFOLLOW_LINKS)) {
      throw refusal(output, OptionNames.spell("the file exists. Pass `force` to replace it."));
    }
  }

  /// The user has named a place that will not do. `finding` gives the cause and the way out.
  public static RowsieveException refusal(Path place, String finding) {
    return new RowsieveException(RowsieveException.Kind.OPTION, place + ": " + finding);
  }

  private static boolean isSkipped(Path relative) {
    for (Path name : relative) {
      if (name.toString().startsWith("_") || name.toString().startsWith(".")) {
        return true;
      }
    }
    return false;
  }
}
