package dev.rowsieve.formats.clean;

import dev.rowsieve.formats.codec.Compression;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.output.OutputPaths;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/// Keeps the name of a copy from promising another format than the input's.
final class OutputName {
  /// The extensions that tell a format. Those in one set mean the same.
  private static final List<Set<String>> TELLING =
      List.of(
          Set.of("npy"),
          Set.of("npz"),
          Set.of("arrow", "arrows", "feather", "ipc"),
          Set.of("parquet", "pq"),
          Set.of("csv", "tsv"),
          Set.of("mtx"),
          Set.of("libsvm", "svm"),
          Set.of("safetensors"),
          Set.of("fvecs"),
          Set.of("bvecs"),
          Set.of("ivecs"));

  private OutputName() {}

  /// An ending that tells nothing is accepted. `format` is as the input's description names it.
  static void requireLike(Path output, Path input, String format) {
    String wanted = extension(output);
    boolean isOtherFormat =
        !wanted.equals(extension(input))
            && (FileName.of("." + wanted).numberType() != null
                || TELLING.stream()
                    .anyMatch(
                        same ->
                            same.contains(wanted) && same.stream().noneMatch(format::startsWith)));
    boolean isOtherCodec =
        !FileName.of(output).extension().isEmpty() && !codec(output).equals(codec(input));
    if (isOtherFormat || isOtherCodec) {
      String ending = FileName.ending(String.valueOf(input.getFileName()));
      throw OutputPaths.refusal(
          output,
          "clean keeps the format and the compression of "
              + input
              + ". "
              + (ending.isEmpty() ? "Leave out the extension" : "End the name in " + ending)
              + ", or use convert for another format.");
    }
  }

  private static String codec(Path file) {
    String extension = FileName.of(file).extension();
    return Compression.EXTENSIONS.contains(extension) ? extension.replace("zstd", "zst") : "";
  }

  private static String extension(Path file) {
    FileName name = FileName.of(file);
    return (codec(file).isEmpty() ? name : FileName.of(name.stem())).extension();
  }
}
