package dev.rowsieve.formats.result;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.summary.ResultSummary.FileCheck;
import dev.rowsieve.formats.summary.ResultSummary.FileList;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/// The sizes and checksums of a result's small files, which its summary lists under `files`.
final class FileChecksums {

  /// The per-row files have no checksum, since users may delete them. Nor has the report.
  static final List<ResultFile> MODEL =
      List.of(
          ResultFile.COMPONENTS,
          ResultFile.SINGULAR_VALUES,
          ResultFile.MEAN,
          ResultFile.SCALE,
          ResultFile.MODEL);

  static final List<ResultFile> OVERVIEW = List.of(ResultFile.OVERVIEW, ResultFile.WORST_ROWS);

  private FileChecksums() {}

  @SafeVarargs
  static FileList of(Path folder, List<ResultFile>... groups) throws IOException {
    Map<String, FileCheck> files = new LinkedHashMap<>();
    for (List<ResultFile> group : groups) {
      for (ResultFile name : group) {
        Path file = name.in(folder);
        files.put(name.fileName(), new FileCheck(Files.size(file), checksum(file)));
      }
    }
    return new FileList(Collections.unmodifiableMap(files));
  }

  /// Throws, naming the file, unless each of `names` is as `listed`.
  static void require(Path folder, FileList listed, List<ResultFile> names) {
    for (ResultFile name : names) {
      Path file = name.in(folder);
      FileCheck expected = listed.files().get(name.fileName());
      try {
        if (!Files.exists(file)) {
          throw damaged(file, "is missing");
        } else if (expected == null || Files.size(file) != expected.bytes()) {
          throw damaged(file, "is damaged: its size is not the one in summary.json");
        } else if (checksum(file) != expected.crc32c()) {
          throw damaged(file, "is damaged: it fails its checksum");
        }
      } catch (IOException e) {
        throw FileSource.unopenable(file, e);
      }
    }
  }

  static RowsieveException damaged(Path file, String finding) {
    String message = "the file " + finding + ". Copy the result folder again, or fit again.";
    return new RowsieveException(RowsieveException.Kind.INPUT, file.toString(), message, null);
  }

  private static long checksum(Path file) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return in.getChecksum().getValue();
    }
  }
}
