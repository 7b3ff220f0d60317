package dev.rowsieve.formats.clean;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.disk.Sync;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.output.OutputPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Where a copy of an input goes: one file, or a folder of shards. It is written under a hidden
/// name beside its own, and takes that only when it is whole.
final class CopyPlace implements AutoCloseable {
  private final Path named;
  private final Path path;
  private final ShardNames shards;
  private final boolean replace;

  /// Refuses a place that will not do, and writes nothing. `kept` may not be touched.
  CopyPlace(Path named, ShardNames shards, List<Path> kept, boolean replace) throws IOException {
    this.named = named;
    this.shards = shards;
    this.replace = replace;
    path = OutputPaths.resolved(named);
    OutputPaths.requireApart(named, kept);
    if (shards.isFolder() && Files.isDirectory(path)) {
      requireMovable(kept);
    }
    requireUsable();
  }

  private void requireMovable(List<Path> kept) throws IOException {
    for (Path other : kept) {
      // A link in the folder would be lost as well as a file that a link leads to.
      Path folder = other.toAbsolutePath().getParent();
      if (other.toRealPath().startsWith(path)
          || (folder != null && folder.toRealPath().startsWith(path))) {
        throw OutputPaths.refusal(
            named, "this folder holds " + other + ", which is read. Name a new folder.");
      }
    }
    if (path.equals(Path.of("").toRealPath())
        || !Files.getFileStore(path).equals(Files.getFileStore(parent()))) {
      throw OutputPaths.refusal(
          named,
          "the output appears by being renamed, which the working folder or a mount point cannot be. Name a new folder inside it.");
    }
  }

  /// Throws if going ahead would lose anything that the user did not give up.
  void requireUsable() throws IOException {
    if (!shards.isFolder()) {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        throw OutputPaths.refusal(
            named,
            "this is a "
                + (Files.isDirectory(path) ? "folder" : "pipe or device")
                + ", and one input file gives one file. Name a new file.");
      }
      OutputPaths.requireFree(named, replace);
    } else if (Files.isDirectory(path)) {
      requireOnlyShards();
    } else if (Files.exists(path, NOFOLLOW_LINKS)) {
      throw OutputPaths.refusal(
          named, "this is a file, and shards need a folder. Choose another name.");
    }
  }

  private void requireOnlyShards() throws IOException {
    Set<Path> own = new HashSet<>(shards.relative());
    try (Stream<Path> entries = Files.walk(path)) {
      Optional<Path> lost =
          entries
              .filter(entry -> !Files.isDirectory(entry, NOFOLLOW_LINKS))
              .map(path::relativize)
              .filter(name -> !replace || !own.contains(name))
              .findFirst();
      if (lost.isPresent()) {
        throw OutputPaths.refusal(
            named,
            own.contains(lost.get())
                ? OptionNames.spell("the folder is not empty. Pass `force` to replace its shards.")
                : "the folder holds "
                    + lost.get()
                    + ", which is no shard of this input and would be lost. Move it, or name a new folder.");
      }
    }
  }

  /// As the user gave it.
  Path named() {
    return named;
  }

  boolean overlaps(CopyPlace other) {
    return path.startsWith(other.path) || other.path.startsWith(path);
  }

  /// The folder that the output lies in, where temporary files may go too.
  Path parent() {
    return requireNonNull(path.getParent());
  }

  private Path hidden(String role) {
    return path.resolveSibling(
        "." + path.getFileName() + "." + ProcessHandle.current().pid() + "." + role);
  }

  /// Call once, before the first [#fileOf].
  void start() throws IOException {
    Files.createDirectories(parent());
    close();
  }

  /// Where a shard is written for now. Its folder exists.
  Path fileOf(int shard) throws IOException {
    Path partial = hidden("partial");
    Path file = shards.isFolder() ? partial.resolve(shards.relative().get(shard)) : partial;
    Files.createDirectories(requireNonNull(file.getParent()));
    return file;
  }

  /// Returns when all that was written would survive a power cut.
  void sync() throws IOException {
    for (Path entry : tree(hidden("partial"))) {
      if (Files.isDirectory(entry)) {
        Sync.folder(entry);
      } else {
        Sync.file(entry);
      }
    }
  }

  void publish() throws IOException {
    // One rename replaces a file, but not a folder that holds anything.
    if (Files.isDirectory(path)) {
      delete(hidden("replaced"));
      Files.move(path, hidden("replaced"), ATOMIC_MOVE);
    }
    Files.move(hidden("partial"), path, ATOMIC_MOVE);
    Sync.folder(parent());
    delete(hidden("replaced"));
  }

  /// Removes what was written, unless it was published.
  @Override
  public void close() throws IOException {
    delete(hidden("partial"));
  }

  private static void delete(Path root) throws IOException {
    for (Path entry : tree(root)) {
      Files.delete(entry);
    }
  }

  /// `root` and all below it, with each folder after what it holds.
  private static List<Path> tree(Path root) throws IOException {
    if (!Files.exists(root, NOFOLLOW_LINKS)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.walk(root)) {
      return entries.sorted(Comparator.reverseOrder()).toList();
    }
  }
}
