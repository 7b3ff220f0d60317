package dev.rowsieve.formats.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowsieve.formats.bytes.ByteAccess;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.bytes.IoOptions;
import dev.rowsieve.formats.folder.LocalTree;
import dev.rowsieve.formats.folder.ShardList;
import dev.rowsieve.formats.folder.StoreFolders;
import dev.rowsieve.formats.format.InputOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/// The files that `named` files and folders stand for, in row order. No format has looked at them.
public record InputFiles(List<Path> named, ShardList<Path> listing, List<FileSource> files) {
  private static final int SAMPLE_PIECES = 8;
  private static final int PIECE_BYTES = 512;

  public static InputFiles of(List<Path> named, IoOptions io) {
    ShardList<Path> listing;
    try {
      listing = new ShardList<>(new LocalTree(), named);
    } catch (IOException e) {
      throw FileSource.unopenable(named.getFirst(), e);
    }
    List<FileSource> files = new ArrayList<>();
    for (Path path : listing.files()) {
      String main = listing.stores().get(path);
      files.add(
          main == null
              ? FileSource.of(path, io)
              : FileSource.of(path.resolve(main), io).standingFor(path));
    }
    return new InputFiles(named, listing, List.copyOf(files));
  }

  /// Whether `paths` is standard input, a named pipe or a device.
  public static boolean isPipe(List<Path> paths) {
    Path first = paths.getFirst();
    return paths.contains(Input.STANDARD)
        || (paths.size() == 1
            && Files.exists(first)
            && !Files.isRegularFile(first)
            && !Files.isDirectory(first));
  }

  /// The files and folders as they were named, and the files in those folders.
  public List<Path> paths() {
    Set<Path> paths = new LinkedHashSet<>(named);
    paths.addAll(listing.files());
    return List.copyOf(paths);
  }

  /// Changes when a file does, or the way it is read.
  public String id(InputOptions options) {
    Digest digest = new Digest().add(options.meaning());
    for (FileSource file : files) {
      // Leaving out the folder lets a run go on from another working folder.
      long modified = file.version().modified().to(TimeUnit.MICROSECONDS);
      digest.add(file.path().getFileName() + "/" + file.size() + "/" + modified);
      // Transposed, Cell Ranger's folder is read as its main file alone.
      boolean isAlone =
          options.transpose()
              && StoreFolders.COUNTS.contains(String.valueOf(file.path().getFileName()));
      if (file.folder() != null && !isAlone) {
        digest.add(Long.toString(file.folder().stamp()));
      }
    }
    return digest.toString();
  }

  /// A digest of bytes from all over each file. It tells apart files that have the same name, size
  /// and time, as those from one archive may. Results store it, so it is fixed.
  public String contentSample() {
    Digest digest = new Digest();
    for (FileSource file : files) {
      int length = (int) Math.min(PIECE_BYTES, file.size());
      try (ByteAccess access = file.newSharedAccess()) {
        for (int piece = 0; piece < SAMPLE_PIECES; piece++) {
          long position = (file.size() - length) * piece / (SAMPLE_PIECES - 1);
          digest.add(new String(access.bytes(position, length), ISO_8859_1));
        }
      }
    }
    return digest.toString();
  }
}
