package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.result.BareResult;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/// A result folder or an input, on any of Hadoop's file systems. A result's small files pass
/// through a temporary folder on the driver, where the command line's own code writes and checks
/// them.
///
/// @param name as the user gave it
record HadoopFolder(String name, FileSystem files, Path path) {
  /// The summary is last, because it marks a result as complete.
  private static final List<String> FILES =
      Stream.concat(BareResult.MODEL_FILES.stream(), Stream.of(BareResult.SUMMARY)).toList();

  static HadoopFolder at(String name, SparkSession spark) throws IOException {
    Path path = new Path(name);
    FileSystem files = path.getFileSystem(spark.sessionState().newHadoopConf());
    // The checksum files of the local one would go stale under any other writer.
    return new HadoopFolder(
        name,
        files instanceof LocalFileSystem local ? local.getRawFileSystem() : files,
        files.makeQualified(path));
  }

  Path resolve(String file) {
    // As a string alone, a name with a colon would pass for a URI.
    return new Path(path, new Path(null, null, "./" + file));
  }

  HadoopFolder child(String child) {
    return new HadoopFolder(name.replaceAll("/+$", "") + "/" + child, files, resolve(child));
  }

  /// Whether `other` is this folder or lies somewhere inside it.
  boolean encloses(HadoopFolder other) {
    for (Path above = other.path; above != null; above = above.getParent()) {
      if (above.equals(path)) {
        return true;
      }
    }
    return false;
  }

  boolean holds(String file) throws IOException {
    return files.exists(resolve(file));
  }

  /// Throws, naming the file, if the result is incomplete, damaged or from a newer release.
  BareResult read() throws IOException {
    try (TempFolder temp = new TempFolder()) {
      for (String file : FILES) {
        if (holds(file)) {
          try (InputStream in = files.open(resolve(file))) {
            Files.copy(in, temp.folder.resolve(file));
          }
        }
      }
      try {
        return BareResult.open(temp.folder);
      } catch (RowsieveException e) {
        String message = String.valueOf(e.getMessage()).replace(temp.folder.toString(), name);
        throw new RowsieveException(e.kind(), message, e);
      }
    }
  }

  /// Writes the result into this folder, which must have none of its files.
  void write(BareResult result) throws IOException {
    try (TempFolder temp = new TempFolder()) {
      result.write(temp.folder);
      for (String file : FILES) {
        try (OutputStream out = files.create(resolve(file), false)) {
          Files.copy(temp.folder.resolve(file), out);
        }
      }
    }
  }

  private record TempFolder(java.nio.file.Path folder) implements AutoCloseable {
    TempFolder() throws IOException {
      this(Files.createTempDirectory("rowsieve-model-"));
    }

    @Override
    public void close() throws IOException {
      for (String file : FILES) {
        Files.deleteIfExists(folder.resolve(file));
      }
      Files.delete(folder);
    }
  }
}
