package dev.rowsieve.formats.folder;

import dev.rowsieve.formats.bytes.FileSource;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The local file system. Each failure names the file or folder that it concerns.
public final class LocalTree implements FileTree<Path> {
  @Override
  public String name(Path place) {
    return place.toString();
  }

  @Override
  public Path child(Path folder, String name) {
    return folder.resolve(name);
  }

  @Override
  public @Nullable Path parent(Path place) {
    return place.toAbsolutePath().normalize().getParent();
  }

  @Override
  public String lastName(Path place) {
    Path name = place.toAbsolutePath().normalize().getFileName();
    return name == null ? "" : name.toString();
  }

  @Override
  public Path real(Path place) {
    try {
      return place.toRealPath();
    } catch (IOException e) {
      throw FileSource.unopenable(place, e);
    }
  }

  @Override
  public boolean exists(Path place) {
    return Files.exists(place);
  }

  @Override
  public boolean isFolder(Path place) {
    return Files.isDirectory(place);
  }

  @Override
  public Map<String, Boolean> list(Path folder) {
    Map<String, Boolean> names = new HashMap<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        names.put(String.valueOf(entry.getFileName()), Files.isDirectory(entry));
      }
    } catch (IOException e) {
      throw FileSource.unopenable(folder, e);
    }
    return names;
  }

  @Override
  public void read(Path file, LocalRead work) {
    try {
      work.run(file);
    } catch (IOException e) {
      throw FileSource.unopenable(file, e);
    }
  }
}
