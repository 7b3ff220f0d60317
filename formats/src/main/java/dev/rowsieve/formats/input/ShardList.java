package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.InputFile;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// The files that some paths stand for. A file stands for itself, and a folder for what it holds,
/// in natural order and subfolders included.
///
/// @param skipped what the folders hold that is no shard, apart from hidden files
record ShardList(List<Path> files, List<Path> skipped) {

  static ShardList of(List<Path> paths) {
    ShardList list = new ShardList(new ArrayList<>(), new ArrayList<>());
    for (Path path : paths) {
      if (!Files.isDirectory(path)) {
        list.files.add(path);
        continue;
      }
      int before = list.files.size();
      list.addFolder(path, new HashSet<>());
      if (list.files.size() == before) {
        throw new RowsieveException(
            RowsieveException.Kind.INPUT,
            path + ": the folder holds no data file. Check the step that wrote it.");
      }
    }
    return list;
  }

  private void addFolder(Path folder, Set<Path> ancestors) {
    try {
      Path real = folder.toRealPath();
      if (!ancestors.add(real)) {
        throw new RowsieveException(
            RowsieveException.Kind.INPUT,
            folder + ": this link leads back to a folder that holds it. Remove it.");
      }
      FolderNames names = namesIn(folder);
      for (String name : names.visible()) {
        Path entry = folder.resolve(name);
        if (names.isSkipped(name, Files.isDirectory(entry))) {
          skipped.add(entry);
        } else if (Files.isDirectory(entry)) {
          addFolder(entry, ancestors);
        } else {
          files.add(entry);
        }
      }
      ancestors.remove(real);
    } catch (IOException e) {
      throw InputFile.unopenable(folder, e);
    }
  }

  private static FolderNames namesIn(Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        names.add(String.valueOf(entry.getFileName()));
      }
    }
    return new FolderNames(names);
  }
}
