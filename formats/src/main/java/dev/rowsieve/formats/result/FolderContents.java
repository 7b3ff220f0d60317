package dev.rowsieve.formats.result;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.output.OutputPaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Checks what a result folder already holds, to decide whether a run may write there.
record FolderContents(Path folder) {
  /// This marker file is present while files are swapped. It marks them as rowsieve's own when
  /// there is no summary, and holds the path of the retained rows' file, if any.
  static final String SWAPPING = ".rowsieve-incomplete";

  private static final int SUMMARY_HEAD_BYTES = 64;

  Path marker() {
    return folder.resolve(SWAPPING);
  }

  /// Returns the summary of an earlier result which no run has begun to replace.
  Optional<String> summary() throws IOException {
    return holdsOwnSummary() && !Files.exists(marker())
        ? Optional.of(Files.readString(ResultFile.SUMMARY.in(folder), ISO_8859_1))
        : Optional.empty();
  }

  /// Throws if going ahead would lose anything that the user did not give up.
  void requireUsable(Destination wanted, List<Path> inputs) throws IOException {
    boolean swapping = Files.exists(marker());
    boolean holdsResult = swapping || holdsOwnSummary();
    for (ResultFile name : ResultFile.ALL) {
      Path file = name.in(folder);
      if (!Files.exists(file, NOFOLLOW_LINKS)) {
        continue;
      }
      OutputPaths.requireApart(file, inputs);
      if (!holdsResult || Files.isDirectory(file, NOFOLLOW_LINKS)) {
        throw OutputPaths.refusal(
            file,
            "the result needs this name, and the file is not part of a rowsieve result."
                + " Move it, or choose another folder.");
      }
    }
    if (wanted.replace()) {
      return;
    }
    if (swapping && !wanted.resume()) {
      throw OutputPaths.refusal(
          folder,
          OptionNames.spell(
              "a run was stopped as it put its result in place. Pass `resume` to finish it, or `force` to replace it."));
    }
    if (holdsResult && !swapping) {
      throw OutputPaths.refusal(
          folder,
          OptionNames.spell("the folder already holds a result. Pass `force` to replace it."));
    }
    Path keep = wanted.keep();
    if (keep != null) {
      // A stopped swap may have put this very file in place.
      OutputPaths.requireFree(
          keep, swapping && Arrays.equals(Files.readAllBytes(marker()), markerText(keep)));
    }
  }

  static byte[] markerText(@Nullable Path keep) throws IOException {
    return keep == null ? new byte[0] : OutputPaths.resolved(keep).toString().getBytes(UTF_8);
  }

  private boolean holdsOwnSummary() throws IOException {
    Path summary = ResultFile.SUMMARY.in(folder);
    if (!Files.isRegularFile(summary)) {
      return false;
    }
    try (InputStream bytes = Files.newInputStream(summary)) {
      return isOwnSummary(bytes);
    }
  }

  /// Every version of every summary begins with these two keys.
  static boolean isOwnSummary(InputStream bytes) throws IOException {
    String head = new String(bytes.readNBytes(SUMMARY_HEAD_BYTES), ISO_8859_1);
    return head.contains("\"format_version\"") && head.contains("\"input\"");
  }
}
