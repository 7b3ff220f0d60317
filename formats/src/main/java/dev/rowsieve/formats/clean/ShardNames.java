package dev.rowsieve.formats.clean;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.input.InputFiles;
import dev.rowsieve.formats.output.OutputPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/// The names that an input's shards keep in a copy.
///
/// @param isFolder false if one file was named, whose copy is one file
/// @param relative the shards' paths below the one folder that was named, or else below the nearest
///   that holds all that was named
record ShardNames(boolean isFolder, List<Path> relative) {
  static ShardNames of(InputFiles input) {
    List<Path> named = input.named().stream().map(ShardNames::whole).toList();
    boolean isOneFolder = named.size() == 1 && Files.isDirectory(input.named().getFirst());
    Path base = isOneFolder ? named.getFirst() : commonFolder(named);
    Set<Path> relative = new LinkedHashSet<>();
    for (Path file : input.listing().files()) {
      if (!relative.add(base.relativize(whole(file)))) {
        throw OutputPaths.refusal(
            file, "the file is named twice, and its copies would share a name. Name it once.");
      }
    }
    return new ShardNames(isOneFolder || named.size() > 1, List.copyOf(relative));
  }

  private static Path commonFolder(List<Path> paths) {
    Path folder = paths.getFirst();
    for (Path path : paths) {
      while (folder.getParent() != null && (folder.equals(path) || !path.startsWith(folder))) {
        folder = requireNonNull(folder.getParent());
      }
    }
    return folder;
  }

  private static Path whole(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
