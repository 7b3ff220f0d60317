package dev.rowsieve.formats.folder;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A table whose folder holds replaced and deleted rows too, so that only its log tells which files
/// count.
///
/// @param below the folders that lead from `root` to the one that was asked about
record TableFolder<P>(Kind kind, P root, List<String> below) {
  enum Kind {
    DELTA("a Delta table", DeltaLog.FOLDER),
    HUDI("an Apache Hudi table", ".hoodie"),
    ICEBERG("an Apache Iceberg table", "metadata");

    private final String title;
    private final String logFolder;

    Kind(String title, String logFolder) {
      this.title = title;
      this.logFolder = logFolder;
    }

    String title() {
      return title;
    }
  }

  /// Hudi marks each partition, whose folders may have any names.
  private static final String HUDI_PARTITION = ".hoodie_partition_metadata";

  /// The table whose own folder this is, given the `names` in it; or null. A Delta table may have
  /// the others' metadata too, for their readers.
  static <P> @Nullable TableFolder<P> at(FileTree<P> tree, P folder, Set<String> names)
      throws IOException {
    for (Kind kind : Kind.values()) {
      if (names.contains(kind.logFolder) && hasLog(tree, folder, kind)) {
        return new TableFolder<>(kind, folder, List.of());
      }
    }
    return names.stream().anyMatch(name -> name.startsWith(HUDI_PARTITION))
        ? new TableFolder<>(Kind.HUDI, folder, List.of())
        : null;
  }

  /// The table that `folder` is, or is a partition of; or null. It lists no folder above, which may
  /// be large or closed to the user.
  static <P> @Nullable TableFolder<P> around(FileTree<P> tree, P folder) throws IOException {
    List<String> below = new ArrayList<>();
    for (P place = folder; place != null; place = tree.parent(place)) {
      for (Kind kind : Kind.values()) {
        if (hasLog(tree, place, kind)) {
          return new TableFolder<>(kind, place, List.copyOf(below));
        }
      }
      // Iceberg's partitions are in a folder called data.
      String name = tree.lastName(place);
      if (!PartitionName.matches(name) && !name.equals("data")) {
        return null;
      }
      below.addFirst(name);
    }
    return null;
  }

  private static <P> boolean hasLog(FileTree<P> tree, P folder, Kind kind) throws IOException {
    P log = tree.child(folder, kind.logFolder);
    return tree.isFolder(log)
        && (kind != Kind.ICEBERG
            || tree.list(log).keySet().stream()
                .anyMatch(
                    name ->
                        name.matches("(v?\\d.*\\.metadata\\.json(\\.gz)?)|version-hint\\.text")));
  }

  /// For the kinds that are not read.
  String refusal() {
    return (below.isEmpty() ? "this is " : "this is part of ")
        + kind.title
        + ", whose files also hold rows that were deleted or replaced, and rowsieve does not read its log."
        + " Export the table to plain Parquet files, with Spark for one, and name those.";
  }
}
