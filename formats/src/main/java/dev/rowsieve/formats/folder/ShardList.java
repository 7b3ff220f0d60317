package dev.rowsieve.formats.folder;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The files that some inputs stand for. A file stands for itself, and a folder for what it holds,
/// in natural order and subfolders included. In a Delta table, only the live files count.
public final class ShardList<P> {
  private final FileTree<P> tree;
  private final List<P> files = new ArrayList<>();
  private final List<Map<String, @Nullable String>> keys = new ArrayList<>();
  private final List<P> skipped = new ArrayList<>();
  private final List<P> deltaTables = new ArrayList<>();
  private final Map<P, String> stores = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  /// By their real folders, since several inputs may be partitions of one table.
  private final Map<P, DeltaSnapshot> snapshots = new HashMap<>();

  /// The folders of named files, and the tables that those are part of, as far as they are known.
  private final Set<P> visited = new HashSet<>();

  public ShardList(FileTree<P> tree, List<P> inputs) throws IOException {
    this.tree = tree;
    for (P input : inputs) {
      if (!tree.isFolder(input)) {
        addFile(input);
        continue;
      }
      int before = files.size();
      addFolder(input, keysOf(input), new HashSet<>());
      if (files.size() == before) {
        throw tree.refusal(input, "the folder holds no data file. Check the step that wrote it.");
      }
    }
  }

  /// In row order.
  public List<P> files() {
    return files;
  }

  /// What the folders hold that is no shard, apart from hidden files and what is in Delta tables.
  public List<P> skipped() {
    return skipped;
  }

  /// The folders whose files a Delta log has named.
  public List<P> deltaTables() {
    return deltaTables;
  }

  /// The [StoreFolders] among the [#files], each with the name of its main file.
  public Map<P, String> stores() {
    return stores;
  }

  public List<String> warnings() {
    return warnings;
  }

  public PathColumns pathColumns() {
    return new PathColumns(files.stream().map(tree::name).toList(), keys);
  }

  private void addFile(P file) throws IOException {
    P folder = tree.parent(file);
    files.add(file);
    keys.add(folder == null ? Map.of() : keysOf(folder));
    if (folder == null || !visited.add(folder)) {
      return;
    }
    // A pattern such as table/*.parquet also names the files that were deleted from the table.
    TableFolder<P> table = TableFolder.around(tree, folder);
    if (table != null && (table.root().equals(folder) || visited.add(table.root()))) {
      warnings.add(
          tree.name(file)
              + ": this file lies in "
              + table.kind().title()
              + ", whose log is not followed for files that are named. Deleted rows may be among those read."
              + (table.kind() == TableFolder.Kind.DELTA
                  ? " Name the table's folder instead."
                  : ""));
    }
  }

  /// The partition keys in the name of a folder, and of those above it that are partitions too.
  private Map<String, @Nullable String> keysOf(P folder) {
    P parent = tree.parent(folder);
    String name = tree.lastName(folder);
    return parent == null || !PartitionName.matches(name)
        ? Map.of()
        : PartitionName.added(keysOf(parent), name);
  }

  private void addFolder(P folder, Map<String, @Nullable String> folderKeys, Set<P> ancestors)
      throws IOException {
    P real = tree.real(folder);
    if (!ancestors.add(real)) {
      throw tree.refusal(folder, "this link leads back to a folder that holds it. Remove it.");
    }
    Map<String, Boolean> entries = tree.list(folder);
    TableFolder<P> table = TableFolder.at(tree, real, entries.keySet());
    if (table == null && ancestors.size() == 1) {
      table = TableFolder.around(tree, real);
    }
    String main = StoreFolders.mainFile(entries.keySet());
    if (table != null) {
      addTable(folder, table, folderKeys);
    } else if (main != null) {
      stores.put(folder, main);
      files.add(folder);
      keys.add(folderKeys);
    } else {
      FolderNames names = new FolderNames(entries.keySet());
      for (String name : names.visible()) {
        P entry = tree.child(folder, name);
        boolean isFolder = entries.getOrDefault(name, false);
        if (names.isSkipped(name, isFolder)) {
          skipped.add(entry);
        } else if (isFolder) {
          addFolder(entry, PartitionName.added(folderKeys, name), ancestors);
        } else {
          files.add(entry);
          keys.add(folderKeys);
        }
      }
    }
    ancestors.remove(real);
  }

  /// `folder` is the table's own, or one of its partitions.
  private void addTable(P folder, TableFolder<P> table, Map<String, @Nullable String> folderKeys)
      throws IOException {
    if (table.kind() != TableFolder.Kind.DELTA) {
      throw tree.refusal(folder, table.refusal());
    }
    deltaTables.add(folder);
    DeltaSnapshot snapshot = snapshots.get(table.root());
    if (snapshot == null) {
      snapshot = DeltaLog.replay(tree, table.below().isEmpty() ? folder : table.root());
      snapshots.put(table.root(), snapshot);
    }
    for (DeltaSnapshot.LiveFile live : snapshot.filesIn(table.below())) {
      P file = folder;
      for (String name : live.path().subList(table.below().size(), live.path().size())) {
        file = tree.child(file, name);
      }
      if (!tree.exists(file)) {
        throw tree.refusal(
            file,
            "the Delta table's log lists this file, but it is not there. Copy the whole table again.");
      }
      Map<String, @Nullable String> fileKeys = new LinkedHashMap<>(folderKeys);
      fileKeys.putAll(live.partitionValues());
      files.add(file);
      keys.add(fileKeys);
    }
  }
}
