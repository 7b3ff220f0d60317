package dev.rowsieve.spark;

import dev.rowsieve.formats.folder.FileTree;
import dev.rowsieve.formats.folder.FolderNames;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.jspecify.annotations.Nullable;

/// Hadoop's file systems, for listing inputs as the command line does.
final class HadoopTree implements FileTree<HadoopFolder> {
  @Override
  public String name(HadoopFolder place) {
    return place.name();
  }

  @Override
  public HadoopFolder child(HadoopFolder folder, String name) {
    return folder.child(name);
  }

  @Override
  public @Nullable HadoopFolder parent(HadoopFolder place) {
    Path parent = place.path().getParent();
    return parent == null ? null : new HadoopFolder(parent.toString(), place.files(), parent);
  }

  @Override
  public String lastName(HadoopFolder place) {
    return place.path().getName();
  }

  /// Links are left to [#list].
  @Override
  public HadoopFolder real(HadoopFolder place) {
    return place;
  }

  @Override
  public boolean exists(HadoopFolder place) throws IOException {
    return place.files().exists(place.path());
  }

  @Override
  public boolean isFolder(HadoopFolder place) throws IOException {
    try {
      return place.files().getFileStatus(place.path()).isDirectory();
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  @Override
  public Map<String, Boolean> list(HadoopFolder folder) throws IOException {
    requireSoundLinks(folder);
    Map<String, Boolean> names = new HashMap<>();
    for (FileStatus child : folder.files().listStatus(folder.path())) {
      names.put(child.getPath().getName(), child.isDirectory());
    }
    return names;
  }

  /// Refuses broken and circular links, which Hadoop would leave out in silence.
  private void requireSoundLinks(HadoopFolder folder) throws IOException {
    if (!(folder.files() instanceof RawLocalFileSystem local)) {
      return;
    }
    java.nio.file.Path path = local.pathToFile(folder.path()).toPath();
    FolderNames names;
    try (Stream<java.nio.file.Path> children = Files.list(path)) {
      names = new FolderNames(children.map(child -> String.valueOf(child.getFileName())).toList());
    }
    for (String name : names.visible()) {
      if (!names.isSkipped(name, false) && !Files.exists(path.resolve(name))) {
        throw refusal(
            folder.child(name), "this link leads nowhere, or in a circle. Mend it or remove it.");
      }
    }
  }

  @Override
  public void read(HadoopFolder file, LocalRead work) throws IOException {
    if (file.files() instanceof RawLocalFileSystem local) {
      work.run(local.pathToFile(file.path()).toPath());
      return;
    }
    java.nio.file.Path copy = Files.createTempFile("rowsieve-", "-" + lastName(file));
    try (InputStream in = file.files().open(file.path())) {
      Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
      work.run(copy);
    } finally {
      Files.deleteIfExists(copy);
    }
  }
}
