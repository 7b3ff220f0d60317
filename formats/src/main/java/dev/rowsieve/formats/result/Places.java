package dev.rowsieve.formats.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/// Keeps what a run writes away from what it reads.
final class Places {
  private Places() {}

  /// With all links followed, whether or not the file exists yet.
  static Path resolved(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    return parent == null || Files.exists(absolute)
        ? absolute.toRealPath()
        : resolved(parent).resolve(absolute.getFileName()).normalize();
  }

  /// `output` must be no input, and lie in no folder of shards, where the next run would read it.
  static void requireApart(Path output, List<Path> inputs) throws IOException {
    Path place = resolved(output);
    for (Path input : inputs) {
      if (!Files.isDirectory(input)) {
        if (Files.isRegularFile(output) && Files.isSameFile(output, input)) {
          throw ResultFolder.refusal(
              output, "the result would replace the input. Choose another name.");
        }
      } else if (place.startsWith(input.toRealPath())
          && !isSkipped(input.toRealPath().relativize(place))) {
        throw ResultFolder.refusal(
            output,
            "this is inside the input folder "
                + input
                + ", where it would be taken for shards. Choose a place outside, or start its name with _.");
      }
    }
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
