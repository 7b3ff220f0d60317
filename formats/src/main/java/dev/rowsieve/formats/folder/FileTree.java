package dev.rowsieve.formats.folder;

import dev.rowsieve.engine.RowsieveException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A file system in which input folders are listed: the local one, or any of Hadoop's.
///
/// @param <P> a file or a folder in it, which need not exist
public interface FileTree<P> {
  /// Work on a file of the local file system.
  @FunctionalInterface
  interface LocalRead {
    void run(Path file) throws IOException;
  }

  /// For messages and summaries. It starts as the user wrote it.
  String name(P place);

  P child(P folder, String name);

  /// The folder that holds it, whatever the working folder is. Null for the root.
  @Nullable P parent(P place);

  /// Its name within its [#parent].
  String lastName(P place);

  /// The same place, with no link on the way to it.
  P real(P place) throws IOException;

  boolean exists(P place) throws IOException;

  boolean isFolder(P place) throws IOException;

  /// The names in a folder, hidden ones too, and whether each is a folder.
  Map<String, Boolean> list(P folder) throws IOException;

  /// Runs `work` on the file, or on a temporary copy of it.
  void read(P file, LocalRead work) throws IOException;

  /// `finding` gives the cause and the way out.
  default RowsieveException refusal(P place, String finding) {
    return new RowsieveException(RowsieveException.Kind.INPUT, name(place), finding, null);
  }
}
